/* Which groups of a step have work to do. A voice that is silent, or that nothing hears, sleeps. */

static uint32_t flag_of(const patch *p, const struct step *step, int input, int flag) {
  const uint32_t bits = p->memory[step->inputs.at[input] + flag].u;
  return bits != 0 && step->input_kinds[input] & CROSSES ? ALL : bits;
}

/* Of the groups in `among`, those for which one of the proofs holds. */
static uint32_t hushed_by(const patch *p, const struct step *step, int32_t place, uint32_t among) {
  const list proofs = list_at(p, place);
  uint32_t hushed = 0;
  for (int proof = 0; proof < proofs.count; proof += 2) {
    const list inputs = list_at(p, proofs.at[proof]), states = list_at(p, proofs.at[proof + 1]);
    uint32_t holds = among & ~hushed;
    for (int at = 0; at < inputs.count && holds != 0; at++) holds &= ~flag_of(p, step, inputs.at[at], LOUD);
    for (int at = 0; at < states.count && holds != 0; at += 3) {
      const word *start = p->memory + step->slots[states.at[at]].u / 4 + states.at[at + 1];
      const int32_t words = states.at[at + 2];
      EACH_BIT(rest, holds) {
        const int group = lowest_bit(rest);
        if (!is_zero(start + group * words, words)) holds &= ~BIT(group);
      }
    }
    hushed |= holds;
  }
  return hushed;
}

/* Where it may stop the moment that a proof holds, without waiting for its states to stand still. */
static uint32_t may_stop(const struct step *step) {
  if (!step->has_memory) return ALL;
  return step->routine->oscillates && step->routine->patience == 0 ? step->status[AUDIBLE].u : 0;
}

/* Finds where it is needed from where its readers are, and wakes its sources if that changes what it needs. */
static void follow_demand(patch *p, struct step *step) {
  const struct routine *routine = step->routine;
  uint32_t wanted = routine->groups, needs = routine->groups;
  if (step->spec->flags & CAN_PAUSE) {
    wanted = routine->oscillates && step->has_memory ? ~step->status[AUDIBLE].u : 0;
    for (int at = 0; at < step->readers.count; at++) {
      const struct step *reader = &p->steps[step->readers.at[at]];
      const int hears_by_group = reader->routine->groups == routine->groups && !reader->crosses;
      if (reader->needs != 0) wanted |= hears_by_group ? reader->needs : ALL;
    }
    wanted &= routine->groups;
  }
  step->wanted = wanted;
  /* A phasor has to know its rate to keep its place. */
  if (!routine->sweeps) needs = wanted & ~hushed_by(p, step, step->spec->mutes, wanted & may_stop(step));
  if (needs == step->needs) return;
  step->needs = needs;
  const list sources = list_at(p, step->spec->sources);
  for (int at = 0; at < sources.count; at++) p->steps[sources.at[at]].is_awake = 1;
}

/* Puts zeros in place of NaN and infinity, and resets the nodes that run together with this one. */
static void recover(patch *p, const struct step *faulty) {
  for (int output = 0; output < faulty->outputs.count; output++) {
    EACH_BIT(rest, faulty->faulty) {
      word *start = group_start(p, faulty->outputs.at[output], lowest_bit(rest));
      for (int at = 0; at < QUANTUM * stride_of(faulty->is_poly[output]); at++)
        if (!isfinite(start[at].f)) start[at].f = 0;
    }
  }
  for (struct step *step = p->steps; step < p->steps + p->program->step_count; step++) {
    if (step->spec->cluster != faulty->spec->cluster) continue;
    step->is_awake = 1;
    step->current = step->status[RESTING].u = 0;
    const list memory = list_at(p, step->routine->memory);
    for (int at = 0; at < memory.count; at += 3)
      fill(p->memory + step->slots[memory.at[at]].u / 4, memory.at[at + 1], memory.at[at + 2]);
  }
}

/* A group rests once its outputs and states have stood still for as long as its delay lines reach back. */
static void note_rest(struct step *step, uint32_t ran, uint32_t moving) {
  const struct routine *routine = step->routine;
  word *status = step->status;
  const uint32_t audible = (status[AUDIBLE].u & ~ran) | (ran & ~step->subsonic);
  const uint32_t steady = ~step->changed & (routine->is_restless ? step->hushed : step->hushed | ~step->stirred);
  const uint32_t calm = ran & ~moving & ~step->faulty & (routine->oscillates ? steady | (step->hushed & audible) : steady);
  uint32_t resting = (status[RESTING].u & ~ran) | calm;
  EACH_BIT(rest, routine->patience > 0 ? ran : 0) {
    const int group = lowest_bit(rest);
    status[CALM + group].u = calm & BIT(group) ? status[CALM + group].u + 1 : 0;
    if (status[CALM + group].i <= routine->patience) resting &= ~BIT(group);
  }
  status[AUDIBLE].u = audible;
  status[RESTING].u = resting;
}
