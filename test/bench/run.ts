// npm run bench [-- SUITE [PART]]
import { availableParallelism, cpus, loadavg } from 'node:os';
import { audioSuite } from './audio/suite.ts';
import { canvasSuite } from './canvas/suite.ts';
import { drawingSuite } from './drawing/suite.ts';
import { exportsSuite } from './exports/suite.ts';
import { filesSuite } from './files/suite.ts';
import { noisecraftSuite } from './noisecraft/suite.ts';
import { songsSuite } from './songs/suite.ts';

const SUITES: Record<string, (part?: string) => Promise<void>> = {
  audio: audioSuite,
  canvas: canvasSuite,
  drawing: drawingSuite,
  exports: exportsSuite,
  files: filesSuite,
  noisecraft: noisecraftSuite,
  songs: songsSuite,
};

const [wanted, part] = process.argv.slice(2);
if (wanted && !Object.hasOwn(SUITES, wanted)) {
  console.error(`There is no suite "${wanted}". There are: ${Object.keys(SUITES).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, load average ${loadavg()[0].toFixed(1)}`);
for (const [name, suite] of Object.entries(SUITES)) if (name === (wanted ?? name)) await suite(part);
