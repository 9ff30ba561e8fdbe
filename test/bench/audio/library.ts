import { readdirSync, readFileSync } from 'node:fs';
import { check, medians, printTable } from '../harness.ts';
import { timePatch } from './time-patch.ts';

const SECONDS = 20;
/** Eight notes, struck again on every beat. For a kit, eight drums. */
const CHORD = 'C3+E3+G3+B3+D4+F4+A4+C5';
const DRUMS = 'C2+D2+F#2+A2+C#3+D#3+D#2+E5';

/** A file of the library, with other notes in place of its phrase, and eight voices. */
function playing(text: string, notes: string) {
  const clips = `at 0 for 64 loop 1: ${notes}:0.95;`;
  return text
    .replace(/data-param-clips="[^"]*"/, `data-param-clips="${clips}"`)
    .replace(/ data-param-voices="\d+"/, '');
}

export async function library(page) {
  // A page's first render also pays for loading and optimising the compiler.
  await timePatch(page, readFileSync('public/library/grand-piano.svg', 'utf8'), SECONDS);
  const rows = [];
  for (const name of readdirSync('public/library')) {
    const text = readFileSync(`public/library/${name}`, 'utf8');
    const patch = playing(text, text.includes('data-param-drums="true"') ? DRUMS : CHORD);
    const { speed } = await medians({
      async speed() {
        const { milliseconds, level } = await timePatch(page, patch, SECONDS);
        check(level > 0, `${name} is silent`);
        return (1000 * SECONDS) / milliseconds;
      },
    });
    rows.push([name.replace('.svg', ''), speed]);
  }
  rows.sort((a, b) => a[1] - b[1]);
  printTable(
    'Eight voices of each file of the library, reading and compiling included',
    ['file', 'times real time'],
    rows,
  );
}
