import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { microphone } from '../../../audio/nodes/source/microphone.ts';
import { AssetStore } from '../../../graph/files/asset-store.ts';
import { makeShareLink } from '../../../graph/files/links.ts';
import { openPatch } from '../../../graph/files/open-patch.ts';
import { readDocument, refuseNonPatch } from '../../../graph/files/read-document.ts';
import { parseSvg, SvgError, serializeSvg } from '../../../graph/svg/index.ts';

const text = readFileSync('test/fixtures/patches/swept-saw.svg', 'utf8');
const playground = readFileSync('test/fixtures/patches/playground.fragment.svg', 'utf8');
const read = async (source: Parameters<typeof readDocument>[0]) => serializeSvg(await readDocument(source));

describe('compressed input', () => {
  test('reads as the plain file does', async () => {
    expect(await read(gzipSync(text))).toBe(text);
  });

  test('is refused by name when it is cut short', async () => {
    await expect(read(gzipSync(text).subarray(0, 100))).rejects.toThrow('damaged or cut short');
  });

  test('is refused by its limit when it expands past 256 MB', async () => {
    const bomb = Buffer.concat(Array(400).fill(gzipSync(Buffer.alloc(10_000_000, ' '))));
    await expect(read(bomb)).rejects.toThrow('over the limit of 256 MB');
  });
});

describe('a share link', () => {
  test('carries the patch in its fragment, in characters that chat programs leave alone', async () => {
    const link = await makeShareLink(text, 'https://example.org/tools/ink/?x=1#old');
    expect(link).toMatch(/^https:\/\/example\.org\/tools\/ink\/#patch=[\w-]+$/);
    expect(await read(` ${link}\n`)).toBe(text);
  });

  test('says when the patch is too big, and when the link was cut', async () => {
    const big = `<svg><desc>${randomBytes(50_000).toString('base64')}</desc></svg>`;
    await expect(makeShareLink(big, 'https://example.org/')).rejects.toThrow(/too big for a link.*64,000/);
    const link = await makeShareLink(text, 'https://example.org/');
    await expect(read(link.slice(0, -40))).rejects.toThrow('cut short');
  });
});

describe('a playground patch', () => {
  test('keeps its types, values, places and cables', async () => {
    const document = await readDocument(playground);
    expect(document.byId('11aa22bb')?.attributes).toMatchObject({
      'data-nodetype': 'biquad-filter',
      'data-param-frequency': '800',
      'data-param-q': '3',
      transform: 'translate(360 40)',
    });
    expect(document.byId('77008811')?.attributes['data-nodetype']).toBe('output');
    expect(serializeSvg(document)).toContain(
      'data-from="0f9e8d7c" data-to="a1b2c3d4" data-to-port="frequency"',
    );
  });

  test.each(['data-Q', 'data-v'])('may write Q as %s', async (name) => {
    expect(await read(playground.replace('data-q', name))).toBe(await read(playground));
  });

  test('has a microphone with its settings', async () => {
    const settings = 'data-echo-cancellation="True" data-noise-suppression="False"';
    const fragment = `<rect data-elementtype="media-stream-audio-source" id="mic" ${settings}></rect>`;
    const { patch, faults } = await openPatch(fragment, [microphone]);
    expect(faults).toEqual([]);
    expect(patch.node('mic')?.params).toMatchObject({
      'echo-cancellation': true,
      'noise-suppression': false,
    });
  });

  test('comes from a link, however its base64 was escaped', async () => {
    const code = gzipSync(playground).toString('base64');
    expect(code).toContain('+');
    for (const written of [code, encodeURIComponent(code), code.replaceAll('+', ' ')]) {
      expect(await read(`https://example.org/Playground?code=${written}`)).toBe(await read(playground));
    }
  });
});

test('a file with no patch in it says why', () => {
  const refusal = (markup: string) => () => refuseNonPatch(parseSvg(markup));
  expect(refusal('<svg><g class="ink-node"><rect/></g></svg>')).toThrow('removed its data-* attributes');
  expect(refusal('<svg><rect/></svg>')).toThrow('not a patch');
  expect(refusal(text)).not.toThrow();
});

test('damaged files and links give a document or an SvgError, and nothing else', async () => {
  const embedded = text.replace(
    '</svg>',
    '<f data-elementtype="file" data-file="x" data-piece="1" data-pieces="1">YWJj</f><image href="data:image/png;base64,YWJj"/></svg>',
  );
  const link = await makeShareLink(text, 'https://example.org/');
  const samples = [embedded, playground, gzipSync(text), link].map((sample) => Buffer.from(sample));
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fc.constantFrom(...samples), damage, async (sample, changes) => {
    const bytes = Buffer.from(sample);
    for (const [at, value] of changes) bytes[at % bytes.length] = value;
    try {
      new AssetStore().lift(await readDocument(sample === samples[3] ? bytes.toString() : bytes));
    } catch (error) {
      expect(error).toBeInstanceOf(SvgError);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
