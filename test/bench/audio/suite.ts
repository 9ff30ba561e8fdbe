import { readFileSync } from 'node:fs';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { sketch } from '../../../audio/testing/sketch.ts';
import { decibels } from '../../../audio/testing/take.ts';
import { AssetStore } from '../../../graph/files/asset-store.ts';
import { embedInText } from '../../../graph/files/embed-in-text.ts';
import { check, inTurns, median, medianRatio, medians, printTable, withPages } from '../harness.ts';
import { examples, live } from './against-release.ts';
import { library } from './library.ts';
import { findPureData, timePureData } from './pure-data.ts';
import { memory, voices } from './scaling.ts';
import { timePatch } from './time-patch.ts';
import { expectedLevel, modularChains, RATE, webAudioChains } from './voices.ts';

/** The browser's saw is 1.4 dB softer than an ideal one, and Pure Data's filter has another shape. */
const LEVEL_TOLERANCE_DB = 3;

async function peers(page) {
  const expected = expectedLevel();
  const speed = (name, seconds, time) => async () => {
    const { milliseconds, level } = await time(seconds);
    const error = decibels(level / expected);
    check(Math.abs(error) < LEVEL_TOLERANCE_DB, `${name} is ${error.toFixed(1)} dB off the expected level`);
    return (1000 * seconds) / milliseconds;
  };
  const ours = (name, text, seconds) => speed(name, seconds, () => timePatch(page, text, seconds));
  const pd = findPureData();
  // In this order, each runs close to its peer.
  const { poly, mono, webAudio, handWired, pureData } = await inTurns({
    pureData: pd ? speed('Pure Data', 60, (seconds) => timePureData(pd, seconds)) : () => Number.NaN,
    poly: ours('the patch of 128 voices', readFileSync('test/fixtures/patches/voices-128.svg', 'utf8'), 60),
    mono: ours('the patch of mono chains', modularChains(), 60),
    handWired: speed('the hand-wired graph', 10, (seconds) =>
      page.evaluate((length) => window.timeHandWired(length), seconds),
    ),
    webAudio: ours('the patch of Web Audio chains', webAudioChains(), 10),
  });

  const browser = "the browser's nodes, hand-wired";
  const row = (work, speeds, peer, peerSpeeds) => [
    work,
    median(speeds),
    peer,
    median(peerSpeeds),
    medianRatio(speeds, peerSpeeds),
  ];
  printTable(
    '128 swept voices at 48 kHz, in times real time, reading and compiling included',
    ['work', 'Inkpatch', 'peer', 'peer speed', 'ratio'],
    [
      row('one polyphonic chain', poly, browser, handWired),
      row('one polyphonic chain', poly, pd ? 'Pure Data' : 'Pure Data (not installed)', pureData),
      row('128 mono chains', mono, browser, handWired),
      row('128 chains of Web Audio nodes', webAudio, browser, handWired),
    ],
  );
}

const DRIVERS = {
  audio: 'vco',
  control: ['lfo', { frequency: 3 }],
  pitch: ['lfo', { wave: 'random', frequency: 4 }],
  gate: ['lfo', { wave: 'square', frequency: 4 }],
};

/** The drivers alone, or with a node that has one at each input and all of whose outputs are heard. */
async function driven(type?) {
  const assets = new AssetStore();
  const sound = new File([readFileSync('test/fixtures/audio/float32.wav')], 'tone.wav');
  const params = type?.params.file?.file === 'audio' ? { file: (await assets.add(sound)).id } : {};
  const cables = [
    ...Object.keys(DRIVERS).map((id) => `${id} > out * 0.1`),
    ...Object.entries(type?.inputs ?? {}).map(([port, signal]) => `${signal} > node.${port}`),
    ...Object.keys(type?.outputs ?? {}).map((port) => `node.${port} > out * 0.1`),
  ];
  return embedInText(
    sketch({ nodes: { ...DRIVERS, ...(type && { node: [type.type, params] }) }, cables }),
    assets,
  );
}

/** One node, as copies would be packed into lanes. A render has no displays, and `soundfont` and `tuning` have no file. */
async function nodeTypes(page) {
  const seconds = 30;
  const measure = (type?) => async () => {
    const { milliseconds, level } = await timePatch(page, await driven(type), seconds);
    check(level > 0, `the patch with ${type?.type} is silent`);
    return milliseconds;
  };
  await measure()();
  const rows = [];
  for (const type of builtInNodes.filter(({ outputs, role }) => Object.keys(outputs).length > 0 && !role)) {
    const { alone, together } = await medians({ alone: measure(), together: measure(type) });
    const share = Math.max(0, together - alone) / (1000 * seconds);
    rows.push([`\`${type.type}\``, Math.round((1e9 * share) / RATE), Number((100 * share).toFixed(2))]);
  }
  rows.sort((a, b) => b[1] - a[1]);
  printTable('One voice at its defaults, with its cables', ['type', 'ns a sample', '% of a core'], rows);
}

const PARTS = { peers, examples, live, voices, memory, library, types: nodeTypes };

export const audioSuite = (wanted?: string) =>
  withPages('test/bench/audio', ['index.html'], async (browser, url) => {
    check(!wanted || wanted in PARTS, `"${wanted}" is not one of ${Object.keys(PARTS).join(', ')}`);
    for (const [name, part] of Object.entries(PARTS)) {
      if (name !== (wanted ?? name)) continue;
      const page = await browser.newPage();
      await page.goto(url);
      await part(page);
      await page.close();
    }
  });
