// Plays so many seconds of exported C, or with FAUST of Faust's C++. It prints its CPU time in ms, and the level.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#ifdef FAUST
#include <faust/dsp/dsp.h>
#include <faust/gui/UI.h>
#include <faust/gui/meta.h>

#include "voices.h"
#else
#include "patch.h"
#endif

int main(int, char **argv) {
  const int rate = 48000, frames = 512, blocks = std::atof(argv[1]) * rate / frames;
  float left[frames], right[frames], *outputs[] = {left, right};
#ifdef FAUST
  mydsp *sound = new mydsp();
  sound->init(rate);
#else
  patch *sound = patch_create(rate);
#endif
  double power = 0;
  const std::clock_t start = std::clock();
  for (int block = 0; block < blocks; block++) {
#ifdef FAUST
    sound->compute(frames, nullptr, outputs);
#else
    patch_process(sound, nullptr, outputs, frames);
#endif
    for (int frame = 0; frame < frames; frame += 7) power += left[frame] * left[frame];
  }
  std::printf("%f %g\n", 1000.0 * (std::clock() - start) / CLOCKS_PER_SEC, std::sqrt(power / blocks / ((frames + 6) / 7)));
}
