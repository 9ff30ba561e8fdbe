import { expect, test } from 'vitest';
import { builtInNodes } from '../../audio/nodes/index.ts';
import { renderOffline } from '../../audio/render/render.ts';
import { embeddedSamples } from '../../audio/render/render-file.ts';
import { openPatch } from '../../graph/files/open-patch.ts';
import measured from '../fixtures/format-1/every-node.json';
import text from '../fixtures/format-1/every-node.svg?raw';
import { measureWindows } from './windows.ts';

/**
 * How much brighter a type has become since, in dB, because a fault was mended: the `vco`, which feeds most
 * of them, had lost its treble, and so had the `sampler`. Their levels are as they were.
 */
const BRIGHTENED = { sampler: 0.7, phaser: 2.6 };
const FED_BY_VCO =
  `vco switch eq reverb echo chorus limiter convolver delay-line delay compressor waveshaper vca mixer
  pan crossfade gain stereo-panner panner splitter merger scope spectrum meter analyser subpatch`.split(
    /\s+/,
  );
const brightening = (type: string) => BRIGHTENED[type] ?? (FED_BY_VCO.includes(type) ? 2.1 : 0);

// Neither file may change. If this fails, the change breaks patches that people have saved.
test('the frozen patch of every node type opens with no fault, and each type sounds as it did', async () => {
  const opened = await openPatch(text, builtInNodes);
  expect(opened.faults).toEqual([]);
  const buffer = await renderOffline(opened.patch, {
    host: embeddedSamples(opened),
    seconds: 11,
    sampleRate: 48_000,
  });
  const heard = measureWindows(text, [buffer.getChannelData(0), buffer.getChannelData(1)]);
  expect(Object.keys(heard)).toEqual(Object.keys(measured));
  const changed = Object.entries(measured).filter(([type, [left, right, slope]]) =>
    [left, right, slope + brightening(type)].some(
      (level, index) => !(Math.abs(heard[type][index] - level) <= 0.5),
    ),
  );
  expect(changed.map(([type, levels]) => `${type}: ${levels} dB is now ${heard[type]}`)).toEqual([]);
});

test('no default has changed, which a file that leaves a parameter out relies on', async () => {
  const { patch } = await openPatch(text, builtInNodes);
  // The node that is named after a type states all its parameters, and all but these at their defaults.
  const turned = builtInNodes.flatMap(({ type, params }) =>
    Object.entries(patch.node(type)?.params ?? {})
      .filter(([name, value]) => value !== params[name].default)
      .map(([name]) => `${type}.${name}`),
  );
  expect(turned.sort().join(' ')).toBe(
    'add.b convolver.file divide.b divider.by expression.formula gain.gain lfo.frequency modulo.b multiply.b sampler.file subtract.b vca.gain',
  );
});
