import { createHash, randomBytes } from 'node:crypto';
import { optimize } from 'svgo';
import { describe, expect, test } from 'vitest';
import { AssetStore } from '../../../graph/files/asset-store.ts';
import { embedInText } from '../../../graph/files/embed-in-text.ts';
import { pictureHref } from '../../../graph/files/embedded-pictures.ts';
import { parseSvg, serializeSvg } from '../../../graph/svg/index.ts';

const sampler = (id: string, file: string) =>
  `  <g id="${id}" data-elementtype="node" data-nodetype="sampler" data-param-file="${file}"><rect width="9" height="9"/></g>\n`;
const patch = (body: string) => `<svg xmlns="http://www.w3.org/2000/svg" data-inkpatch="1">\n${body}</svg>\n`;
const bytesOf = async (blob?: Blob) => Buffer.from((await blob?.arrayBuffer()) ?? new ArrayBuffer(0));

function reopen(text: string, assets = new AssetStore()) {
  const document = parseSvg(text);
  assets.lift(document);
  return { assets, document, lean: serializeSvg(document) };
}

async function savedWith(content: Buffer, name = 'kick.wav') {
  const assets = new AssetStore();
  const { id } = await assets.add(new File([content], name, { type: 'audio/wav' }));
  const lean = patch(sampler('a', id) + sampler('b', id));
  return { id, lean, saved: embedInText(lean, assets) };
}

describe('an embedded file', () => {
  test('is named by its content, and stored once', async () => {
    const assets = new AssetStore();
    const first = await assets.add(new File(['abc'], 'one.wav'));
    expect(first.id).toBe(createHash('sha256').update('abc').digest('hex').slice(0, 20));
    expect(await assets.add(new File(['abc'], 'two.wav'))).toBe(first);
    expect(
      embedInText(patch(sampler('a', first.id) + sampler('b', first.id)), assets).match(/YWJj/g),
    ).toHaveLength(1);
  });

  test('is saved in pieces of 1 MB, and comes back whole from a lean document', async () => {
    const content = randomBytes(2_000_000);
    const { id, lean, saved } = await savedWith(content, 'Tön <1> & "2".WAV');
    expect(saved.match(/<inkpatch:file /g)).toHaveLength(3);
    const opened = reopen(saved);
    expect(opened.lean).toBe(lean);
    expect(opened.assets.get(id)).toMatchObject({ name: 'Tön <1> & "2".WAV', blob: { type: 'audio/wav' } });
    expect((await bytesOf(opened.assets.get(id)?.blob)).equals(content)).toBe(true);
    expect(embedInText(opened.lean, opened.assets) === saved).toBe(true);
  });

  test('survives default SVGO, even where its pieces are alike', async () => {
    const silence = Buffer.alloc(3 * 2 ** 19);
    const { id, saved } = await savedWith(silence);
    const { assets } = reopen(optimize(saved, { multipass: true }).data);
    expect((await bytesOf(assets.get(id)?.blob)).equals(silence)).toBe(true);
  });

  test('is left out of the saved file, and can be freed, once nothing names it', async () => {
    const { id, saved } = await savedWith(Buffer.from('abc'));
    const { assets, document } = reopen(saved);
    assets.keepOnly(document);
    expect(assets.get(id)).toBeDefined();
    expect(embedInText(patch(''), assets)).toBe(patch(''));
    assets.keepOnly(parseSvg(patch('')));
    expect(assets.get(id)).toBeUndefined();
  });

  test('stays in the document if a piece is missing or damaged', async () => {
    const { id, saved } = await savedWith(randomBytes(1_000_000));
    for (const damaged of [
      saved.replace('data-piece="2"', 'data-piece="7"'),
      saved.replace('</inkpatch', '*$&'),
    ]) {
      const { assets, lean } = reopen(damaged);
      expect(assets.get(id)).toBeUndefined();
      expect(lean === damaged).toBe(true);
    }
  });

  test("cannot take the place of another patch's by stating its id", async () => {
    const assets = new AssetStore();
    const mine = await assets.add(new File(['mine'], 'mine.wav'));
    const forged = `<file data-elementtype="file" data-file="${mine.id}">${btoa('theirs')}</file>`;
    const theirs = reopen(patch(sampler('a', mine.id) + forged), assets).document.byId('a');
    expect(await assets.get(mine.id)?.blob.text()).toBe('mine');
    expect(await assets.get(theirs?.attributes['data-param-file'] ?? '')?.blob.text()).toBe('theirs');
  });

  test('reports progress as it is read, and can be cancelled', async () => {
    const assets = new AssetStore();
    const file = new File([Buffer.alloc(3 * 2 ** 20)], 'long.wav');
    const cancel = new AbortController();
    const steps: number[] = [];
    const onProgress = (done: number) => steps.push(done) === 2 && cancel.abort();
    await expect(assets.add(file, { signal: cancel.signal, onProgress })).rejects.toThrow(/abort/);
    expect(steps).toEqual([0.25, 0.5]);
  });
});

describe('an embedded picture', () => {
  const image = (href: string, width: number) =>
    `  <image href="${href}" width="${width}" height="${width / 2}"/>\n`;

  test('is a data URL in the file and an id in memory', () => {
    const saved = patch(image('data:image/png;base64,YWJj', 10));
    const { assets, lean } = reopen(saved);
    expect(lean).toBe(patch(image('inkpatch:ba7816bf8f01cfea4141', 10)));
    expect(embedInText(lean, assets)).toBe(saved);
  });

  test('is written once, however often it is shown', async () => {
    const assets = new AssetStore();
    const href = pictureHref((await assets.add(new Blob(['abc'], { type: 'image/png' }))).id);
    const lean = patch(image(href, 10) + image(href, 20));
    const saved = embedInText(lean, assets);
    expect(saved.match(/YWJj/g)).toHaveLength(1);
    expect(reopen(saved).lean).toBe(lean);
  });
});
