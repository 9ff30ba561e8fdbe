/* Runs the program a quantum at a time, in batches of steps that share a routine. */

static struct job *add_job(struct job_list *jobs, const word *slots, int group, int32_t spare) {
  struct job *job = &jobs->at[jobs->count++];
  job->slots = slots;
  job->group = group;
  job->result = 0;
  job->spare.i = spare;
  return job;
}

static void enlist(patch *p, struct job_list *jobs, const struct step *step, uint32_t groups) {
  EACH_BIT(rest, groups) add_job(jobs, step->slots, lowest_bit(rest), (int32_t)(step - p->steps));
}

/* A job for one of the runner's own kernels. Its spare word is its only slot. */
static void add_buffer(struct job_list *jobs, int32_t buffer, int group) {
  struct job *job = add_job(jobs, NULL, group, 4 * buffer);
  job->slots = &job->spare;
}

static void call(patch *p, int32_t index, struct job *first, const struct job *end, int from, int to) {
  const struct kernel *kernel = &p->program->kernels[index];
  kernel->run((unsigned char *)p->memory, first, end, from, to, kernel->numbers);
}

static void run_jobs(patch *p, struct job_list *jobs, const struct variant *variant, int from, int to) {
  const int count = jobs->count, width = variant->width;
  int together = width > 1 ? count - count % width : 0;
  /* Two or more that are left over are done sooner as a whole turn, filled up with copies of the last. */
  if (width > 1 && count - together > 1) {
    together += width;
    for (int at = count; at < together; at++) jobs->at[at] = jobs->at[at - 1];
  }
  if (together > 0) call(p, variant->several, jobs->at, jobs->at + together, from, to);
  if (count > together) call(p, variant->single, jobs->at + together, jobs->at + count, from, to);
}

static void run_frames(patch *p, struct job_list *jobs, const struct variant *variant, int from, int to) {
  run_jobs(p, jobs, variant, from, to);
  for (const struct job *job = jobs->at; job < jobs->at + jobs->count; job++) {
    struct step *step = &p->steps[job->spare.i];
    if (job->result & CHANGED) step->changed |= BIT(job->group);
    if (job->result & FAULTY) step->faulty |= BIT(job->group);
    if (job->result & SUBSONIC) step->subsonic |= BIT(job->group);
  }
  jobs->count = 0;
}

/* Works out a few frames and interpolates. A job whose signal turns out to be too fast is done again in full. */
static void run_knots(patch *p, const struct step *first) {
  const struct routine *routine = first->routine;
  struct job_list *knots = &p->knots, *helping = &p->helping;
  run_jobs(p, knots, &routine->knots, FIRST_KNOT, QUANTUM);
  for (int output = 0; output < first->outputs.count; output++) {
    for (int at = 0; at < knots->count; at++)
      add_buffer(helping, p->steps[knots->at[at].spare.i].outputs.at[output], knots->at[at].group);
    call(p, p->program->interpolate[first->is_poly[output]], helping->at, helping->at + helping->count, 0, 2 * KNOT_SPACING);
    for (int at = 0; at < knots->count; at++) knots->at[at].result |= helping->at[at].result;
    helping->count = 0;
  }
  for (const struct job *job = knots->at; job < knots->at + knots->count; job++) {
    struct step *step = &p->steps[job->spare.i];
    if (job->result != 0) {
      step->rough |= BIT(job->group);
      enlist(p, routine->sweeps && routine->still.width > 0 ? &p->still : &p->exact, step, BIT(job->group));
    } else if (routine->sweeps) {
      step->changed |= BIT(job->group);
      enlist(p, &p->advance, step, BIT(job->group));
    }
  }
  knots->count = 0;
}

static void prepare(patch *p, struct step *step, uint32_t runs, uint32_t cleared) {
  step->written = runs | cleared;
  step->cleared = cleared;
  step->changed = step->faulty = step->subsonic = 0;
  for (int output = 0; output < step->outputs.count; output++) {
    const int stride = stride_of(step->is_poly[output]);
    EACH_BIT(rest, step->written) {
      const int group = lowest_bit(rest);
      word *start = group_start(p, step->outputs.at[output], group);
      turn_over(start, stride);
      if (cleared & BIT(group)) fill(start, QUANTUM * stride, 0);
    }
  }
}

/* Lists the jobs that a step has in this quantum, each for the cheapest kernel that can do it. */
static void admit(patch *p, struct step *step) {
  const struct routine *routine = step->routine;
  const uint32_t wanted = step->wanted;
  uint32_t stirred = 0, steered = 0, rough = 0, loud = 0, slow = 0;
  for (int input = 0; input < step->inputs.count; input++) {
    const uint32_t moving = flag_of(p, step, input, MOVING);
    if (moving == 0) continue;
    stirred |= moving;
    if (!(step->input_kinds[input] & IS_AUDIO)) steered |= moving;
    rough |= flag_of(p, step, input, ROUGH);
  }
  /* A group that is not wanted misses what its inputs do meanwhile, and so is no longer at rest. */
  const uint32_t resting = step->status[RESTING].u &= wanted;
  const uint32_t hushed = hushed_by(p, step, routine->proofs, wanted);
  const uint32_t silent = hushed & (resting | may_stop(step));
  uint32_t runs = wanted & ~silent & ~(resting & ~stirred);
  for (int output = 0; output < step->outputs.count && silent != 0; output++)
    loud |= p->memory[step->outputs.at[output] + LOUD].u;

  if (routine->sweeps) {
    /* An LFO that nothing hears only keeps its place, which takes no frames while its rate holds still. */
    enlist(p, &p->advance, step, routine->groups & ~wanted & ~stirred);
    runs |= routine->groups & ~wanted & stirred;
    rough = stirred;
  }
  step->stirred = stirred;
  step->hushed = hushed;
  step->rough = routine->is_smooth ? rough : ALL;
  prepare(p, step, runs, silent & loud);
  if (routine->knots.width > 0 && !(step->spec->flags & IS_EXACT))
    slow = runs & ~step->rough & (routine->sweeps ? ALL : stirred);
  const uint32_t still = routine->still.width > 0 ? runs & ~slow & ~steered & step->current : 0;
  enlist(p, &p->knots, step, slow);
  enlist(p, &p->still, step, still);
  enlist(p, &p->exact, step, runs & ~slow & ~still);
}

static int moves(patch *p, int32_t buffer, int group, int is_poly) {
  const word *start = group_start(p, buffer, group);
  const int stride = stride_of(is_poly);
  for (int lane = -stride; lane < 0; lane++)
    if (start[lane].u != start[lane + QUANTUM * stride].u) return 1;
  add_buffer(&p->helping, buffer, group);
  call(p, p->program->scan[is_poly], p->helping.at, p->helping.at + 1, 0, QUANTUM);
  p->helping.count = 0;
  return p->helping.at[0].result != 0;
}

/* Sets an output's flags from what was written, and returns where it moves. */
static uint32_t flag_output(patch *p, const struct step *step, int32_t buffer, int is_poly) {
  const uint32_t spread = is_poly ? 1 : ALL;
  uint32_t moving = 0, loud = 0;
  word *flags = p->memory + buffer;
  EACH_BIT(rest, step->written) {
    const int group = lowest_bit(rest);
    if (moves(p, buffer, group, is_poly)) moving |= BIT(group);
    else if (!is_zero(group_start(p, buffer, group), stride_of(is_poly))) loud |= BIT(group);
  }
  flags[MOVING].u = moving * spread;
  flags[ROUGH].u = (moving & step->rough) * spread;
  flags[LOUD].u = (flags[LOUD].u & ~(step->written * spread)) | (moving | loud) * spread;
  return moving;
}

static void conclude(patch *p, struct step *step) {
  const uint32_t ran = step->written & ~step->cleared;
  uint32_t moving = 0, moved = 0;
  step->current = ran;
  if (step->faulty != 0) recover(p, step);
  for (int output = 0; output < step->outputs.count; output++) {
    moved |= p->memory[step->outputs.at[output] + MOVING].u;
    moving |= flag_output(p, step, step->outputs.at[output], step->is_poly[output]);
  }
  for (int at = 0; at < step->readers.count && (moved | moving) != 0; at++) {
    struct step *reader = &p->steps[step->readers.at[at]];
    /* A paused reader sleeps on, once it is known that this quantum has no need of it. */
    if (reader->wanted != 0 || step->spec->flags & IS_EARLY || reader->routine->sweeps) reader->is_awake = 1;
  }
  if (ran != 0) note_rest(step, ran, moving);
  step->is_awake = step->written != 0 || (step->routine->sweeps && step->wanted != step->routine->groups) ||
                   step->spec->flags & IS_POLLED;
}

static void run_batch(patch *p, struct step *first, const struct step *end) {
  const struct routine *routine = first->routine;
  for (struct step *step = first; step < end; step++)
    if (step->is_awake) admit(p, step);
  if (p->knots.count > 0) run_knots(p, first);
  if (p->advance.count > 0) run_jobs(p, &p->advance, &routine->advance, 0, 1);
  p->advance.count = 0;
  if (p->still.count > 0) run_frames(p, &p->still, &routine->still, 0, QUANTUM);
  if (p->exact.count > 0) run_frames(p, &p->exact, &routine->exact, 0, QUANTUM);
  for (struct step *step = first; step < end; step++)
    if (step->is_awake) conclude(p, step);
}

/* The steps of a loop take turns, a frame at a time. They never rest. */
static void run_lockstep(patch *p, struct step *first, const struct step *end) {
  for (struct step *step = first; step < end; step++) {
    step->rough = ALL;
    prepare(p, step, step->routine->groups, 0);
  }
  for (int frame = 0; frame < QUANTUM; frame++) {
    for (struct step *step = first; step < end; step++) {
      enlist(p, &p->exact, step, step->written);
      run_frames(p, &p->exact, &step->routine->exact, frame, frame + 1);
    }
  }
  for (struct step *step = first; step < end; step++) conclude(p, step);
}

static void run_batches(patch *p, int32_t first, int32_t end) {
  for (int32_t at = first; at < end;) {
    struct step *step = &p->steps[at++];
    if (!step->is_awake) continue;
    at = step->spec->batch_end;
    (step->spec->flags & LOCKSTEP ? run_lockstep : run_batch)(p, step, p->steps + at);
  }
}

static void run_steps(patch *p) {
  const struct program *program = p->program;
  const double clock = (double)p->frame;
  memcpy(p->memory + CLOCK_ADDRESS / 4, &clock, sizeof clock);
  p->memory[AGE_ADDRESS / 4].u = (uint32_t)p->frame;
  if (p->cells_move || p->cells_moved)
    for (int32_t at = 0; at < program->step_count; at++)
      if (program->steps[at].flags & READS_CELLS) p->steps[at].is_awake = 1;

  run_batches(p, 0, program->first_late);
  /* From the outputs backwards: which voices of which steps will be heard? */
  for (int32_t at = program->step_count - 1; at >= program->first_late; at--)
    if (p->steps[at].is_awake) follow_demand(p, &p->steps[at]);
  run_batches(p, program->first_late, program->step_count);

  const list late = list_at(p, program->late), heads = list_at(p, program->heads);
  for (int at = 0; at < late.count; at += 3)
    memcpy(p->memory + late.at[at + 1], p->memory + late.at[at], sizeof(word) * (size_t)late.at[at + 2]);
  for (int at = 0; at < heads.count; at++) p->memory[heads.at[at]].f = 0;
  p->frame += QUANTUM;
}
