import type { Page } from 'playwright/test';
import { folderAt, startSite } from '../../support/site.ts';

// The least that the manual asks of a page.
export const POLICY =
  "default-src 'none'; script-src 'self' blob: 'wasm-unsafe-eval'; img-src 'self'; connect-src 'self'";

export async function visitPage(page: Page, body: string, files = {}, policy = POLICY) {
  const head = `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">`;
  const html = `<!doctype html>${head}<script type="module" src="lib/player.js"></script>${body}`;
  const site = await startSite({ ...folderAt('lib/', 'dist/lib'), ...files, 'index.html': html });
  await page.goto(site.url);
  page.on('close', site.close);
  return site;
}
