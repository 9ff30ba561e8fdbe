// Plays patch.c as a DPF plug-in. All that differs from one patch to the next is in DistrhoPluginInfo.h.
#include "DistrhoPlugin.hpp"
#include "DistrhoPluginUtils.hpp"
#include "patch.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <cstring>

START_NAMESPACE_DISTRHO

namespace {

// A parameter as the host knows it. VST3 and CLAP name one by its place, so a knob that has gone leaves its slot.
struct Slot {
  const char *symbol, *name;
  int knob;  // its index in patch_parameters, or -1
};

const Slot slots[] = {PLUGIN_SLOTS{nullptr, nullptr, -1}};
const uint32_t slotCount = sizeof slots / sizeof slots[0] - 1;

// The host sees what a knob gives the patch. If that does not rise as the knob turns, it sees the knob's place.
bool showsOutput(const patch_parameter &knob) { return knob.max > knob.min; }

float shownAt(const patch_parameter &knob, double place) {
  place = std::min(1.0, std::max(0.0, place));
  if (!showsOutput(knob)) return place;
  if (knob.is_exponential) return knob.min * std::pow(double(knob.max) / knob.min, place);
  return knob.min + (double(knob.max) - knob.min) * place;
}

float placeOf(const patch_parameter &knob, double shown) {
  // An LV2's description has its default to six decimals, and that still means the knob as it was saved.
  if (std::fabs(shown - shownAt(knob, knob.value)) < 1e-6) return knob.value;
  if (!showsOutput(knob)) return shown;
  shown = std::min<double>(knob.max, std::max<double>(knob.min, shown));
  if (knob.is_exponential) return std::log(shown / knob.min) / std::log(double(knob.max) / knob.min);
  return (shown - knob.min) / (double(knob.max) - knob.min);
}

}  // namespace

class PatchPlugin : public Plugin {
 public:
  PatchPlugin() : Plugin(slotCount, 0, 0) {
    for (uint32_t index = 0; index < slotCount; index++) {
      const int knob = slots[index].knob;
      shown[index] = knob < 0 ? 0 : shownAt(patch_parameters[knob], patch_parameters[knob].value);
    }
    restart(getSampleRate());
  }

  ~PatchPlugin() override { patch_destroy(playing); }

 protected:
  const char *getLabel() const override { return PLUGIN_LABEL; }
  const char *getDescription() const override { return "A patch exported by Inkpatch."; }
  const char *getMaker() const override { return DISTRHO_PLUGIN_BRAND; }
  const char *getLicense() const override { return "Proprietary"; }
  uint32_t getVersion() const override { return d_version(1, 0, 0); }
  int64_t getUniqueId() const override { return PLUGIN_UNIQUE_ID; }

  void initAudioPort(bool isInput, uint32_t index, AudioPort &port) override {
    port.groupId = kPortGroupStereo;
    Plugin::initAudioPort(isInput, index, port);
  }

  void initParameter(uint32_t index, Parameter &parameter) override {
    parameter.symbol = slots[index].symbol;
    parameter.name = slots[index].name;
    if (slots[index].knob < 0) return;
    const patch_parameter &knob = patch_parameters[slots[index].knob];
    parameter.hints = kParameterIsAutomatable;
    parameter.ranges.def = shownAt(knob, knob.value);
    if (!showsOutput(knob)) return;
    parameter.ranges.min = knob.min;
    parameter.ranges.max = knob.max;
    parameter.unit = knob.unit;
    if (knob.is_exponential) parameter.hints |= kParameterIsLogarithmic;
  }

  // A host may call these from any thread, so the patch hears of a value only in run.
  float getParameterValue(uint32_t index) const override { return shown[index]; }
  void setParameterValue(uint32_t index, float value) override { shown[index] = value; }

#if DISTRHO_PLUGIN_WANT_STATE
  void setState(const char *, const char *) override {}
#endif

  void activate() override {
    restart(getSampleRate());
    if (!playing) d_stderr("%s was not exported for %g Hz, and is silent.", PLUGIN_LABEL, getSampleRate());
  }

  void sampleRateChanged(double sampleRate) override { restart(sampleRate); }

#if DISTRHO_PLUGIN_WANT_MIDI_INPUT
  void run(const float **inputs, float **outputs, uint32_t frames, const MidiEvent *events, uint32_t count) override {
#else
  void run(const float **inputs, float **outputs, uint32_t frames) override {
    const MidiEvent *const events = nullptr;
    const uint32_t count = 0;
#endif
    if (!playing) {
      for (int side = 0; side < 2; side++) std::memset(outputs[side], 0, sizeof(float) * frames);
      return;
    }
    followKnobs();
    followTransport();
    uint32_t done = 0;
    for (uint32_t at = 0; at != count; at++) {
      done = playUntil(std::min(frames, std::max(done, events[at].frame)), done, inputs, outputs);
      if (events[at].size <= MidiEvent::kDataSize) patch_midi(playing, events[at].data, events[at].size);
    }
    playUntil(frames, done, inputs, outputs);
  }

 private:
  patch *playing = nullptr;
  std::atomic<float> shown[slotCount + 1];
  float followed[slotCount + 1];

  void restart(double sampleRate) {
    patch_destroy(playing);
    playing = patch_create(std::round(sampleRate));
    std::fill(followed, followed + slotCount, NAN);
    if (!playing) return;
    patch_fix_latency(playing);
    setLatency(patch_latency(playing));
  }

  uint32_t playUntil(uint32_t end, uint32_t start, const float **inputs, float **outputs) {
    const float *in[2] = {nullptr, nullptr};
    for (int side = 0; side < DISTRHO_PLUGIN_NUM_INPUTS; side++) in[side] = inputs[side] + start;
    float *const out[2] = {outputs[0] + start, outputs[1] + start};
    patch_process(playing, in, out, end - start);
    return end;
  }

  void followKnobs() {
    for (uint32_t index = 0; index != slotCount; index++) {
      const int knob = slots[index].knob;
      const float value = shown[index];
      if (knob < 0 || value == followed[index]) continue;
      followed[index] = value;
      patch_set(playing, knob, placeOf(patch_parameters[knob], value));
    }
  }

  void followTransport() {
#if DISTRHO_PLUGIN_WANT_TIMEPOS
    const TimePosition &time = getTimePosition();
    const TimePosition::BarBeatTick &at = time.bbt;
    if (!at.valid) return;
    // The patch counts quarter notes. DPF counts the metre's own beats, but for CLAP's position and all but LV2's tempo.
    const double home = 4 / at.beatType;
    const char *const format = getPluginFormatName();
    const double beats = (at.bar - 1) * double(at.beatsPerBar) + (at.beat - 1) + at.tick / at.ticksPerBeat;
    const double tempo = at.beatsPerMinute * (std::strcmp(format, "LV2") == 0 ? home : 1);
    patch_loop(playing, true);
    patch_transport(playing, time.playing, tempo, beats * (std::strcmp(format, "CLAP") == 0 ? 1 : home));
#endif
  }

  DISTRHO_DECLARE_NON_COPYABLE(PatchPlugin)
};

Plugin *createPlugin() { return new PatchPlugin(); }

END_NAMESPACE_DISTRHO
