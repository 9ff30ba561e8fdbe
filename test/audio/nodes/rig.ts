import { onTestFinished } from 'vitest';
import { createEngine } from '../../../audio/create-engine.ts';
import type { DecodedAudio, Services } from '../../../audio/host.ts';
import { nativeHost } from '../../../audio/hosts/native.ts';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import type { TimedMessage } from '../../../audio/render/render.ts';
import { type RecordOptions, record, type Sketch } from '../../../audio/testing/index.ts';
import { sketch } from '../../../audio/testing/sketch.ts';
import { Take } from '../../../audio/testing/take.ts';
import type { ParamValues } from '../../../graph/node-spec.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';

export const RATE = 48_000;
export type Nodes = Sketch['nodes'];

export const formula = (text: string): Nodes[string] => ['expression', { formula: text }];
export const sine = (hertz: number, amplitude = 0.5) => formula(`${amplitude} * sin(tau * ${hertz} * t)`);
/** A single sample of 1, at the start. */
export const CLICK = formula('t == 0');

export const hear = (nodes: Nodes, cables: string[], seconds = 0.5, options: RecordOptions = {}) =>
  record({ nodes, cables }, { seconds, ...options });

export const through = (
  source: Nodes[string],
  type: string,
  params: ParamValues = {},
  seconds = 0.5,
  options = {},
) => hear({ source, node: [type, params] }, ['source > node', 'node > out'], seconds, options);

/** A power of two, so that scaling loses nothing. */
const ROOM = 2 ** 14;

/** Two outputs at once, which may go beyond ±1. */
export async function probe(
  nodes: Nodes,
  cables: string[],
  ports: string[],
  seconds = 0.5,
  options: RecordOptions = {},
) {
  const taps = ports.flatMap((port, side) => [`${port} > tap${side} * ${1 / ROOM}`, `tap${side} > out`]);
  const take = await hear(
    { ...nodes, tap0: ['pan', { pan: -1 }], tap1: ['pan', { pan: 1 }] },
    [...cables, ...taps],
    seconds,
    options,
  );
  const scaled = ({ samples, sampleRate }: Take) =>
    new Take(
      samples.map((sample) => sample * ROOM),
      sampleRate,
    );
  return [scaled(take), scaled(take.right)] as const;
}

/** The pitch at the start of each note. */
export const notesOf = (pitch: Take, gate: Take) =>
  gate.rises().map((frame) => Math.round((pitch.samples[frame] ?? Number.NaN) * 1000) / 1000 + 0);

export const midi = (time: number, data: number[], device?: string): TimedMessage => ({
  time,
  message: { type: 'midi', data, device },
});

export function withFile(
  length: number,
  sample: (frame: number, channel: number) => number,
  sampleRate = RATE,
  channelCount = 1,
) {
  const channels = Array.from({ length: channelCount }, (_, channel) =>
    Float32Array.from({ length }, (_, frame) => sample(frame, channel)),
  );
  const audio: DecodedAudio = { sampleRate, channels };
  return { services: { loadAudio: async () => audio } };
}

/** The time to fall by 60 dB, from the levels of two stretches. */
export function decayTime(
  take: Take,
  from: number,
  to: number,
  level = (part: Take) => part.rms,
  span = 0.1,
) {
  const [early, late] = [level(take.slice(from, from + span)), level(take.slice(to, to + span))];
  return ((to - from) * 3) / Math.log10(early / late);
}

/** The strongest partial that is no harmonic of `hertz`, below 20 kHz, against the strongest of all. */
export function aliasing(take: Take, hertz: number) {
  const { amplitudes, binWidth } = take.spectrum();
  const strays = amplitudes.filter((_, bin) => {
    const harmonic = (bin * binWidth) / hertz;
    return bin * binWidth < 20_000 && Math.abs(harmonic - Math.round(harmonic)) * hertz > 8 * binWidth;
  });
  return 20 * Math.log10(Math.max(...strays) / Math.max(...amplitudes));
}

export function powerIn(take: Take, low: number, high: number) {
  const { amplitudes, binWidth } = take.spectrum();
  return amplitudes.reduce(
    (sum, amplitude, bin) => (bin * binWidth >= low && bin * binWidth < high ? sum + amplitude ** 2 : sum),
    0,
  );
}

/** The gain at a frequency, from an impulse response. */
export function gainAt({ samples, sampleRate }: Take, hertz: number) {
  const part = (wave: (angle: number) => number) =>
    samples.reduce(
      (sum, sample, frame) => sum + sample * wave((2 * Math.PI * hertz * frame) / sampleRate),
      0,
    );
  return Math.hypot(part(Math.cos), part(Math.sin));
}

/** Plays in real time and unheard, for what a render leaves out: displays and MIDI output. */
export async function playLive(nodes: Nodes, cables: string[], services: Services = {}) {
  const context = new AudioContext({ sampleRate: RATE });
  const patch = readPatch(parseSvg(sketch({ nodes, cables })), builtInNodes);
  const engine = createEngine({ context, patch, host: { ...nativeHost, ...services } });
  onTestFinished(async () => {
    engine.dispose();
    await context.close();
  });
  engine.output.connect(context.destination);
  await engine.settled();

  /** What a node's panel draws over its face at this moment. */
  function watch(id: string) {
    const [reader, node] = [engine.watch(id), patch.node(id)];
    const panel = node?.type?.panel;
    if (!node || !panel) throw new Error(`${id} has no panel`);
    const height = typeof panel.height === 'function' ? panel.height(node.params) : panel.height;
    const view = { width: panel.width ?? 120, height, params: node.params };
    return () => {
      const display = reader.read();
      return (display && panel.animate?.({ ...view, display })) ?? [];
    };
  }
  function turn(id: string, name: string, value: string) {
    const node = patch.node(id);
    if (node) patch.document.transact((edit) => edit.set(node.element, { [`data-param-${name}`]: value }));
    return engine.settled();
  }
  return { engine, watch, turn };
}
