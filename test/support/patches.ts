import { readFileSync } from 'node:fs';
import { AssetStore } from '../../graph/files/asset-store.ts';
import { embedInText } from '../../graph/files/embed-in-text.ts';

export const fixture = (path: string) => readFileSync(`test/fixtures/${path}`);

export const patchOf = (...body: string[]) =>
  `<svg xmlns="http://www.w3.org/2000/svg" data-inkpatch="1">\n${body.join('\n')}\n</svg>\n`;

export const node = (id: string, type: string, params: Record<string, string | number> = {}) =>
  `<g id="${id}" data-elementtype="node" data-nodetype="${type}"${Object.entries(params)
    .map(([name, value]) => ` data-param-${name}="${value}"`)
    .join('')}/>`;

export const cable = (from: string, to: string, port?: string, amount = 1) =>
  `<path data-elementtype="connector" data-from="${from}" data-to="${to}"${port ? ` data-to-port="${port}"` : ''} data-amount="${amount}"/>`;

/** A sine at 0.5, and whatever else is given. */
export const tonePatch = (frequency: number, ...more: string[]) =>
  patchOf(
    node('osc', 'oscillator', { frequency }),
    node('out', 'output', { level: 0.5 }),
    cable('osc', 'out'),
    ...more,
  );

/** Plays an embedded file round and round, at its own pitch and level. */
export async function samplePatch(content: Uint8Array | string, name: string, level = 1) {
  const assets = new AssetStore();
  const { id } = await assets.add(new File([content], name));
  return embedInText(
    patchOf(
      node('sampler', 'sampler', { file: id, mode: 'loop' }),
      node('out', 'output', { level }),
      cable('sampler', 'out'),
    ),
    assets,
  );
}
