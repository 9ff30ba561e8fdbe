import { encodeAsC } from '../../dsp/compiler/c/encode.ts';
import { HOLE } from '../../dsp/compiler/c/source.ts';
import type { Image } from '../image.ts';
import type { Arrays, Initializer } from './text.ts';

/** One function, and the numbers that it has at each rate that uses it. */
interface Shared {
  readonly name: string;
  readonly text: string;
  readonly uses: (readonly number[])[];
}

const literal = (bits: number): string => (bits < 2 ** 16 ? `${bits}` : `0x${bits.toString(16)}u`);

function indented(body: string): string {
  let depth = 1;
  const lines = body.split('\n').map((line) => {
    if (line.startsWith('}')) depth--;
    const indent = '  '.repeat(depth);
    if (line.endsWith('{')) depth++;
    return indent + line;
  });
  return lines.join('\n');
}

/** The numbers that are the same in all uses go into the code, and the rest into a table for each use. */
function define({ name, text, uses }: Shared): { code: string; tables: number[][] } {
  const [first = []] = uses;
  const columns = new Map<string, number>();
  const tables = uses.map((): number[] => []);
  let hole = 0;
  const body = text.replaceAll(HOLE, () => {
    const column = uses.map((numbers) => numbers[hole] as number);
    if (column.every((number) => number === first[hole])) return literal(first[hole++] as number);
    hole++;
    const key = column.join();
    if (!columns.has(key)) {
      columns.set(key, columns.size);
      for (const [use, number] of column.entries()) tables[use]?.push(number);
    }
    return `k${columns.get(key)}`;
  });
  const fetches = [...columns.values()].map((index) => `const uint32_t k${index} = k[${index}];\n`);
  return {
    code: `KERNEL(${name}) {\n${indented(`${fetches.join('')}(void)m, (void)k;\n${body}`)}\n}`,
    tables,
  };
}

/**
 * The functions of all images, and each image's table of kernels. Most kernels differ from one rate to the
 * next only in their numbers, and then share a function, so six rates take little more code than one.
 */
export function writeKernels(
  images: readonly Image[],
  arrays: Arrays,
): { code: string; tables: Initializer[][] } {
  const byText = new Map<string, Shared[]>();
  const all: Shared[] = [];
  const places = images.map(({ kernels }) => {
    // Look-alikes within one image stay apart, so that each keeps its own numbers in its code.
    const counts = new Map<string, number>();
    return kernels.map((kernel) => {
      const { text, numbers } = encodeAsC(kernel);
      const [alike, count] = [byText.get(text) ?? [], counts.get(text) ?? 0];
      byText.set(text, alike);
      counts.set(text, count + 1);
      const shared = alike[count] ?? { name: `kernel_${all.length}`, text, uses: [] };
      if (count === alike.length) {
        alike.push(shared);
        all.push(shared);
      }
      return { shared, use: shared.uses.push(numbers) - 1 };
    });
  });
  const defined = new Map(all.map((shared) => [shared, define(shared)]));
  return {
    code: [...defined.values()].map(({ code }) => code).join('\n\n'),
    tables: places.map((kernels) =>
      kernels.map(({ shared, use }) => {
        const numbers = defined.get(shared)?.tables[use] ?? [];
        return [
          shared.name,
          numbers.length > 0 ? arrays.define('uint32_t', 'numbers', numbers.map(literal)) : 'NULL',
        ];
      }),
    ),
  };
}
