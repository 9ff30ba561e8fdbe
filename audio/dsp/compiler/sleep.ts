// Decides, for the whole graph of steps, what may pause and what may be interpolated.
import type { Step } from './steps.ts';

const isStep = (step: Step | undefined): step is Step => step !== undefined;

/** The steps for which `starts` holds, and all that they feed. */
function downstreamOf(steps: readonly Step[], starts: (step: Step) => boolean): Set<Step> {
  const reached = new Set(steps.filter(starts));
  for (const { readers } of reached) for (const reader of readers) reached.add(reader);
  return reached;
}

/**
 * A filter may pause only together with all that it hears. It then wakes where it left off, which sounds
 * like an oscillator that starts at another phase. One that had missed a note would wake up ringing.
 */
function findPausable(steps: readonly Step[]): void {
  const drones = new Set<Step>();
  for (const step of steps) {
    const { routine, sources } = step;
    if (step.group.lockstep || !routine.canPause) continue;
    const { inputs, proofs, home, oscillates, memory, sweeps } = routine;
    const sounds = sources.filter((_, index) => inputs[index]?.isAudio);
    const hearsDrones = sounds.length > 0 && sounds.every((source) => source && drones.has(source));
    const isControl = ({ buffer, isAudio }: (typeof inputs)[number], used: readonly unknown[]): boolean =>
      !isAudio && !home.isFromKnobs(buffer) && used.includes(buffer);
    if (
      (oscillates || hearsDrones) &&
      !proofs.some((proof) => inputs.some((input) => isControl(input, proof.inputs)))
    )
      drones.add(step);
    step.canPause = !step.isPinned && (memory.length === 0 || sweeps || oscillates || hearsDrones);
  }
}

/** What can mute an oscillator, such as the envelope of its amplifier, has to run before it. */
function findEarly(steps: readonly Step[]): void {
  const sounding = downstreamOf(steps, ({ routine, group }) => routine.oscillates || group.lockstep);
  const early = new Set<Step>();
  for (const step of steps) {
    const { routine, sources } = step;
    const mayStop = routine.memory.length === 0 || (routine.oscillates && routine.patience === 0);
    if (!mayStop || !sounding.has(step)) continue;
    step.mutes = routine.proofs.flatMap(({ inputs, memory }, index) => {
      const deciders = sources
        .filter((_, at) => inputs.some((buffer) => buffer === routine.inputs[at]?.buffer))
        .filter(isStep);
      if (memory.length > 0 || deciders.some((source) => sounding.has(source))) return [];
      for (const source of deciders) if (source.group.stage === step.group.stage) early.add(source);
      return index;
    });
  }
  for (const step of early) {
    step.isEarly = true;
    step.canPause = false;
    for (const source of step.sources) if (source?.group.stage === step.group.stage) early.add(source);
  }
}

/** A signal that decides a gate, a position or a pitch stays exact, and so does all that it is made from. */
function findExact(steps: readonly Step[]): void {
  const isSource = (step: Step): boolean =>
    step.routine.home.role.endsWith('source') &&
    step.routine.outputs.some((output) => step.regionFor(output));
  // Exactness does not spread upstream through a sound: a filter's sweep may be interpolated even if a later
  // node compares its output.
  const sounds = downstreamOf(steps, isSource);
  for (const step of steps.toReversed()) {
    const { inputs, exactInputs } = step.routine;
    step.sources.forEach((source, index) => {
      const input = inputs[index];
      if (source && input && ((step.isExact && !sounds.has(step)) || exactInputs.has(input.buffer)))
        source.isExact = true;
    });
  }
}

export function planSleep(steps: readonly Step[]): void {
  findPausable(steps);
  findEarly(steps);
  findExact(steps);
}
