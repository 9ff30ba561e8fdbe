import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { decodeSound } from '../../../audio/files/decode-sound.ts';
import { decodeWav } from '../../../audio/files/wav.ts';
import { parseCall } from '../../../src/cli/arguments.ts';
import { toneLevel } from '../../audio/files/tone-level.ts';
import { name, smf } from '../../support/midi-files.ts';
import { cable, fixture, node, patchOf, samplePatch, tonePatch } from '../../support/patches.ts';
import { CLI, run, scratchFolder } from './run.ts';

const folder = scratchFolder(afterAll);
const inkpatch = (line: string, input?: string) =>
  run(process.execPath, [CLI, ...line.split(' ')], folder, input);
const write = (name: string, content: string | Uint8Array) => writeFileSync(join(folder, name), content);
const read = (name: string) => readFileSync(join(folder, name));
const sound = (name: string) => decodeWav(new Uint8Array(read(name)).buffer) ?? expect.fail('not a WAV file');

write('tone.svg', tonePatch(440));
write(
  'faulty.svg',
  patchOf(node('a', 'theremin'), node('b', 'gain', { gain: '1,000' }), cable('b', 'nobody')),
);

describe('convert', () => {
  write('tune.mid', smf([[name('Tune'), [0, 0x90, 69, 100], [96, 0x80, 69, 0], [0, 0xff, 5, 1, 65]]]));

  test('makes a drawn patch of a MIDI file and a MIDI file of that, and says what it left out', async () => {
    expect(await inkpatch('convert tune.mid -o tune.svg')).toEqual({
      status: 0,
      stdout: '',
      stderr: 'tune.mid: warning: Left out: 1 lyric.\n',
    });
    expect(String(read('tune.svg'))).toMatch(/viewBox=.*<title>Tune<\/title>.*ink-body/s);
    expect((await inkpatch('convert tune.svg -o back.mid')).status).toBe(0);
    expect(read('back.mid').includes(Buffer.of(0, 0x90, 69, 100))).toBe(true);
  });

  test.each([
    ['convert tone.svg -o none.mid', 1, 'has no song'],
    ['convert tune.mid -o none.wav', 2, 'needs -o OUT.svg or -o OUT.mid'],
    [
      'convert tune.mid -o none.svg --soundfont tone.svg',
      1,
      '"tone.svg" cannot be used: it is not a SoundFont',
    ],
    ['render tone.svg -o none.mp3 --rate 96000', 2, 'MP3 takes a rate of'],
  ])('%s ends with status %i and no file', async (line, status, words) => {
    expect(await inkpatch(line)).toMatchObject({ status, stderr: expect.stringContaining(words) });
    expect(readdirSync(folder).filter((file) => file.startsWith('none'))).toEqual([]);
  });
});

describe('render', () => {
  test('writes FLAC by the extension, with the samples of the WAV file', async () => {
    await Promise.all(
      ['flac', 'wav'].map((kind) => inkpatch(`render tone.svg -o short.${kind} --seconds 0.1`)),
    );
    expect((await decodeSound(new Uint8Array(read('short.flac')).buffer, '')).channels).toEqual(
      sound('short.wav').channels,
    );
  });

  test('gives 16-bit stereo at 48 kHz, and says nothing', async () => {
    expect(await inkpatch('render tone.svg -o tone.wav --seconds 400ms')).toEqual({
      status: 0,
      stdout: '',
      stderr: '',
    });
    expect(read('tone.wav').length).toBe(44 + 0.4 * 48_000 * 2 * 2);
    for (const channel of sound('tone.wav').channels)
      expect(toneLevel(channel, 48_000, 440)).toBeCloseTo(0.5, 3);
  });

  test('takes a length, a rate and float samples, and plays an embedded sample from a compressed file', async () => {
    write('sample.svgz', gzipSync(await samplePatch(fixture('audio/tone.opus'), 'tone.opus')));
    expect((await inkpatch('render sample.svgz -o s.wav --seconds 0.5 --rate 44100 --bits 32')).stderr).toBe(
      '',
    );
    const { sampleRate, channels } = sound('s.wav');
    expect([sampleRate, channels[0].length, read('s.wav').readUInt16LE(20)]).toEqual([44_100, 22_050, 3]);
    expect(toneLevel(channels[0], sampleRate, 440)).toBeCloseTo(0.5, 1);
  });

  test('gives a song to its end, a range of it, and its stems', async () => {
    const tracks = ['a', 'b'].flatMap((id, index) => [
      node(id, 'track', { clips: `at ${2 * index}: C4:2` }),
      cable(id, 'out', 'in', 0.5).replace('/>', ' data-from-port="gate"/>'),
    ]);
    write('song.svg', patchOf(node('song', 'song'), node('out', 'output'), ...tracks));
    const options = 'render song.svg --rate 8000 --bits 32';
    expect((await inkpatch(`${options} -o song.wav --stems parts/all`)).stderr).toBe('');
    await inkpatch(`${options} -o part.wav --from 0:00.5 --until 1`);
    const outline = (name: string) => {
      const [left] = sound(name).channels;
      return [left.length, left[2000], left[12_000]];
    };
    // A hundredth of a second follows the last sound.
    expect(['song.wav', 'parts/all/a.wav', 'parts/all/b.wav', 'part.wav'].map(outline)).toEqual([
      [16_080, 0.5, 0.5],
      [16_080, 0.5, 0],
      [16_080, 0, 0.5],
      [4080, 0.5, undefined],
    ]);
    for (const wrong of ['--from 2', '--stems .'])
      expect((await inkpatch(`${options} -o a.wav ${wrong}`)).status).toBe(2);
    expect(existsSync(join(folder, 'a.wav'))).toBe(false);
  });

  test('leaves an earlier file alone when the patch has a fault', async () => {
    write('old.wav', 'earlier');
    const { status, stderr } = await inkpatch('render faulty.svg -o old.wav');
    expect([status, read('old.wav').toString()]).toEqual([1, 'earlier']);
    expect(stderr).toContain('faulty.svg:2:1: Node "a": unknown type "theremin"');
  });

  test('fails on a sample that cannot be decoded, and names it', async () => {
    const { status, stderr } = await inkpatch(
      'render - -o bad.wav --seconds 0.1',
      await samplePatch('text', 'notes.wav'),
    );
    expect([status, stderr]).toEqual([1, '-:2:1: Node "sampler": "notes.wav" cannot be decoded as audio.\n']);
    expect(readdirSync(folder).filter((name) => name.startsWith('bad'))).toEqual([]);
  });
});

describe('check', () => {
  test('is silent for a good patch', async () => {
    expect(await inkpatch('check tone.svg')).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test('lists the faults of each file by line and column', async () => {
    write('broken.svg', '<svg>\n  <g></svg>');
    write('newer.svg', '<svg data-inkpatch="2"/>');
    write('lost.svg', patchOf(node('s', 'sampler', { file: 'abc' })));
    const { status, stdout } = await inkpatch('check faulty.svg broken.svg newer.svg lost.svg');
    expect(status).toBe(1);
    expect(stdout.trim().split('\n')).toEqual(
      [
        /^faulty.svg:2:1: .*theremin/,
        /^faulty.svg:3:1: .*"1,000" is ambiguous/,
        /^faulty.svg:4:1: .*no node "nobody"/,
        /^broken.svg:2:6: Missing end tag/,
        /^newer.svg:1:1: .*format 2/,
        /^lost.svg:2:1: .*"abc" is missing/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('gives the same as JSON, and goes on past a file that is not there', async () => {
    const { status, stdout, stderr } = await inkpatch('check gone.svg faulty.svg --json');
    expect([status, stderr]).toEqual([2, 'inkpatch: Cannot read gone.svg: no such file or directory.\n']);
    expect(JSON.parse(stdout)[0]).toEqual({
      file: 'faulty.svg',
      line: 2,
      column: 1,
      message: 'Node "a": unknown type "theremin"',
    });
  });
});

test('nodes lists each type with its ports and parameters', async () => {
  const types = JSON.parse((await inkpatch('nodes --json')).stdout);
  expect(types).toContainEqual(expect.objectContaining({ type: 'gain', inputs: { in: 'audio' } }));
  expect((await inkpatch('nodes')).stdout).toMatch(/^source\n(.+\n)* {2}oscillator +\w/m);
});

describe('a wrong call', () => {
  test.each([
    ['render tone.svg', 'needs -o'],
    ['render tone.svg -o x.wav --bits 12', '16, 24 or 32'],
    ['render tone.svg -o x.wav --seconds 0', 'above 0'],
    ['render tone.svg -o no/x.wav', 'Cannot write no/x.wav'],
    ['render tone.svg -o tone.svg', 'the patch itself'],
    ['gone.svg', 'Cannot read gone.svg'],
    ['nodes --nodes gone.js', 'Cannot load nodes from gone.js'],
  ])('%s exits with 2 and no stack trace', async (line, words) => {
    const { status, stderr } = await inkpatch(line);
    expect([status, stderr.split('\n').length]).toEqual([2, 3]);
    expect(stderr).toContain(words);
    expect(existsSync(join(folder, 'x.wav'))).toBe(false);
  });

  test.each([
    ['check', 'needs a file'],
    ['rendr a.svg', 'no command "rendr"'],
    ['render a.svg b.svg', '"b.svg" is one argument too many'],
    ['check a.svg --port 1', '--port does not go with check'],
    ['nodes --nodes a.js --nodes b.js', '--nodes can be given only once.'],
    ['--loud', "Unknown option '--loud'."],
  ])('%s is explained', (line, words) => {
    expect(() => parseCall(line.split(' '))).toThrow(words);
  });
});
