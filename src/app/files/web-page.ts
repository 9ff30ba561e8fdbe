import playerScript from 'virtual:player-script';
import { panelOf, titleOf } from '../../../graph/artwork/panel.ts';
import { toBase64 } from '../../../graph/files/base64.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';

/** The page can reach nothing outside itself. */
const POLICY = [
  "default-src 'none'",
  "script-src 'unsafe-inline' blob: data: 'wasm-unsafe-eval'",
  "style-src 'unsafe-inline'",
  ...['img', 'media', 'connect', 'worker'].map((kind) => `${kind}-src data: blob:`),
].join('; ');

const STYLE = `html { color-scheme: light dark; background: light-dark(#f4f2ed, #16171c); }
body { margin: 0; padding: 16px; }
ink-patch::part(picture) { max-height: calc(100dvh - 96px); }`;

const asText = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** In a script, these two would end its element or change how it is read. They occur only in its strings. */
const asScript = (code: string): string => code.replace(/<(?=\/script|!--)/gi, '\\x3C');

/** One HTML file that holds the player and a saved patch. It shows the panel alone, if the patch has one. */
export function webPage(fileText: string, { root }: SvgDocument, name: string): string {
  const title = asText(titleOf(root) ?? name);
  const source = `data:image/svg+xml;base64,${toBase64(new TextEncoder().encode(fileText))}`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}</style>
<main><ink-patch ${panelOf(root).length > 0 ? 'perform ' : ''}allow="microphone" alt="${title}" src="${source}"></ink-patch></main>
<script type="module">${asScript(playerScript)}</script>
</html>
`;
}
