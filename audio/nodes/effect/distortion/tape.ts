import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { decibels, hertz, loudness, share } from '../../common-params.ts';
import { sweepWhileHeard } from '../../parts/envelopes.ts';
import { highpass, integratorGain, stateVariable } from '../../parts/filters.ts';
import { whiteNoise } from '../../parts/noise.ts';
import { gainOf } from '../../parts/notes.ts';
import { DISTORTION_LATENCY, distort } from './distort.ts';

/** Each wobble of the transport: its rate in hertz, and at full depth, the share by which the speed swings. */
const WOW = [
  [0.6, 0.006],
  [1.37, 0.003],
] as const;
const FLUTTER = [
  [7.3, 0.002],
  [11.9, 0.0012],
] as const;
/** Long enough for both at full depth. */
const DELAY_SECONDS = 0.0021;
/** The highs are raised before the tape and lowered after it, and so they are the first to saturate. */
const [EMPHASIS_HERTZ, EMPHASIS] = [3000, 2.5];
/** A signal of this level comes out as it went in. */
const NOMINAL = 0.3;

const area = (x: Value): Value => x.mul(x).add(1).sqrt();

export const tape = defineNode({
  type: 'tape',
  family: 'effect',
  help: 'A tape machine, from a studio reel to a worn cassette: soft saturation, a rounded top, wow, flutter and hiss.',
  keywords: ['cassette', 'lo-fi', 'wow', 'flutter', 'saturation'],
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    drive: decibels(4, -12, 24),
    tone: { ...hertz(12_000, 1500, 20_000), help: 'All above this is lost.' },
    wow: { ...share(0.15), help: 'A slow sway of the pitch: at 1, by 15 cents.' },
    flutter: { ...share(0.15), help: 'A quick tremble of it.' },
    hiss: loudness(0),
  },
  mixes: true,
  latency: ({ sampleRate }) => Math.round(DELAY_SECONDS * sampleRate) + DISTORTION_LATENCY,
  modular({ in: input, drive, tone, wow, flutter, hiss }, dsp) {
    const gain = gainOf(drive.clamp(-40, 48));
    const makeUp = area(gain.mul(NOMINAL)).div(gain);
    const raised = input.add(highpass(dsp, input, EMPHASIS_HERTZ * EMPHASIS).mul(EMPHASIS - 1)).mul(gain);
    const recorded = distort(dsp, raised, dsp.value(1), (from, to) =>
      from.add(to).div(area(from).add(area(to))),
    );
    const lowered = recorded.sub(highpass(dsp, recorded, EMPHASIS_HERTZ).mul(1 - 1 / EMPHASIS)).mul(makeUp);

    const swing = (wobbles: typeof WOW | typeof FLUTTER, depth: Value): Value =>
      dsp
        .sum(
          wobbles.map(([rate, speed]) =>
            sweepWhileHeard(dsp, rate, input)
              .sinCycles()
              .mul(speed / (2 * Math.PI * rate)),
          ),
        )
        .mul(depth.clamp(0, 1));
    const line = dsp.delayLine(2 * DELAY_SECONDS * dsp.sampleRate);
    line.write(lowered);
    const played = line.read(
      swing(WOW, wow).add(swing(FLUTTER, flutter)).add(DELAY_SECONDS).mul(dsp.sampleRate),
    );
    const hisses = dsp.connected('hiss') || dsp.decide((params) => params.hiss !== 0);
    const noisy = hisses ? played.add(whiteNoise(dsp).mul(hiss.mul(0.03))) : played;
    return { out: stateVariable(dsp, noisy, integratorGain(tone, dsp), Math.SQRT2).low };
  },
});
