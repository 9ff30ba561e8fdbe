import { afterAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../src/cli/run.ts';
import { buildHost, exportTo, leftOf, onsetsOf, playC, RATE } from '../hosts.ts';
import { signalOf } from '../patches.ts';

const scratch = scratchFolder(afterAll);
const BLOCK = 500;

/** A host that plays so many blocks from a beat on, and says before each where it is. */
const rolling = (blocks: number, tempo: number, beat: number, isPlaying = 1) =>
  Array.from({ length: blocks }, (_, block) => [
    ['transport', isPlaying, tempo, beat + (isPlaying * block * BLOCK * tempo) / 60 / RATE],
    ['process', BLOCK],
  ]).flat();

async function hostOf(text: string) {
  const folder = await exportTo(scratch, text, 'c');
  await buildHost(folder);
  return async (...script) => (await playC(folder, [['fix'], ...script.flat()])).sound.subarray(2 * 128);
}

describe.each(['clock', 'song'])('a %s', (type) => {
  let host: ReturnType<typeof hostOf>;
  const beats = async (...script) => {
    host ??= hostOf(signalOf({ time: [type, { tempo: 100 }] }, 'time.beat > out * 0.1'));
    return onsetsOf(await (await host)(...script));
  };

  test("takes the host's tempo and position, to the sample", async () => {
    expect(await beats(rolling(80, 240, 6.75))).toEqual([3000, 15_000, 27_000, 39_000]);
  });

  test('waits while the host is stopped, and jumps with it', async () => {
    const script = [
      rolling(10, 240, 0, 0),
      rolling(20, 240, 0),
      rolling(30, 240, 16),
      rolling(40, 240, 17.25, 0),
    ];
    expect(await beats(...script)).toEqual([5000, 15_000, 27_000]);
  });

  test('follows a change of tempo', async () => {
    expect(await beats(rolling(12, 240, 0), rolling(40, 480, 0.5))).toEqual([0, 9000, 15_000, 21_000]);
  });

  test('makes up a small gap with no extra pulse', async () => {
    const onsets = await beats(rolling(6, 240, 0), rolling(230, 240, 0.27));
    expect(onsets).toHaveLength(10);
    expect(Math.abs(onsets[9] - (9 - 0.02) * 12_000)).toBeLessThanOrEqual(2);
  });
});

test("a sequencer is at the step that the host's position gives", async () => {
  const nodes = { clock: ['clock', { step: '1/4' }], steps: ['sequencer', { patterns: 'A#4 B4 C5 C#5' }] };
  const play = await hostOf(signalOf(nodes, 'clock > steps', 'steps.pitch > out * 0.1'));
  const left = leftOf(await play(rolling(60, 240, 6)));
  expect([1000, 13_000, 25_000].map((at) => Math.round(10 * left[at]))).toEqual([3, 4, 1]);
});

test('a second clock keeps its ratio to the first', async () => {
  const nodes = { first: ['clock', { tempo: 60 }], second: ['clock', { tempo: 90 }] };
  const play = await hostOf(signalOf(nodes, 'first.bar > out * -1e-9', 'second.beat > out * 0.1'));
  expect(onsetsOf(await play(rolling(40, 240, 0)))).toEqual([0, 8000, 16_000]);
});
