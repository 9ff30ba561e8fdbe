/* An instance: all that changes as the patch plays. */

typedef struct {
  int32_t count;
  const int32_t *at;
} list;

/* A step as it runs. Each mask has a bit for every group of its voices. */
struct step {
  const struct step_spec *spec;
  const struct routine *routine;
  list inputs, outputs, readers;
  const int32_t *input_kinds, *is_poly;
  word *slots, *status;
  int is_awake, has_memory, crosses;
  uint32_t wanted, needs; /* where its outputs are needed, and where it needs its inputs */
  uint32_t current;       /* where it ran in the last quantum */
  uint32_t written, cleared, stirred, rough, hushed, changed, faulty, subsonic;
};

/* It has room for the copies that fill a kernel's last turn. */
struct job_list {
  int count;
  struct job at[MAX_JOBS + 16];
};

/* A lane on its way to a value. A jump starts and ends in the same frame. */
struct move {
  int64_t start, end;
  double to;
};

/* Each value of a gate stands for a while, so more may have to wait their turn. */
#define MOST_WAITING 16

struct lane {
  double latest, from;
  int64_t free_at; /* the first frame in which it may jump again */
  struct move move, waiting[MOST_WAITING];
  int first_waiting, waiting_count;
};

struct key {
  int16_t note, channel;
  float velocity;
};

struct voice {
  struct key key;
  int16_t index, has_key, is_sounding;
};

struct channel {
  double bend, pressure, slide;
  double bend_range; /* below 0 until the device has stated it */
  int is_pedal_down;
  int parameter, coarse_range; /* the registered parameter that is selected, and the semitones of the range */
};

#define MOST_KEYS 256

struct keyboard {
  struct channel channels[16];
  int members[2];                   /* of MPE's lower and upper zone */
  struct voice voices[MOST_VOICES]; /* the one that has been left alone the longest comes first */
  struct key down[MOST_KEYS];
  int down_count;
};

/* The host's transport, as the patch follows it. */
struct transport {
  int is_known, is_playing, loops;
  int32_t seeks;
  int64_t frame;
  double beat, tempo;
};

struct patch {
  const struct program *program;
  word *memory;
  int64_t frame;  /* the first of the quantum that is next */
  int64_t played; /* the frames that the host has had */
  int delay;      /* by how many frames all that comes in is held back */
  int cells_move, cells_moved;
  float input[2][QUANTUM];
  float values[PATCH_PARAMETER_COUNT + 1];
  struct transport transport;
  struct job_list exact, still, knots, advance, helping;
  struct step steps[MOST_STEPS];
  unsigned char is_busy[MOST_CELLS];
  struct lane lanes[MOST_LANES];
  struct keyboard keyboards[MOST_LISTENERS];
};

static list list_at(const patch *p, int32_t place) {
  list items;
  items.count = p->program->lists[place];
  items.at = p->program->lists + place + 1;
  return items;
}

/* A signal's buffer starts with the words MOVING, ROUGH and LOUD. Then comes each group of voices in turn:
   the last frame of the quantum before, and the frames of this one. */

static int stride_of(int is_poly) { return is_poly ? LANES : 1; }

static word *group_start(const patch *p, int32_t buffer, int group) {
  return p->memory + buffer + FIRST_FRAME / 4 + group * (GROUP_BYTES / 4);
}

static void turn_over(word *start, int stride) {
  for (int lane = -stride; lane < 0; lane++) start[lane] = start[lane + QUANTUM * stride];
}

static int is_zero(const word *start, int count) {
  for (int at = 0; at < count; at++)
    if (start[at].u & 0x7fffffffu) return 0;
  return 1;
}

static void fill(word *start, int32_t count, int32_t bits) {
  for (int32_t at = 0; at < count; at++) start[at].i = bits;
}

static int lowest_bit(uint32_t mask) {
#if defined(__GNUC__)
  return __builtin_ctzl(mask);
#else
  int bit = 0;
  while (!(mask >> bit & 1)) bit++;
  return bit;
#endif
}

#define ALL UINT32_MAX
#define BIT(group) ((uint32_t)1 << (group))
#define EACH_BIT(rest, mask) for (uint32_t rest = (mask); rest != 0; rest &= rest - 1)
