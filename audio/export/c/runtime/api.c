/* What patch.h declares. */

#define ALIGNMENT 64

static const struct program *program_for(double sample_rate) {
#ifdef HAS_SSE4
  if (!__builtin_cpu_supports("sse4.1")) return NULL;
#endif
  for (int at = 0; at < PATCH_RATE_COUNT; at++)
    if (programs[at].sample_rate == sample_rate) return &programs[at];
  return NULL;
}

size_t patch_size(double sample_rate) {
  const struct program *program = program_for(sample_rate);
  return program ? sizeof(patch) + ALIGNMENT + sizeof(word) * (size_t)program->words : 0;
}

static void load_memory(patch *p) {
  const struct program *program = p->program;
  const list fills = list_at(p, program->fills), slots = list_at(p, program->slots);
  const list presets = list_at(p, program->presets);
  for (int at = 0; at < fills.count; at += 3) fill(p->memory + fills.at[at], fills.at[at + 1], fills.at[at + 2]);
  for (int at = 0; at < slots.count; at++) p->memory[program->slots_at + at].i = slots.at[at];
  for (int at = 0; at < presets.count; at += 4) {
    word value;
    value.i = presets.at[at + 3];
    preset(p, presets.at[at], presets.at[at + 1], presets.at[at + 2], value.f);
  }
  for (const struct table *table = program->tables; table < program->tables + program->table_count; table++) {
    word *entries = p->memory + table->word + 1;
    entries[-1].i = table->length;
    for (int32_t at = 0; at < table->length; at++) {
      if (table->bits) entries[at].u = table->bits[at];
      else entries[at].f = table->shorts[at] / 32768.0f;
    }
  }
}

static void load_step(patch *p, struct step *step, const struct step_spec *spec) {
  const struct routine *routine = &p->program->routines[spec->routine];
  step->spec = spec;
  step->routine = routine;
  step->inputs = list_at(p, spec->inputs);
  step->outputs = list_at(p, spec->outputs);
  step->readers = list_at(p, spec->readers);
  step->input_kinds = list_at(p, routine->inputs).at;
  step->is_poly = list_at(p, routine->outputs).at;
  step->slots = p->memory + spec->slots;
  step->status = p->memory + spec->status;
  step->has_memory = list_at(p, routine->memory).count > 0;
  for (int at = 0; at < step->inputs.count; at++) step->crosses |= step->input_kinds[at] & CROSSES;
  step->is_awake = 1;
  step->wanted = step->needs = routine->groups;
}

patch *patch_init(void *memory, size_t size, double sample_rate) {
  const struct program *program = program_for(sample_rate);
  patch *p = (patch *)memory;
  if (!program || !p || size < patch_size(sample_rate)) return NULL;
  memset(memory, 0, patch_size(sample_rate));
  unsigned char *rest = (unsigned char *)(p + 1);
  p->program = program;
  p->memory = (word *)(void *)(rest + ALIGNMENT - (uintptr_t)rest % ALIGNMENT);
  load_memory(p);
  for (int32_t at = 0; at < program->step_count; at++) load_step(p, &p->steps[at], &program->steps[at]);
  for (int32_t at = 0; at < program->listener_count; at++)
    if (program->listeners[at].role == NOTES) start_keyboard(&p->keyboards[at], &program->listeners[at]);
  for (int index = 0; patch_parameters[index].id; index++) patch_set(p, index, patch_parameters[index].value);
  patch_loop(p, 0);
  return p;
}

#ifndef PATCH_NO_MALLOC
patch *patch_create(double sample_rate) {
  const size_t size = patch_size(sample_rate);
  return size > 0 ? patch_init(malloc(size), size, sample_rate) : NULL;
}

void patch_destroy(patch *p) { free(p); }
#endif

void patch_fix_latency(patch *p) {
  if (p->delay == 0) memset(p->input, 0, sizeof p->input);
  p->delay = QUANTUM;
}

int patch_latency(const patch *p) { return p->program->latency + p->delay; }

static void run_quantum(patch *p) {
  const list inputs = list_at(p, p->program->inputs);
  for (int at = 0; at < inputs.count; at += 2) take_in(p, inputs.at[at], p->input[inputs.at[at + 1]]);
  run_steps(p);
  advance_cells(p);
}

void patch_process(patch *p, const float *const *inputs, float *const *outputs, size_t frames) {
  if (frames % QUANTUM != 0) patch_fix_latency(p);
  for (size_t done = 0, count; done < frames; done += count, p->played += (int64_t)count) {
    const size_t offset = (size_t)(p->played % QUANTUM);
    count = frames - done < QUANTUM - offset ? frames - done : QUANTUM - offset;
    if (p->delay > 0 && offset == 0) run_quantum(p);
    for (int side = 0; side < 2 && PATCH_HAS_INPUT; side++) {
      const float *samples = !inputs ? NULL : inputs[side] ? inputs[side] : inputs[0];
      if (samples) memcpy(p->input[side] + offset, samples + done, sizeof(float) * count);
      else memset(p->input[side] + offset, 0, sizeof(float) * count);
    }
    if (p->delay == 0) run_quantum(p);
    for (int side = 0; side < 2; side++)
      if (outputs[side]) memcpy(outputs[side] + done, group_start(p, p->program->master[side], 0) + offset, sizeof(float) * count);
  }
}

int patch_find(const char *id) {
  for (int index = 0; patch_parameters[index].id; index++)
    if (strcmp(patch_parameters[index].id, id) == 0) return index;
  return -1;
}

void patch_set(patch *p, int index, float value) {
  if (index < 0 || index >= PATCH_PARAMETER_COUNT || isnan(value)) return;
  const int32_t knob = list_at(p, p->program->knobs).at[index];
  /* In the file a knob may stand beyond its travel. */
  if (value != patch_parameters[index].value) value = fminf(1, fmaxf(0, value));
  p->values[index] = value;
  if (knob < 0) return;
  if (p->played > 0) {
    glide(p, knob, 0, value);
    return;
  }
  const struct cell *cell = &p->program->cells[knob];
  p->memory[cell->word + LOUD].u = 0;
  preset(p, cell->word, 1, 0, value);
  p->lanes[cell->first_lane].latest = value;
}

float patch_get(const patch *p, int index) { return index >= 0 && index < PATCH_PARAMETER_COUNT ? p->values[index] : 0; }

static keys keys_of(patch *p, int32_t index) {
  const keys k = {p, &p->program->listeners[index], &p->keyboards[index]};
  return k;
}

void patch_note_on(patch *p, int note, float velocity) {
  if (note < 0 || note > 127) return;
  if (velocity > 1) velocity = fminf(1, velocity / 127);
  for (int32_t at = 0; at < p->program->listener_count; at++) {
    if (p->program->listeners[at].role != NOTES) continue;
    if (velocity > 0) press(keys_of(p, at), 0, note, velocity);
    else release(keys_of(p, at), 0, note);
  }
}

void patch_note_off(patch *p, int note) { patch_note_on(p, note, 0); }

void patch_midi(patch *p, const unsigned char *data, size_t length) {
  if (length < 2) return;
  const int kind = data[0] & 0xf0, channel = data[0] & 0x0f;
  const int first = data[1] & 0x7f, second = length > 2 ? data[2] & 0x7f : 0;
  for (int32_t at = 0; at < p->program->listener_count; at++) {
    const struct listener *node = &p->program->listeners[at];
    if (node->channel >= 0 && node->channel != channel) continue;
    if (node->role == NOTES) play(keys_of(p, at), kind, channel, first, second);
    if (node->role == CONTROLLER && kind == CONTROL_CHANGE && first == node->number) glide(p, node->cells[0], 0, second / 127.0);
    if (node->role == PROGRAM && kind == PROGRAM_CHANGE && first < node->number) jump(p, node->cells[0], 0, first + 1);
  }
}
