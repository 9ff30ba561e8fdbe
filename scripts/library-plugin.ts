import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import {
  isConnectorElement,
  isContentsElement,
  isNodeElement,
  isPatchElement,
  PARAM,
} from '../graph/format.ts';
import { parseSvg } from '../graph/svg/parse.ts';
import { serializeSvg } from '../graph/svg/serialize.ts';
import { childElements, type SvgElement, textContent, walk } from '../graph/svg/tree.ts';

const LIBRARY = 'virtual:library';
const FOLDER = new URL('../public/library/', import.meta.url);

const pathOf = (id: string): string => fileURLToPath(new URL(`${id}.svg`, FOLDER));
const listIn = (text = ''): string[] => text.split(',').flatMap((item) => item.trim() || []);

function elementsIn(root: SvgElement): SvgElement[] {
  const elements: SvgElement[] = [];
  walk(root, (element) => {
    elements.push(element);
  });
  return elements;
}

function describe(id: string) {
  const { root } = parseSvg(readFileSync(pathOf(id)));
  const textOf = (name: string): string =>
    childElements(root)
      .filter((element) => element.name === name)
      .map(textContent)[0] ?? '';
  return {
    id,
    name: textOf('title'),
    description: textOf('desc'),
    group: root.attributes['data-group'] ?? '',
    role: root.attributes['data-role'] ?? 'instrument',
    keywords: listIn(root.attributes['data-keywords']),
    // A file counts programs from 1, as the General MIDI list does.
    programs: listIn(root.attributes['data-programs']).map((number) => Number(number) - 1),
    inputs: elementsIn(root)
      .filter(({ attributes }) => attributes['data-nodetype'] === 'inlet')
      .map(({ attributes }) => attributes[`${PARAM}name`] ?? 'in'),
  };
}

/** The pictures are most of a file, and whatever opens it draws them again. */
function withoutPictures(id: string): string {
  const document = parseSvg(readFileSync(pathOf(id)));
  const elements = elementsIn(document.root);
  const pictures = [
    ...childElements(document.root).filter(({ name }) => name === 'style'),
    ...elements
      .filter(isNodeElement)
      .flatMap((node) =>
        childElements(node).filter((child) => !isPatchElement(child) && !isContentsElement(child)),
      ),
  ];
  document.transact((transaction) => {
    for (const picture of pictures) transaction.remove(picture);
    for (const cable of elements.filter(isConnectorElement))
      transaction.set(cable, { d: undefined, class: undefined });
  });
  return serializeSvg(document);
}

/**
 * Makes public/library into modules: a catalogue, and one for each patch. As modules they load in the same way
 * in the app, in a bundler's build and in Node.
 */
export function libraryFiles(): Plugin {
  return {
    name: 'inkpatch:library-files',
    resolveId: (id) => (id.startsWith(LIBRARY) ? `\0${id}` : undefined),
    load(module) {
      if (!module.startsWith(`\0${LIBRARY}`)) return undefined;
      const [, id] = module.split('/');
      if (id) return `export default ${JSON.stringify(withoutPictures(id))};`;
      const entries = readdirSync(FOLDER)
        .filter((file) => file.endsWith('.svg'))
        .map((file) => describe(basename(file, '.svg')))
        .sort((a, b) => a.group.localeCompare(b.group, 'en') || a.name.localeCompare(b.name, 'en'))
        .map((file) => {
          const read = `async () => (await import(${JSON.stringify(`${LIBRARY}/${file.id}`)})).default`;
          return `{ ...${JSON.stringify(file)}, read: ${read} }`;
        });
      return `export const files = [${entries.join(',\n')}];`;
    },
  };
}
