/* A patch exported by Inkpatch. Compile patch.c as C99 or later, without -ffast-math, and link the maths library.

   Instances share nothing that changes, so each may play in a thread of its own. Call one instance from one
   thread at a time. Only patch_create and patch_destroy touch the heap, and nothing takes a lock.

   Macros that patch.c heeds:
     PATCH_PREFIX=name  renames patch_create to name_create and so on, for a program with several patches.
                        Define it wherever this header is included, too.
     PATCH_NO_MALLOC    leaves out patch_create and patch_destroy.
     PATCH_NO_SSE4      on x86-64, runs on processors from before SSE4.1.
     PATCH_PLAIN        uses no vector extensions, as with any compiler but GCC and Clang. It is slower. */
#ifndef INKPATCH_PATCH_H
#define INKPATCH_PATCH_H

#include <stddef.h>
#include <stdint.h>

/* FACTS */

#ifdef PATCH_PREFIX
#define PATCH_JOINED(prefix, name) prefix##_##name
#define PATCH_JOIN(prefix, name) PATCH_JOINED(prefix, name)
/* RENAMES */
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct patch patch;

/* A knob at the top of the patch. Its texts are UTF-8. */
typedef struct {
  const char *id, *name;
  float value;        /* where it stands at first, from 0 to 1 */
  float min, max;     /* what it gives the patch at 0 and at 1 */
  const char *unit;   /* of min and max; it may be empty */
  int is_exponential; /* whether it goes from min to max by equal ratios */
} patch_parameter;

extern const char patch_title[];
extern const int32_t patch_rates[PATCH_RATE_COUNT];
/* The last has the id NULL. */
extern const patch_parameter patch_parameters[PATCH_PARAMETER_COUNT + 1];

/* Gives NULL for a rate that is not in patch_rates, or if there is too little memory. */
patch *patch_create(double sample_rate);
void patch_destroy(patch *p);

/* The same in your own memory, aligned as malloc's is. It must stay where it is, and needs no undoing.
   patch_size gives 0 for a rate that is not in patch_rates. Call patch_init again to start afresh. */
size_t patch_size(double sample_rate);
patch *patch_init(void *memory, size_t size, double sample_rate);

/* Fills outputs[0] and outputs[1], left and right, with any number of frames. inputs is the same for the
   patch's microphones. It may be NULL for silence, have NULL on the right for mono, or equal outputs. */
void patch_process(patch *p, const float *const *inputs, float *const *outputs, size_t frames);

/* The calls below take effect at the start of the next block. To place one within a block, split the block. */

/* A parameter's index, or -1. */
int patch_find(const char *id);
/* Turns a knob to a place from 0 to 1. It glides there in 20 ms, unless nothing has been played yet. */
void patch_set(patch *p, int index, float value);
float patch_get(const patch *p, int index);

/* Middle C is note 60. Velocity is from 0 to 1, and a higher number counts as MIDI's, up to 127. */
void patch_note_on(patch *p, int note, float velocity);
void patch_note_off(patch *p, int note);
/* One MIDI channel message, such as a note, bend, the sustain pedal or a controller. */
void patch_midi(patch *p, const unsigned char *data, size_t length);

/* A song plays straight through, as in a render, until it is told to go round the loop that it has. */
void patch_loop(patch *p, int loops);

/* Makes songs and clocks follow a transport. Call it before each block, with the quarter notes a minute and
   the quarter notes since the start. Until the first call they run by themselves. */
void patch_transport(patch *p, int is_playing, double tempo, double beat);

/* The frames by which the sound lags behind those calls and the audio input. The patch works 128 frames at a
   time, so from the first block that is no multiple of 128 the latency is 128 more. patch_fix_latency makes
   it so at once, for a host that needs a figure which never changes. */
int patch_latency(const patch *p);
void patch_fix_latency(patch *p);

#ifdef __cplusplus
}
#endif
#endif
