import { defineNode } from '../../define-node.ts';

const CURVES = {
  soft: Math.tanh,
  hard: (x: number): number => Math.min(1, Math.max(-1, x)),
  fold: (x: number): number => Math.sin((x * Math.PI) / 2),
  rectify: (x: number): number => Math.min(1, Math.abs(x)),
};

/** The browser reads a curve from -1 to 1, so the input is scaled down for the curve to reach this far. */
const REACH = 32;
/** Odd, so that silence lands on a point. */
const POINTS = 8193;

/** In frames, as Chromium and WebKit have it. */
const LATENCY = { none: 0, '2x': 128, '4x': 192 };

export const waveshaper = defineNode({
  type: 'waveshaper',
  family: 'effect',
  help: "The browser's own distortion: bends a signal along a curve.",
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    curve: { default: 'soft', options: ['soft', 'hard', 'fold', 'rectify'] },
    drive: { default: 1, min: 0.1, max: 30, taper: 'log', help: 'The gain ahead of the curve.' },
    oversample: { default: 'none', options: ['none', '2x', '4x'], help: 'Less aliasing, for a short delay.' },
  },
  channels: 'input',
  latency: ({ params }) => LATENCY[params.oversample],
  standIn: async () => (await import('../stand-ins/waveshaper.ts')).waveshaper(REACH, LATENCY),
  webAudio({ context, params, keep }) {
    const [drive, scale] = [keep(context.createGain()), keep(context.createGain())];
    const shaper = keep(context.createWaveShaper());
    const curve = CURVES[params.curve];
    scale.gain.value = 1 / REACH;
    shaper.curve = Float32Array.from({ length: POINTS }, (_, i) =>
      curve(REACH * ((2 * i) / (POINTS - 1) - 1)),
    );
    shaper.oversample = params.oversample;
    drive.connect(scale).connect(shaper);
    return { inputs: { in: drive }, outputs: { out: shaper }, params: { drive: drive.gain } };
  },
});
