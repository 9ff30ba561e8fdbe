// The contract of a modular patch, one sample and one voice at a time. It shares nothing with the compiler.
import { defineNode } from '../../../audio/define-node.ts';

const f = Math.fround;
const clip = (x) => Math.min(1, Math.max(-1, x));
const through = {
  family: 'math',
  help: 'For tests.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
} as const;
const params = { k: { default: 0, min: -1, max: 1 } };
const count = { default: 1, min: 1, max: 128, fixed: true };
const CASCADE_DELAYS = [1, 4, 'knob', 7, 0, 14];
const [FEEDBACK_DELAY, TIMER] = [53, 900];

/** Each has a recipe, and the same in plain code: `make()` gives a function for one voice and channel. */
const KINDS = {
  source: {
    spec: {
      params: { ...params, count },
      voices: (values, widest) => Math.max(values.count, widest),
      modular({ in: x, k }, dsp) {
        const n = dsp.state();
        return {
          out: n
            .set(n.add(dsp.voice).add(1).mod(16))
            .mul(1 / 16)
            .sub(k)
            .add(x.mul(0.25))
            .clamp(-1, 1),
        };
      },
    },
    make(voice) {
      let n = 0;
      return (x, k) => {
        n = (n + voice + 1) % 16;
        return clip(n / 16 - k + x / 4);
      };
    },
  },
  /** A gate for each voice, which is shut for quanta on end. */
  burst: {
    spec: {
      params: { ...params, count },
      voices: (values, widest) => Math.max(values.count, widest),
      modular(_, dsp) {
        const n = dsp.state();
        return { out: n.set(n.add(1)).add(dsp.voice.mul(170)).mod(1400).lt(150) };
      },
    },
    make(voice) {
      let n = 0;
      return () => Number((++n + 170 * voice) % 1400 < 150);
    },
  },
  /** Slow enough to be interpolated in its first voice, and too fast in its last. */
  sway: {
    spec: { modular: (_, dsp) => ({ out: dsp.phasor(dsp.voice.mul(20).add(3)).phase.sinCycles() }) },
    make(voice) {
      let n = 0;
      return () => Math.sin((2 * Math.PI * (3 + 20 * voice) * n++) / 48_000);
    },
  },
  /** An amplifier that its knob does not open. */
  gate: {
    spec: {
      inputs: { in: 'audio', level: 'control' },
      modular: ({ in: x, level }) => ({ out: x.clamp(-1, 1).mul(level) }),
    },
    make: () => (x, _, level) => clip(x) * level,
  },
  product: {
    spec: { modular: ({ in: x, k }) => ({ out: x.clamp(-1, 1).mul(k.clamp(-1, 1)) }) },
    make: () => (x, k) => clip(x) * clip(k),
  },
  knob: {
    spec: { modular: ({ k }, dsp) => ({ out: k.add(dsp.voice.mul(0.125)).sin() }) },
    make: (voice) => (_, k) => Math.sin(k + voice / 8),
  },
  lag: {
    spec: {
      modular({ in: x }, dsp) {
        const level = dsp.preciseState();
        return { out: level.set(level.mix(x.clamp(-1, 1), 0.25)) };
      },
    },
    make() {
      let level = 0;
      return (x) => (level += (clip(x) - level) / 4);
    },
  },
  bend: {
    spec: {
      modular: ({ in: x, k }, dsp) => ({
        out: dsp.rarely(x.gt(k), () => x.sub(k).tanh()).sub(k.clamp(-1, 1)),
      }),
    },
    make: () => (x, k) => (x > k ? Math.tanh(x - k) : 0) - clip(k),
  },
  line: {
    spec: {
      delays: 'in',
      modular({ in: x }, dsp) {
        const line = dsp.delayLine(8);
        line.write(x.clamp(-1, 1));
        return { out: line.read(dsp.voice.mod(4).add(0.25), 'linear') };
      },
    },
    make(voice) {
      const past = [0, 0, 0, 0, 0];
      return (x) => {
        past.unshift(clip(x));
        return 0.75 * past[voice % 4] + 0.25 * past[(voice % 4) + 1];
      };
    },
  },
  /** Long enough to be cut into legs, with delay lines that are fixed, that follow the knob, and that feed back. */
  cascade: {
    spec: {
      modular({ in: x, k }, dsp) {
        const loop = dsp.delayLine(FEEDBACK_DELAY);
        let sound = x.clamp(-1, 1).add(loop.read(FEEDBACK_DELAY, 'none').mul(0.25));
        for (const delay of CASCADE_DELAYS) {
          const [level, line] = [dsp.state(), dsp.delayLine(16)];
          line.write(level.set(level.mix(sound, 0.75)).tanh());
          sound =
            delay === 'knob' ? line.read(k.clamp(-1, 1).mul(4).add(6), 'linear') : line.read(delay, 'none');
        }
        loop.write(sound);
        return { out: sound };
      },
    },
    make() {
      const [loop, stages] = [[], CASCADE_DELAYS.map((delay) => ({ delay, level: 0, past: [] }))];
      const ago = (past, samples) => past.at(-1 - samples) ?? 0;
      return (x, k) => {
        let sound = clip(x) + ago(loop, FEEDBACK_DELAY - 1) / 4;
        for (const stage of stages) {
          stage.level += 0.75 * (sound - stage.level);
          stage.past.push(Math.tanh(stage.level));
          const delay = stage.delay === 'knob' ? 6 + 4 * clip(k) : stage.delay;
          const [whole, share] = [Math.floor(delay), delay % 1];
          sound = (1 - share) * ago(stage.past, whole) + share * ago(stage.past, whole + 1);
        }
        loop.push(sound);
        return sound;
      };
    },
  },
  /** Much work on the edges of its gate, behind a timer that each edge starts. */
  timed: {
    spec: {
      inputs: { in: 'audio', level: 'control' },
      modular({ level }, dsp) {
        const [left, count] = [dsp.state(), dsp.state()];
        const isOpen = left.set(dsp.rising(level.gt(0.1)).select(TIMER, left.sub(1).max(0))).gt(0);
        const edges = count.set(count.add(dsp.falling(isOpen)));
        return { out: dsp.sum([1, 2, 3, 4].map((n) => edges.mul(n).sin().mul(0.125))).add(isOpen.mul(0.5)) };
      },
    },
    make() {
      let [left, count, wasHigh] = [0, 0, false];
      return (_, __, level) => {
        const wasOpen = left > 0;
        left = level > 0.1 && !wasHigh ? TIMER : Math.max(0, left - 1);
        wasHigh = level > 0.1;
        if (wasOpen && left === 0) count++;
        return [1, 2, 3, 4].reduce((sum, n) => sum + Math.sin(count * n) / 8, left > 0 ? 0.5 : 0);
      };
    },
  },
  sum: {
    spec: { mixes: true, modular: ({ in: x, k }) => ({ out: x.add(k).mul(0.125).clamp(-1, 1) }) },
    make: () => (x, k) => clip((x + k) / 8),
  },
  spread: {
    spec: {
      channels: 2,
      modular: ({ k }, dsp) => ({
        out: [dsp.stereo('in')[1].clamp(-1, 1), dsp.stereo('in')[0].add(k).mul(-0.5).clamp(-1, 1)],
      }),
    },
    make: (_, channel) => (x, k) => clip(channel === 0 ? x : -(x + k) / 2),
  },
};

export const TYPES = Object.keys(KINDS).map((kind) =>
  defineNode({ type: `test-${kind}`, ...through, params, ...KINDS[kind].spec }),
);

export interface Graph {
  nodes: { kind: string; k: number; count: number }[];
  /** In document order, between indexes of nodes. */
  cables: { from: number; to: number; port: 'in' | 'k' | 'level'; amount: number }[];
}

/** Left and right of the sum of all voices of the nodes that are heard. */
export function interpret({ nodes, cables }: Graph, heard: number[], frames: number) {
  const voices = nodes.map((node) => (KINDS[node.kind].spec.voices ? node.count : 1));
  const channels = nodes.map((node) => (node.kind === 'spread' ? 2 : 1));
  for (const _ of nodes) {
    for (const { from, to, port } of cables) {
      if (nodes[to].kind !== 'sum') voices[to] = Math.max(voices[to], voices[from]);
      if (port !== 'k') channels[to] = Math.max(channels[to], channels[from]);
    }
  }

  // A cable is late if it enters a line, or if its ends are already joined the other way by earlier cables.
  const entersLine = ({ to, port }) => nodes[to].kind === 'line' && port === 'in';
  const late = cables.map((cable, index) => {
    const reached = new Set([cable.to]);
    for (const node of reached) {
      for (const other of cables.slice(0, index))
        if (other.from === node && !entersLine(other)) reached.add(other.to);
    }
    return entersLine(cable) || reached.has(cable.from);
  });

  const grid = (n, cell) =>
    Array.from({ length: voices[n] }, (_, v) => Array.from({ length: channels[n] }, (_, c) => cell(v, c)));
  const steps = nodes.map(({ kind }, n) => grid(n, KINDS[kind].make));
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  let before = nodes.map((_, n) => grid(n, () => 0));
  const output = [[], []];

  for (let frame = 0; frame < frames; frame++) {
    const now = [];
    const arriving = (n, port, voice, channel) =>
      total(
        cables.map((cable, index) => {
          if (cable.to !== n || cable.port !== port) return 0;
          const all = late[index] ? before[cable.from] : work(cable.from);
          const taken = nodes[n].kind === 'sum' ? all : [all[voice % all.length]];
          const pick = (sides) =>
            port === 'k' ? total(sides) / sides.length : sides[channel % sides.length];
          return f(cable.amount) * total(taken.map(pick));
        }),
      );
    const work = (n) => {
      now[n] ??= grid(n, (voice, channel) => {
        const side = nodes[n].kind === 'spread' ? 1 - channel : channel;
        return steps[n][voice][channel](
          arriving(n, 'in', voice, side),
          f(nodes[n].k) + arriving(n, 'k', voice, 0),
          arriving(n, 'level', voice, side),
        );
      });
      return now[n];
    };
    before = nodes.map((_, n) => work(n));
    for (const side of [0, 1])
      output[side].push(total(heard.flatMap((n) => now[n].map((sides) => sides[side % sides.length]))));
  }
  return output;
}
