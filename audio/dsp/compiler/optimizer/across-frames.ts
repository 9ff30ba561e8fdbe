// Loop vectorisation for mono work that has memory: the lanes of a register hold four frames in a row.
//
// What is in no feedback loop is done once for the four. A feedback loop is done four times over, and
// its states move up a lane each time, so that one more lane is right after each round. Every frame
// gets the very operations that it would get alone, so the result is the same to the bit.
import { append, groupBy } from '../../../../common/collections.ts';
import { stronglyConnected } from '../../../../graph/loops.ts';
import { constant, type Op, op, shuffle } from '../../ir.ts';
import { LANES } from '../../memory-map.ts';
import { variesByItself } from '../kernel/schedule.ts';
import { LineRuns } from './line-runs.ts';

/** The share of the time that it may take at most, by a rough count of instructions. */
const WORTHWHILE = 0.85;

/** What a loop does in each frame. */
export interface LoopBody {
  readonly results: readonly Op[];
  /** By variable: its value in the next frame. */
  readonly nexts: ReadonlyMap<Op, Op>;
}

/** Ops that feed each other, or one that is in no feedback loop. Each comes after its arguments. */
interface Component {
  readonly ops: readonly Op[];
  readonly isLoop: boolean;
}

/** The ops that differ from frame to frame, each after its arguments. */
function varyingOps({ results, nexts }: LoopBody): Set<Op> {
  const [seen, varying] = [new Set<Op>(), new Set<Op>()];
  const path = [...results, ...nexts.keys(), ...nexts.values()].reverse();
  for (let next = path.at(-1); next; next = path.at(-1)) {
    const waiting = seen.has(next) ? undefined : next.args.find((arg) => !seen.has(arg));
    if (waiting) path.push(waiting);
    else {
      seen.add(path.pop() as Op);
      if (variesByItself(next) || next.args.some((arg) => varying.has(arg))) varying.add(next);
    }
  }
  return varying;
}

/** A loop in its form for four frames. */
export interface FourFrames {
  /** An op's value in each of them. */
  inLoop(each: Op): Op;
  /** The last frame's value, in all lanes. */
  atEnd(frames: Op): Op;
}

/** Gives nothing if it cannot be done, or would not pay. */
export function acrossFrames(body: LoopBody): FourFrames | undefined {
  const loop = new AcrossFrames(body);
  if (!loop.pays) return undefined;
  loop.build();
  return { inLoop: loop.of, atEnd: lastLane };
}

class AcrossFrames {
  readonly #nexts: LoopBody['nexts'];
  readonly #varying: ReadonlySet<Op>;
  readonly #runs: LineRuns;
  /** Each after those that feed it. */
  readonly #components: readonly Component[];
  /** By op: its form in each round, or its only one. */
  readonly #rounds = new Map<Op, Op[]>();

  constructor(body: LoopBody) {
    this.#nexts = body.nexts;
    this.#varying = varyingOps(body);
    this.#runs = new LineRuns(this.#varying, this.of);
    const ops = [...this.#varying];
    const sourcesOf = (each: Op): readonly Op[] =>
      this.#nexts.has(each) ? [this.#nexts.get(each) as Op] : each.args;
    const ranks = stronglyConnected(
      ops.flatMap((from) => [from, ...sourcesOf(from)].map((to) => ({ from, to }))),
    );
    this.#components = [...groupBy(ops, (each) => ranks.get(each) ?? 0)]
      .sort(([a], [b]) => a - b)
      .map(([, members]) => ({
        ops: members,
        isLoop:
          members.length > 1
            ? !this.#isSteadyCount(members)
            : this.#nexts.get(members[0] as Op) === members[0],
      }));
  }

  /** Whether it can be done, and saves time. A store or a delay line in a feedback loop needs its frames in order. */
  get pays(): boolean {
    let [alone, together] = [0, 0];
    for (const { ops, isLoop } of this.#components) {
      for (const each of ops) {
        const { code, wide, region } = each;
        const isByLane = code === 'gather' || code === 'scatter';
        const isShort = (region?.shortest ?? LANES) < LANES;
        if (isByLane && (region?.kind === 'store' || isShort || (isLoop && code === 'scatter'))) return false;
        const registers = isByLane ? (this.#runs.isRun(each) ? 2 : 2 * LANES) : wide ? 2 : 1;
        alone += LANES * (isByLane ? 2 : code === 'variable' ? 0.5 : 1);
        together += registers * (isLoop ? LANES : 1);
      }
    }
    return together < WORTHWHILE * alone;
  }

  /** Gives each op its form for four frames. A variable then holds the four values of its `next`. */
  build(): void {
    for (const { ops, isLoop } of this.#components) {
      for (let round = 0; round < (isLoop ? LANES : 1); round++) {
        for (const each of ops)
          append(this.#rounds, each, isLoop ? this.#inRound(each, round) : this.#atOnce(each, ops));
      }
    }
  }

  /** An op's value in each of the four frames. */
  readonly of = (each: Op): Op => this.#rounds.get(each)?.at(-1) ?? each;

  /** A phasor whose step holds still. */
  #isSteadyCount([, next, more]: readonly Op[]): boolean {
    return !more && next?.code === 'iadd' && !this.#varying.has(next.args[1] as Op);
  }

  #inRound(each: Op, round: number): Op {
    // A loop that feeds this one has the lanes right that this round needs, and so need not be waited for.
    const formOf = (source: Op, at: number): Op => this.#rounds.get(source)?.[at] ?? this.of(source);
    const next = this.#nexts.get(each);
    if (!next)
      return op(
        each.code,
        each.args.map((arg) => formOf(arg, round)),
        each,
      );
    return round === 0 ? lastLane(each) : oneFrameLater(each, formOf(next, round - 1));
  }

  #atOnce(each: Op, component: readonly Op[]): Op {
    const next = this.#nexts.get(each);
    if (this.#runs.isRun(each)) return this.#runs.rewrite(each);
    if (!next) return op(each.code, each.args.map(this.of), each);
    if (!component.includes(next)) return oneFrameLater(each, this.of(next));
    const { wide } = each;
    const [zero, step] = [constant(0, wide), next.args[1] as Op];
    const ramps = [1, 2, 3].map((from) =>
      shuffle(
        zero,
        step,
        [0, 1, 2, 3].map((lane) => (lane < from ? 0 : LANES)),
      ),
    );
    return op('iadd', [lastLane(each), ramps.reduce((sum, ramp) => op('iadd', [sum, ramp], { wide }))], {
      wide,
    });
  }
}

const lastLane = (frames: Op): Op => shuffle(frames, frames, [3, 3, 3, 3]);

/** The last of the four frames before, and the first three of these. */
const oneFrameLater = (before: Op, frames: Op): Op => shuffle(before, frames, [3, 4, 5, 6]);
