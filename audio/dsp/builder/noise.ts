import { type Block, bitwise, integer, mul, type Op, op, shift } from '../ir.ts';
import { counter } from './memory.ts';

/** 2 to the 32nd over the golden ratio: steps of it visit every integer, and never linger. */
const GOLDEN_STEP = 0x9e3779b9;

/** FNV-1a. */
function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** MurmurHash3's finaliser, in which each bit of the input flips half the bits of the output. */
function scramble(x: Op): Op {
  const fold = (y: Op, bits: number): Op => bitwise('xor', y, shift(y, -bits));
  const once = bitwise('imul', fold(x, 16), integer(0x85ebca6b));
  return fold(bitwise('imul', fold(once, 13), integer(0xc2b2ae35)), 16);
}

/** Scrambles a count, so that all it keeps is the count. `block`'s key is the seed. */
export function whiteNoise(block: Block): Op {
  const voice = block.voices === 1 ? integer(0) : op('voice', []);
  const seed = scramble(bitwise('iadd', integer(hashText(block.key)), voice));
  const bits = scramble(bitwise('xor', counter(block, integer(GOLDEN_STEP)), seed));
  return mul(op('fromInt', [bits]), 2 ** -31);
}
