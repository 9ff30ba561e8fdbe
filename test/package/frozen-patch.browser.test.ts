import { expect, test } from 'vitest';
import { builtInNodes } from '../../audio/nodes/index.ts';
import { renderFile } from '../../audio/render/render-file.ts';
import { openPatch } from '../../graph/files/open-patch.ts';
import measured from '../fixtures/format-1/every-node.json';
import text from '../fixtures/format-1/every-node.svg?raw';
import { measureWindows } from './windows.ts';

// Neither file may change. If this fails, the change breaks patches that people have saved.
test('the frozen patch of every node type opens with no fault, and each type sounds as it did', async () => {
  const opened = await openPatch(text, builtInNodes);
  expect(opened.faults).toEqual([]);
  const buffer = await renderFile(opened, { seconds: 11, sampleRate: 48_000 });
  const heard = measureWindows(text, [buffer.getChannelData(0), buffer.getChannelData(1)]);
  expect(Object.keys(heard)).toEqual(Object.keys(measured));
  const changed = Object.entries(measured).filter(([type, levels]) =>
    levels.some((level, index) => !(Math.abs(heard[type][index] - level) <= 0.5)),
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
