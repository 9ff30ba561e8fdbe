/* A program is the patch at one sample rate. Memory is named by the index of a word, and a list by the
   place in `lists` that holds its length, which its items follow. */

struct kernel {
  void (*run)(unsigned char *, struct job *, const struct job *, int, int, const uint32_t *);
  const uint32_t *numbers;
};

/* Kernels by their numbers: for one job at a time, and for `width` jobs. A width of 0 means that there is none. */
struct variant {
  int32_t single, several, width;
};

enum { IS_AUDIO = 1, CROSSES = 2 };

/* A part of a node's work, which all nodes that do the same share. */
struct routine {
  uint32_t groups;
  int32_t inputs;  /* a list of IS_AUDIO and CROSSES */
  int32_t outputs; /* a list: whether each has voices */
  int32_t proofs;  /* a list of pairs of lists: while these inputs and these states are zero, it is silent */
  int32_t memory;  /* a list of what a reset fills: a slot, a count of words, and their bits */
  int32_t patience, is_restless, oscillates, is_smooth, sweeps;
  struct variant exact, still, knots, advance;
};

/* A routine of one node. */
struct step_spec {
  int32_t routine, cluster, slots, status, flags, batch_end;
  int32_t inputs, outputs, readers, sources, mutes; /* lists */
};

struct table {
  int32_t word, length;
  const uint32_t *bits;  /* of each float, */
  const int16_t *shorts; /* or else 16-bit samples */
};

/* A value that comes from outside. Each of its voices has a lane. */
struct cell {
  int32_t word, voices, first_lane;
};

enum { NOTES, CONTROLLER, PROGRAM, TIME };
enum { NOTE, GATE, VELOCITY, BEND, BEND_BY_KNOB, BEND_IN_SEMITONES, PRESSURE, SLIDE, LISTENER_CELLS };
enum { SEEK_WHOLE, SEEK_FRACTION, SEEKS, PAUSE, TEMPO, ONCE };

/* A node that hears MIDI or the transport. */
struct listener {
  int32_t role, voices;
  int32_t channel; /* -1 for any */
  int32_t number;  /* its controller, or how many programs it has */
  int32_t is_legato, is_mpe;
  double pace; /* its beats for each of the host's */
  double loop_start, loop_end;
  int32_t cells[LISTENER_CELLS]; /* -1 where nothing reads the value */
};

struct program {
  int32_t sample_rate, latency, words, slots_at;
  int32_t step_count, first_late, table_count, cell_count, listener_count;
  int32_t scan[2], interpolate[2]; /* the runner's own kernels, for mono and for voices */
  int32_t master[2];
  /* Lists. */
  int32_t slots;
  int32_t fills;   /* a word, a count, and their bits */
  int32_t presets; /* a cell's word, its voices, a voice, and its bits */
  int32_t late;    /* what is copied after each quantum: from, to, and a count */
  int32_t heads;   /* of logs of events, which nothing reads here */
  int32_t inputs;  /* a buffer, and its side */
  int32_t knobs;   /* each parameter's cell, or -1 */
  const int32_t *lists;
  const struct kernel *kernels;
  const struct routine *routines;
  const struct step_spec *steps;
  const struct table *tables;
  const struct cell *cells;
  const struct listener *listeners;
};
