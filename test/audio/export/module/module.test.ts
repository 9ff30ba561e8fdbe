import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { USUAL_RATES } from '../../../../audio/export/target.ts';
import { scratchFolder } from '../../../src/cli/run.ts';
import { testBehaviour } from '../behaviour.ts';
import { exportTo, importModule, playModule, RATE } from '../hosts.ts';
import { HOSTILE, HOSTILE_IDS, hostilePatch, knobPatch } from '../patches.ts';

const scratch = scratchFolder(afterAll);

testBehaviour(async (text, options) => {
  const folder = await exportTo(scratch, text, 'module', options);
  return (script, rate) => playModule(folder, script, rate);
});

test('first-tone, at all the usual rates, is under 15 KB gzipped and imports nothing', async () => {
  const text = readFileSync('public/patches/first-tone.svg', 'utf8');
  const code = readFileSync(
    join(await exportTo(scratch, text, 'module', { rates: USUAL_RATES }), 'index.mjs'),
  );
  expect(gzipSync(code).length).toBeLessThan(15_000);
  expect(String(code)).not.toMatch(/\b(import|require)\b\s*[({"'*]/);
});

test('a wrong call throws, and says what is wrong', async () => {
  const { create } = await importModule(await exportTo(scratch, knobPatch(), 'module'));
  await expect(create(22_050)).rejects.toThrow('exported for 48000 Hz, and not for 22050');
  const patch = await create(RATE);
  expect(() => patch.set('constructor', 1)).toThrow('no knob "constructor"');
  expect(() => patch.set('amount', Number.NaN)).toThrow('must be a number');
  expect(() => patch.noteOn(undefined)).toThrow('must be a number');
});

test("a stranger's title, labels and ids stay text", async () => {
  const folder = await exportTo(scratch, hostilePatch(), 'module', { title: HOSTILE });
  const { title, parameters } = await importModule(folder);
  expect(title).toBe(HOSTILE);
  expect(parameters.map(({ id }) => id)).toEqual(HOSTILE_IDS);
  expect(parameters[0].name).toContain('</script>');
  expect(readFileSync(join(folder, 'index.mjs'), 'utf8')).not.toContain('</script');
  const { sound } = await playModule(folder, [...HOSTILE_IDS.map((id) => ['set', id, 1]), ['process', 1]]);
  expect(sound[0]).toBeCloseTo(0.1 * HOSTILE_IDS.length, 6);
});
