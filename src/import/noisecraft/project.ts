// A NoiseCraft file is JSON. This checks its shape, so that the rest can trust it.
import { messageOf } from '../../../common/errors.ts';
import { SvgError } from '../../../graph/svg/errors.ts';
import type { Point } from '../../../graph/svg/geometry.ts';
import { cleanText } from '../draft.ts';

export const MAX_PROJECT_NODES = 5000;
const MAX_BYTES = 16 * 2 ** 20;
const MAX_DEPTH = 16;
const FARTHEST = 1e6;
/** Well within single precision. */
export const LARGEST_NUMBER = 1e30;

/** Another node's output, or inside a module the number of one of the module's inputs. */
export type Origin = readonly [node: string, output: number] | number;

export interface ProjectNode extends Point {
  readonly key: string;
  readonly type: string;
  readonly name: string;
  readonly ins: readonly (Origin | undefined)[];
  readonly params: Readonly<Record<string, unknown>>;
  /** The node as the file has it, for what only some types have. */
  readonly fields: Readonly<Record<string, unknown>>;
  /** What a module holds. */
  readonly nodes: readonly ProjectNode[];
}

export const recordOf = (value: unknown): Record<string, unknown> =>
  typeof value === 'object' && value ? { ...value } : {};
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const textOf = (value: unknown): string => (typeof value === 'string' ? cleanText(value) : '');

/** Its editor stores some numbers as the text that was typed. */
export function numberOf(value: unknown, usual: number): number {
  const number = typeof value === 'string' && value.trim() ? Number(value) : value;
  return typeof number === 'number' && Math.abs(number) < LARGEST_NUMBER ? number : usual;
}

export function originOf(value: unknown): Origin | undefined {
  if (typeof value === 'number') return value;
  const [node, output] = listOf(value);
  return typeof node === 'string' || typeof node === 'number'
    ? [String(node), numberOf(output, 0)]
    : undefined;
}

export const keyOfSource = (origin: Origin | undefined): string | undefined =>
  typeof origin === 'object' ? origin[0] : undefined;

function parse(bytes: Uint8Array): Record<string, unknown> {
  if (bytes.length > MAX_BYTES) throw new SvgError('The NoiseCraft patch is over the limit of 16 MB.');
  const [first, second] = bytes;
  const encoding =
    first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  try {
    return recordOf(JSON.parse(new TextDecoder(encoding).decode(bytes)));
  } catch (error) {
    throw new SvgError(`This is neither SVG nor a whole NoiseCraft patch: ${messageOf(error)}.`);
  }
}

/** @throws {SvgError} if it is no NoiseCraft patch, or is over a limit. */
export function readProject(bytes: Uint8Array): { title: string; nodes: ProjectNode[] } {
  const { title, nodes } = parse(bytes);
  if (typeof nodes !== 'object' || !nodes)
    throw new SvgError('This is JSON, and not a NoiseCraft patch: it has no "nodes".');
  let count = 0;
  const readNodes = (members: unknown, depth: number): ProjectNode[] =>
    Object.entries(recordOf(members)).map(([key, value]) => {
      const fields = recordOf(value);
      const type = textOf(fields.type).slice(0, 40);
      if (!type)
        throw new SvgError(`This is not a NoiseCraft patch: its node "${key.slice(0, 40)}" has no type.`);
      if (++count > MAX_PROJECT_NODES || depth > MAX_DEPTH)
        throw new SvgError(
          `The NoiseCraft patch is over the limit of 5,000 nodes, or of ${MAX_DEPTH} levels of modules.`,
        );
      const [x = 0, y = 0] = [fields.x, fields.y].map((place) => numberOf(place, 0) % FARTHEST);
      const name = textOf(fields.name).trim().slice(0, 80) || type;
      const ins = listOf(fields.ins).slice(0, 256).map(originOf);
      return {
        key,
        type,
        name,
        x,
        y,
        ins,
        params: recordOf(fields.params),
        fields,
        nodes: readNodes(fields.nodes, depth + 1),
      };
    });
  return { title: textOf(title).trim(), nodes: readNodes(nodes, 0) };
}
