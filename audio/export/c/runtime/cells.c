/* Writes knobs, notes and the like into the buffers of their cells, each at its exact frame. */

static word *voice_start(const patch *p, int32_t buffer, int voice) {
  return group_start(p, buffer, voice / LANES) + voice % LANES;
}

static uint32_t bit_of_voice(int voices, int voice) { return voices > 1 ? BIT(voice / LANES) : ALL; }

static int64_t frames_in(const patch *p, double seconds) {
  return (int64_t)floor(seconds * p->program->sample_rate + 0.5);
}

/* Makes a voice of a cell hold a value from before the first frame on. */
static void preset(patch *p, int32_t buffer, int voices, int voice, float value) {
  word *start = voice_start(p, buffer, voice);
  for (int frame = -1; frame < QUANTUM; frame++) start[frame * stride_of(voices > 1)].f = value;
  if (value != 0) p->memory[buffer + LOUD].u |= bit_of_voice(voices, voice);
}

/* Draws a lane's move into the quantum that is next. */
static void draw(patch *p, const struct cell *cell, int voice) {
  const struct lane *lane = &p->lanes[cell->first_lane + voice];
  const int64_t start = lane->move.start - p->frame, end = lane->move.end - p->frame;
  const uint32_t bit = bit_of_voice(cell->voices, voice);
  const double from = lane->from, to = lane->move.to;
  word *frames = voice_start(p, cell->word, voice), *flags = p->memory + cell->word;
  for (int64_t at = start > 0 ? start : 0; at < QUANTUM; at++)
    frames[at * stride_of(cell->voices > 1)].f =
        (float)(at + 1 >= end ? to : from + (to - from) * (double)(at + 1 - start) / (double)(end - start));
  flags[MOVING].u |= bit;
  flags[LOUD].u |= bit;
  if (start > 0 || end < QUANTUM) flags[ROUGH].u |= bit;
  p->cells_move = 1;
}

/* Starts those of a lane's waiting moves that fall in the next quantum. A glide stops where it has got to. */
static void start_moves(patch *p, const struct cell *cell, int voice) {
  struct lane *lane = &p->lanes[cell->first_lane + voice];
  while (lane->waiting_count > 0 && lane->waiting[lane->first_waiting].start < p->frame + QUANTUM) {
    lane->move = lane->waiting[lane->first_waiting];
    lane->first_waiting = (lane->first_waiting + 1) % MOST_WAITING;
    lane->waiting_count--;
    lane->from = voice_start(p, cell->word, voice)[(lane->move.start - p->frame - 1) * stride_of(cell->voices > 1)].f;
    draw(p, cell, voice);
  }
}

/* With a glide of 0 it jumps, and then stands for at least `hold` frames. */
static void change_at(patch *p, int32_t index, int voice, double value, int64_t at, int64_t glide, int64_t hold) {
  if (index < 0) return;
  const struct cell *cell = &p->program->cells[index];
  struct lane *lane = &p->lanes[cell->first_lane + voice];
  if (lane->latest == value) return;
  lane->latest = value;
  /* With no room left the last in line gives way, so that the lane still ends at the right value. */
  if (lane->waiting_count == MOST_WAITING) {
    lane->waiting[(lane->first_waiting + MOST_WAITING - 1) % MOST_WAITING].to = value;
    return;
  }
  struct move *move = &lane->waiting[(lane->first_waiting + lane->waiting_count++) % MOST_WAITING];
  if (at < p->frame) at = p->frame;
  move->start = at > lane->free_at ? at : lane->free_at;
  move->end = move->start + glide;
  move->to = value;
  if (glide == 0) lane->free_at = move->start + hold;
  p->is_busy[index] = 1;
  start_moves(p, cell, voice);
}

/* When what the host says now takes effect. */
static int64_t now(const patch *p) { return p->played + p->delay; }

static void jump(patch *p, int32_t index, int voice, double value) { change_at(p, index, voice, value, now(p), 0, 1); }

static void glide(patch *p, int32_t index, int voice, double value) {
  change_at(p, index, voice, value, now(p), frames_in(p, KNOB_SECONDS), 1);
}

/* Leaves a cell that moved in the last quantum standing at its last value. */
static void settle_cell(patch *p, const struct cell *cell) {
  const int stride = stride_of(cell->voices > 1);
  word *flags = p->memory + cell->word;
  for (int voice = 0; voice < cell->voices; voice += LANES) {
    const uint32_t bit = bit_of_voice(cell->voices, voice);
    if (!(flags[MOVING].u & bit)) continue;
    word *start = voice_start(p, cell->word, voice);
    turn_over(start, stride);
    for (int at = 0; at < QUANTUM * stride; at++) start[at] = start[at - stride];
    if (is_zero(start, stride)) flags[LOUD].u &= ~bit;
  }
  flags[MOVING].u = flags[ROUGH].u = 0;
}

/* Makes the cells ready for the next quantum. */
static void advance_cells(patch *p) {
  p->cells_moved = p->cells_move;
  p->cells_move = 0;
  for (int32_t index = 0; index < p->program->cell_count; index++) {
    const struct cell *cell = &p->program->cells[index];
    int waits = 0;
    if (!p->is_busy[index]) continue;
    settle_cell(p, cell);
    for (int voice = 0; voice < cell->voices; voice++) {
      const struct lane *lane = &p->lanes[cell->first_lane + voice];
      if (lane->move.end > p->frame) draw(p, cell, voice);
      start_moves(p, cell, voice);
      waits |= lane->waiting_count > 0;
    }
    p->is_busy[index] = waits || p->memory[cell->word + MOVING].u != 0;
  }
}

/* Copies one side of the host's audio into a buffer, with zero for NaN and infinity. */
static void take_in(patch *p, int32_t buffer, const float *samples) {
  word *start = group_start(p, buffer, 0), *flags = p->memory + buffer;
  const float before = start[-1].f = start[QUANTUM - 1].f;
  int has_moved = 0;
  for (int frame = 0; frame < QUANTUM; frame++) {
    start[frame].f = isfinite(samples[frame]) ? samples[frame] : 0;
    has_moved |= start[frame].f != before;
  }
  flags[MOVING].u = flags[ROUGH].u = has_moved ? ALL : 0;
  flags[LOUD].u = has_moved || before != 0 ? ALL : 0;
}
