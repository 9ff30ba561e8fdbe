// Plays so many seconds of exported C, or with FAUST of Faust's C++. It prints its CPU time in ms, and the level.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#ifdef FAUST
#include <faust/dsp/dsp.h>
#include <faust/gui/MapUI.h>
#include <faust/gui/meta.h>

#include "voices.h"

const int BANKS = 16, VOICES_IN_A_BANK = 8;
#else
#include "patch.h"
#endif

int main(int, char **argv) {
  const int rate = 48000, frames = 512, blocks = std::atof(argv[1]) * rate / frames;
  float left[frames], right[frames], *outputs[] = {left, right};
#ifdef FAUST
  mydsp *banks = new mydsp[BANKS];
  for (int bank = 0; bank < BANKS; bank++) {
    MapUI controls;
    banks[bank].init(rate);
    banks[bank].buildUserInterface(&controls);
    controls.setParamValue("first", bank * VOICES_IN_A_BANK);
  }
#else
  patch *sound = patch_create(rate);
#endif
  double power = 0;
  const std::clock_t start = std::clock();
  for (int block = 0; block < blocks; block++) {
#ifdef FAUST
    banks[0].compute(frames, nullptr, outputs);
    for (int bank = 1; bank < BANKS; bank++) {
      banks[bank].compute(frames, nullptr, outputs + 1);
      for (int frame = 0; frame < frames; frame++) left[frame] += right[frame];
    }
#else
    patch_process(sound, nullptr, outputs, frames);
#endif
    for (int frame = 0; frame < frames; frame += 7) power += left[frame] * left[frame];
  }
  std::printf("%f %g\n", 1000.0 * (std::clock() - start) / CLOCKS_PER_SEC, std::sqrt(power / blocks / ((frames + 6) / 7)));
}
