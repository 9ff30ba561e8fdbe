import { bitwise, integer, mul, type Op, op, raise, shift } from '../ir.ts';

/** 2 to the 32nd over the golden ratio: steps of it visit every integer, and never linger. */
const GOLDEN_STEP = 0x9e3779b9;

/** The FNV-1a hash. */
function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/** MurmurHash3's finaliser, in which each bit of the input flips half the bits of the output. */
function scramble(x: Op): Op {
  const fold = (y: Op, bits: number): Op => bitwise('xor', y, shift(y, -bits));
  const once = bitwise('imul', fold(x, 16), integer(0x85ebca6b));
  return fold(bitwise('imul', fold(once, 13), integer(0xc2b2ae35)), 16);
}

/** A hash of the frame's number and of `key`. It keeps no state, so it is the same whether or not its node has slept. */
export function whiteNoise(key: string, voices: number, tier: number): Op {
  const region = { key, kind: 'number', bytes: 0, voices: 1, initial: hashText(key) } as const;
  const voice = voices === 1 ? integer(0) : op('voice', []);
  const seed = scramble(bitwise('iadd', op('address', [], { region }), voice));
  const count = bitwise('imul', raise(op('tick', []), tier), integer(GOLDEN_STEP));
  return mul(op('fromInt', [scramble(bitwise('xor', count, seed))]), 2 ** -31);
}
