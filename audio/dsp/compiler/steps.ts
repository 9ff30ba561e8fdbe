import { lateCopyOf } from '../builder/wiring.ts';
import type { Region } from '../ir.ts';
import type { Cluster } from './cluster.ts';
import type { ClusterGroup } from './clusters.ts';
import type { Routine } from './routine.ts';

/** One routine of one cluster, with its place in the graph of all of them. */
export class Step {
  readonly routine: Routine;
  readonly cluster: Cluster;
  readonly group: ClusterGroup;
  /** For each input: the step that writes it in the same quantum, if one does. */
  sources: readonly (Step | undefined)[] = [];
  /** The steps that run and take one of its outputs. */
  readonly readers: Step[] = [];
  runs = false;
  /** It never pauses, as a display, a probe or something outside the program reads its outputs. */
  isPinned = false;
  /** An input changes with no step to say so: it comes from the context's nodes, or from the quantum before. */
  isPolled = false;
  readsCells = false;
  /** It may be left out for the voices that none of its readers needs. */
  canPause = false;
  /** It runs before the engine finds out which voices are needed, as it may be what says so. */
  isEarly = false;
  /** Its outputs must not be interpolated. */
  isExact = false;
  /**
   * The proofs of silence that can be checked before it runs, as their inputs are early. While one holds,
   * its sources may pause.
   */
  mutes: readonly number[] = [];

  constructor(routine: Routine, cluster: Cluster, group: ClusterGroup) {
    this.routine = routine;
    this.cluster = cluster;
    this.group = group;
  }

  /** The cluster's own memory for one of the template's regions, unless that is in its scratch. */
  regionFor(region: Region): Region | undefined {
    const own = this.cluster.regions[this.routine.home.locate(region).slot];
    return own?.kind === 'scratch' ? undefined : own;
  }
}

export interface StepGraph {
  /** Those that run, each after its sources, but for those of a loop. */
  readonly steps: readonly Step[];
  /** The buffers that are needed a quantum late. */
  readonly late: readonly Region[];
  /** The keys of the buffers that a step reads and no step writes. */
  readonly imported: ReadonlySet<string>;
}

/**
 * Links the steps by their buffers. It keeps those that lead to an event, to `taken` (the buffers read
 * from outside), or with `live` to a display.
 */
export function linkSteps(
  groups: readonly ClusterGroup[],
  taken: readonly Region[],
  live: boolean,
): StepGraph {
  const all: Step[] = [];
  const writers = new Map<string, Step>();
  const originals = new Map<string, Region>();
  const siblings = new Map<Cluster, Step[]>();
  for (const group of groups) {
    for (const cluster of group.clusters) {
      const steps = cluster.template.routines.map((routine) => new Step(routine, cluster, group));
      siblings.set(cluster, steps);
      for (const buffer of cluster.late) originals.set(lateCopyOf(buffer).key, buffer);
      for (const step of steps) {
        all.push(step);
        for (const output of step.routine.outputs) {
          const own = step.regionFor(output);
          if (own) writers.set(own.key, step);
        }
      }
    }
  }

  const [late, imported] = [new Map<string, Region>(), new Set<string>()];
  const [running, shown] = [new Set<Step>(), new Set<Step>()];
  const pin = (step: Step | undefined): void => {
    if (!step) return;
    step.isPinned = true;
    running.add(step);
  };
  const sourcesOf = (step: Step): (Step | undefined)[] =>
    step.routine.inputs.map(({ buffer }, index) => {
      const sibling = step.routine.writers[index];
      if (sibling !== undefined) return siblings.get(step.cluster)?.[sibling];
      return buffer.kind === 'knob' ? undefined : writers.get(step.regionFor(buffer)?.key ?? '');
    });

  for (const { key } of taken) pin(writers.get(key));
  for (const step of all) {
    const { routine, cluster, group } = step;
    const logs =
      routine.lastWritten.size > 0 ? [...cluster.expansions.values()].flatMap(({ events }) => events) : [];
    const emits =
      logs.length > 0 &&
      routine.memory.some((region) =>
        logs.some(({ records }) => records.key === step.regionFor(region)?.key),
      );
    const shows =
      routine.isDisplay || routine.outputs.length === 0 ? !emits && routine.memory.length > 0 : false;
    if (emits || (live && (shows || group.lockstep))) pin(step);
    else if (shows) shown.add(step);
  }

  for (const step of running) {
    step.runs = true;
    step.sources = sourcesOf(step);
    step.sources.forEach((source, index) => {
      if (source) {
        if (source.readers.at(-1) !== step) source.readers.push(step);
        running.add(source);
        source.isPinned ||= source.group.stage !== step.group.stage;
        return;
      }
      const buffer = step.regionFor(step.routine.inputs[index]?.buffer as Region) as Region;
      if ('owner' in buffer) {
        step.readsCells = true;
        return;
      }
      step.isPolled = true;
      const original = originals.get(buffer.key);
      if (!original) imported.add(buffer.key);
      else {
        late.set(original.key, original);
        pin(writers.get(original.key));
      }
    });
  }

  // A render has no displays. What they would keep awake stays awake all the same, so that it sounds as a live take does.
  for (const step of shown) {
    for (const source of sourcesOf(step)) {
      if (source?.runs) source.isPinned = true;
      else if (source) shown.add(source);
    }
  }
  return { steps: all.filter(({ runs }) => runs), late: [...late.values()], imported };
}
