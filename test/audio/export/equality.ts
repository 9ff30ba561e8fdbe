import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { scratchFolder } from '../../src/cli/run.ts';
import {
  buildHost,
  errorOf,
  exportTo,
  peakOf,
  playC,
  playModule,
  RATE,
  ragged,
  render,
  TOLERANCE,
} from './hosts.ts';

const CHORD = [60, 64, 67].map((note) => ['midi', 0x90, note, 100]);

/** Each patch in a folder, as a module and as C, against a render. */
export function testEquality(folder: string, seconds: number, compiler: string) {
  const scratch = scratchFolder(afterAll);
  const names = readdirSync(folder).filter((name) => name.endsWith('.svg'));
  test.concurrent.for(names)('%s', async (name) => {
    const source = readFileSync(`${folder}/${name}`, 'utf8');
    const isPlayed = source.includes('data-nodetype="keyboard"') && !source.includes('data-nodetype="song"');
    // The hosts play a saw into a microphone, where a render has silence.
    const text = source.replaceAll('data-nodetype="microphone"', 'data-nodetype="noise"');
    const script = [...(isPlayed ? CHORD : []), ...ragged(seconds * RATE)];
    const c = await exportTo(scratch, text, 'c');
    const built = buildHost(c, process.env.EXPORT_CC ?? compiler);
    const expected = await render(text, script);
    // Only a pad waits for a finger.
    if (!text.includes('data-nodetype="xy-pad"')) expect(peakOf(expected)).toBeGreaterThan(1e-3);
    const module = await playModule(await exportTo(scratch, text, 'module'), script);
    expect(errorOf(module.sound, expected), 'the module').toBeLessThan(TOLERANCE);
    await built;
    expect(errorOf((await playC(c, script)).sound, expected), 'the C').toBeLessThan(TOLERANCE);
  });
}
