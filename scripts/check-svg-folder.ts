// Opens every SVG file under a folder in the editor, in Chromium, and lists those that it gets wrong.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium, type JSHandle, type Page } from 'playwright';
import { DEFAULT_VIEWPORT } from '../graph/svg/shapes/length.ts';
import { decodeSvg } from '../graph/svg/text/encoding.ts';
import { filesIn } from '../src/cli/server/files-in.ts';
import type { Size } from '../src/editor/editor.ts';
import type { Inspection } from './editor-page/inspection.ts';
import { serveEditorPage } from './editor-page/serve.ts';
import { launchOptions } from './launch-options.ts';

const MAX_MISMATCH = 0.001;
const DRAG = { x: 24, y: 16 };

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { pictures: { type: 'string' }, known: { type: 'string', multiple: true, default: [] } },
});
const [folder = ''] = positionals;
if (positionals.length !== 1) {
  console.error('Usage: npm run check:svg -- FOLDER [--pictures FOLDER_FOR_MISMATCHES] [--known FILE]...');
  process.exit(2);
}

interface Outcome {
  readonly faults: string[];
  /** The checks that could not be made on this file. */
  readonly notes: string[];
}

/**
 * An image is laid out in whole pixels. At the canvas's size that shifts its shapes a little, and at a larger
 * one it hints its text differently. Viewport units and the root's clip are as the file means them only at
 * its natural size. So the canvas may match any of the three.
 */
async function comparePictures(
  page: Page,
  inspection: JSHandle<Inspection>,
  size: Size,
  [layout = 1, ...others]: readonly (number | 'natural')[] = [1, 32, 'natural'],
): Promise<{ share: number; screenshot: Buffer }> {
  await inspection.evaluate((it, value) => it.sizeReference(value), layout);
  const clip = { x: 0, y: 0, width: DEFAULT_VIEWPORT.width + size.width, height: size.height };
  const screenshot = await page.screenshot({ caret: 'initial', clip });
  const share = await inspection.evaluate((it, { png, width, height }) => it.compare(png, width, height), {
    png: screenshot.toString('base64'),
    ...size,
  });
  const next =
    share > MAX_MISMATCH && others.length > 0 && (await comparePictures(page, inspection, size, others));
  return next && next.share < share ? next : { share, screenshot };
}

async function check(page: Page, inspection: JSHandle<Inspection>, file: string): Promise<Outcome> {
  const { faults, notes }: Outcome = { faults: [], notes: [] };
  const bytes = await readFile(join(folder, file));
  const text = decodeSvg(bytes);
  const isUnchanged = async (): Promise<boolean> =>
    (await inspection.evaluate(({ editor }) => editor.text())) === text;

  const size = await inspection.evaluate((it, input) => it.open(input.text, input.base64), {
    text,
    base64: bytes.toString('base64'),
  });
  if (!(await isUnchanged())) faults.push('the text comes back changed');

  if (size) {
    const { share, screenshot } = await comparePictures(page, inspection, size);
    if (share > MAX_MISMATCH) {
      const withheld = await inspection.evaluate(({ editor }) =>
        editor.withheld.value.map(({ detail }) => detail).join(', '),
      );
      faults.push(
        `${(share * 100).toFixed(2)}% of the picture differs${withheld && ` (withheld: ${withheld})`}`,
      );
      if (values.pictures)
        await writeFile(join(values.pictures, `${file.replaceAll('/', '_')}.png`), screenshot);
    }
  } else notes.push('the browser has no picture of it');

  const grip = await inspection.evaluate((it) => it.findGrip());
  if (grip) {
    await page.mouse.move(grip.x, grip.y);
    await page.mouse.down();
    await page.mouse.move(grip.x + DRAG.x, grip.y + DRAG.y);
    await page.mouse.up();
    const fault = await inspection.evaluate((it, offset) => it.checkMove(offset), DRAG);
    if (fault) faults.push(`dragging: ${fault}`);
    await page.keyboard.press('ControlOrMeta+z');
  } else notes.push('it shows nothing to drag');
  const fault = await inspection.evaluate((it) => it.checkNudges());
  if (fault) faults.push(`nudging: ${fault}`);
  if (!(await isUnchanged())) faults.push('undo does not restore the text');
  return { faults, notes };
}

const files = filesIn(folder).filter((file) => /\.svg$/i.test(file));
const server = await serveEditorPage();
// Coloured edges on text depend on how a picture is composited, and not on what is in it.
const browser = await chromium.launch(launchOptions('--disable-lcd-text'));
const counts = { passed: 0, failed: 0, known: 0 };
try {
  const page = await browser.newPage({
    viewport: { width: 2 * DEFAULT_VIEWPORT.width, height: DEFAULT_VIEWPORT.height },
  });
  await page.goto(server.url);
  const inspection = await page.evaluateHandle(() => new window.Inspection());
  for (const file of files) {
    const { faults, notes } = await check(page, inspection, file).catch(
      (error: Error): Outcome => ({ faults: error.message.split('\n', 1), notes: [] }),
    );
    const isKnown = values.known.includes(file);
    if (faults.length > 0) counts[isKnown ? 'known' : 'failed']++;
    else counts.passed++;
    for (const fault of faults) console.log(`${isKnown ? 'known' : 'FAIL'} ${file}: ${fault}`);
    for (const note of notes) console.log(`note ${file}: ${note}`);
  }
} finally {
  await browser.close();
  await server.close();
}
console.log(
  `${counts.passed} passed, ${counts.failed} failed${counts.known ? `, ${counts.known} known to differ` : ''}`,
);
process.exitCode = counts.failed > 0 || files.length === 0 ? 1 : 0;
