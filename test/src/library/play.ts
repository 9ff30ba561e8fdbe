import { builtInNodes } from '../../../audio/nodes/index.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { serializeSvg } from '../../../graph/svg/serialize.ts';
import { type LibraryFile, readSubpatch } from '../../../src/library/catalogue.ts';
import { cable, node, patchOf } from '../../support/patches.ts';

/** Instruments are heard this much softer, so that a peak beyond full scale can be measured. */
export const HEADROOM = 4;

export const midi = (time: number, ...data: number[]) => ({ time, message: { type: 'midi', data } });
export const down = (time: number, key: number, velocity = 100) => midi(time, 0x90, key, velocity);
export const up = (time: number, key: number) => midi(time, 0x80, key, 0);

const join = (from: string, to: string, more: string) =>
  `<path data-elementtype="connector" data-from="${from}" data-to="${to}" ${more}/>`;

/** A patch with the instrument on a keyboard, as the picker adds it. An effect gets a plucked string. */
export async function onKeys(file: LibraryFile) {
  const isEffect = file.role === 'effect';
  const document = parseSvg(
    patchOf(
      node('keys', 'keyboard'),
      node('out', 'output'),
      ...(isEffect ? [node('string', 'pluck', { mute: 1 }), cable('string', 'it')] : []),
      ...['pitch', 'gate', 'velocity', ...(file.role === 'kit' ? ['bend'] : [])].map((port) =>
        join('keys', isEffect ? 'string' : 'it', `data-from-port="${port}" data-to-port="${port}"`),
      ),
      join('it', 'out', `data-amount="${1 / HEADROOM}"`),
    ),
  );
  const subpatch = await readSubpatch(file, 'it');
  document.transact((transaction) => transaction.insert(document.root, subpatch));
  return serializeSvg(document);
}

export const patchIn = (text: string) => readPatch(parseSvg(text), builtInNodes);
