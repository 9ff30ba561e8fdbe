import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { USUAL_RATES } from '../../../../audio/export/target.ts';
import { scratchFolder } from '../../../src/cli/run.ts';
import { testBehaviour } from '../behaviour.ts';
import {
  buildHost,
  errorOf,
  execute,
  exportTo,
  floatsOf,
  playC,
  RATE,
  ragged,
  render,
  STRICT,
  TOLERANCE,
} from '../hosts.ts';
import { HOSTILE, HOSTILE_IDS, hostilePatch, knobPatch, performance, synthPatch } from '../patches.ts';

const scratch = scratchFolder(afterAll);
const example = (name: string) => readFileSync(`public/patches/${name}.svg`, 'utf8');

testBehaviour(async (text, options) => {
  const folder = await exportTo(scratch, text, 'c', options);
  await buildHost(folder);
  return (script, rate) => playC(folder, script, rate);
});

test.concurrent.for([
  `gcc -O2 ${STRICT}`,
  `clang -O2 ${STRICT}`,
  `gcc -O1 -march=native -DPATCH_NO_SSE4 -Wall -Wextra -Werror`,
  `clang -O0 -DPATCH_NO_SSE4 ${STRICT}`,
  `gcc -O0 -DPATCH_PLAIN ${STRICT}`,
  `clang -O0 -DPATCH_PLAIN ${STRICT}`,
])('%s has no warning, and plays what a render does at the lowest and the highest rate', async (compiler) => {
  const [text, script] = [example('fm-bells'), ragged(30_000)];
  const folder = await exportTo(scratch, text, 'c', { rates: USUAL_RATES });
  await buildHost(folder, compiler);
  for (const rate of [44_100, 192_000]) {
    const { sound } = await playC(folder, script, rate);
    expect(errorOf(sound, await render(text, script, { rate }))).toBeLessThan(TOLERANCE);
  }
});

test('instances keep apart, stay within their memory, and outlast a flood of MIDI', async () => {
  const folder = await exportTo(scratch, synthPatch(), 'c');
  await buildHost(folder, 'gcc -O0 -fsanitize=address,undefined -fno-sanitize-recover=all');
  process.env.ASAN_OPTIONS = 'detect_leaks=0';
  const notes = Array.from({ length: 5000 }, (_, at) => ['midi', 0x90 + (at % 16), at % 127, 100]);
  const endings = Array.from({ length: 16 }, (_, channel) =>
    [121, 123].map((order) => ['midi', 0xb0 + channel, order, 0]),
  );
  const script = [...performance(5), ...notes, ...endings.flat(), ['process', RATE]];
  const [alone, beside] = [await playC(folder, script), await playC(folder, script, RATE, 'another')];
  expect(errorOf(beside.sound, alone.sound)).toBe(0);
  expect(alone.sound.at(-1)).toBe(0);
});

test('it calls nothing that allocates or locks, and has no variable of its own', async () => {
  const folder = await exportTo(scratch, synthPatch(), 'c');
  await execute(folder, 'gcc -O0 -fno-pic -fno-stack-protector -DPATCH_NO_MALLOC -c patch.c'.split(' '));
  const symbols = String((await execute(folder, ['nm', 'patch.o'])).stdout)
    .trim()
    .split('\n');
  const namesOf = (kinds: RegExp) =>
    symbols.filter((line) => kinds.test(line)).map((line) => line.split(' ').at(-1));
  const harmless = /^(mem(cpy|move|set)|strcmp|(floor|fmin|fmax|fmod|sqrt|rint)f?|__cpu_model)$/;
  expect(namesOf(/ U /)).toContain('memset');
  expect(namesOf(/ U /).filter((name) => !harmless.test(name))).toEqual([]);
  expect(namesOf(/ [bBdDC] /)).toEqual([]);
});

test('two patches link into one program, by their prefixes', async () => {
  const [low, high] = await Promise.all([0.2, 0.8].map((value) => exportTo(scratch, knobPatch(value), 'c')));
  await execute(high, 'gcc -DPATCH_PREFIX=high -c patch.c -o high.o'.split(' '));
  await execute(low, ['gcc', '-DPATCH_PREFIX=low', 'patch.c', 'example.c', join(high, 'high.o'), '-lm']);
  expect(floatsOf((await execute(low, ['./a.out', '0.01', '48000'])).stdout)[0]).toBeCloseTo(0.1, 6);
  await expect(execute(low, ['./a.out', '1', '22050'])).rejects.toThrow('RATE is one of: 48000');
});

test("a stranger's title, labels and ids stay text", async () => {
  const folder = await exportTo(scratch, hostilePatch(), 'c', { title: HOSTILE });
  writeFileSync(
    join(folder, 'print.c'),
    `#include <stdio.h>\n#include "patch.h"\nint main(void) {
      printf("%s", patch_title);
      for (const patch_parameter *each = patch_parameters; each->id; each++) printf("|%s", each->id);
    }\n`,
  );
  await execute(folder, `gcc ${STRICT} patch.c print.c -lm`.split(' '));
  expect(String((await execute(folder, ['./a.out'])).stdout)).toBe([HOSTILE, ...HOSTILE_IDS].join('|'));
});
