/* Plays the patch to standard output, as interleaved stereo floats.

     cc -O2 *.c -lm -o example
     ./example SECONDS RATE > sound.raw */
#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include "patch.h"

#define BLOCK 512

/* Gives -1 for text that is no number. */
static double number(const char *text) {
  char *end;
  const double value = strtod(text, &end);
  return end != text && *end == '\0' ? value : -1;
}

int main(int argc, char **argv) {
  const double seconds = argc > 1 ? number(argv[1]) : 10;
  const double rate = argc > 2 ? number(argv[2]) : 48000;
  if (argc > 3 || !(seconds >= 0 && seconds < 1e9) || patch_size(rate) == 0) {
    fprintf(stderr, "Usage: %s SECONDS RATE > sound.raw\nRATE is one of:", argv[0]);
    for (int at = 0; at < PATCH_RATE_COUNT; at++) fprintf(stderr, " %ld", (long)patch_rates[at]);
    fprintf(stderr, "\n");
    return 2;
  }
  patch *p = patch_create(rate);
  if (!p) {
    fprintf(stderr, "There is too little memory for the patch.\n");
    return 1;
  }
#ifdef _WIN32
  _setmode(_fileno(stdout), _O_BINARY);
#endif

  float left[BLOCK], right[BLOCK], both[2 * BLOCK];
  float *const outputs[2] = {left, right};
  for (long long rest = (long long)(seconds * rate + 0.5); rest > 0; rest -= BLOCK) {
    const size_t frames = rest < BLOCK ? (size_t)rest : BLOCK;
    patch_process(p, NULL, outputs, frames);
    for (size_t frame = 0; frame < frames; frame++) {
      both[2 * frame] = left[frame];
      both[2 * frame + 1] = right[frame];
    }
    if (fwrite(both, 2 * sizeof(float), frames, stdout) < frames) break;
  }
  patch_destroy(p);
  return fflush(stdout) != 0 || ferror(stdout);
}
