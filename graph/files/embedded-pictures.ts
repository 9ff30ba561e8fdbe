import { groupBy } from '../../common/collections.ts';
import type { Transaction } from '../svg/transaction.ts';
import {
  type AttributeValues,
  childElements,
  createElement,
  localName,
  type SvgElement,
  walk,
} from '../svg/tree.ts';
import { type Asset, decodeAsset } from './asset.ts';

const SCHEME = 'inkpatch:';
const DATA_URL = /^data:(image\/[\w.+-]+);base64,/;

/** What an `<image>` holds in place of its data while the patch is open. */
export const pictureHref = (id: string): string => SCHEME + id;

export const pictureIdIn = (href: string): string | undefined =>
  href.startsWith(SCHEME) ? href.slice(SCHEME.length) : undefined;

/** Inkscape 1.2 reads only this older form of `href`. */
const linkTo = (href: string): AttributeValues => ({
  'xmlns:xlink': 'http://www.w3.org/1999/xlink',
  'xlink:href': href,
});

const hrefName = ({ attributes }: SvgElement): string =>
  Object.keys(attributes).find((name) => /(^|:)href$/.test(name)) ?? 'href';

const hrefOf = (element: SvgElement): string => element.attributes[hrefName(element)] ?? '';

function named(top: SvgElement, name: string): SvgElement[] {
  const found: SvgElement[] = [];
  walk(top, (element) => {
    if (localName(element) === name) found.push(element);
  });
  return found;
}

export const pictureIds = (top: SvgElement): string[] =>
  named(top, 'image').flatMap((image) => pictureIdIn(hrefOf(image)) ?? []);

function recast(element: SvgElement, name: string, values: AttributeValues, transaction: Transaction): void {
  const { parent, attributes } = element;
  if (!parent) return;
  const replacement = createElement(name, { ...attributes, ...values });
  transaction.insert(parent, replacement, element);
  for (const child of childElements(element)) transaction.insert(replacement, child);
  transaction.remove(element);
}

export function liftPictures(top: SvgElement, transaction: Transaction): Asset[] {
  const assets = named(top, 'image').flatMap((image) => {
    const href = hrefOf(image);
    const [start, type] = DATA_URL.exec(href) ?? [];
    const asset = start && type && decodeAsset([href.slice(start.length)], 'picture', type);
    if (!asset) return [];
    transaction.set(image, { [hrefName(image)]: pictureHref(asset.id) });
    return [asset];
  });

  const uses = groupBy(named(top, 'use'), hrefOf);
  for (const symbol of named(top, 'symbol')) {
    const [image] = childElements(symbol);
    if (symbol.attributes['data-elementtype'] !== 'picture' || !image) continue;
    const { preserveAspectRatio } = image.attributes;
    for (const use of uses.get(`#${symbol.attributes.id}`) ?? []) {
      recast(use, 'image', { [hrefName(use)]: hrefOf(image), preserveAspectRatio }, transaction);
    }
    const { parent } = symbol;
    transaction.remove(
      parent && localName(parent) === 'defs' && parent.children.length === 1 ? parent : symbol,
    );
  }
  return assets;
}

/**
 * Pictures become data URLs, which any viewer shows. One that is shown twice in the same proportions is
 * written once, as a symbol. Viewers disagree on a symbol that adapts to other proportions.
 */
export function embedPictures(
  root: SvgElement,
  transaction: Transaction,
  find: (id: string) => Asset | undefined,
  makeId: (stem: string) => string,
): void {
  const likeness = (image: SvgElement): string | SvgElement => {
    const { width, height, preserveAspectRatio } = image.attributes;
    const proportions = Number(width) / Number(height);
    return proportions ? `${hrefOf(image)} ${proportions.toPrecision(3)} ${preserveAspectRatio}` : image;
  };
  for (const images of groupBy(named(root, 'image'), likeness).values()) {
    const [first] = images;
    const asset = first && find(pictureIdIn(hrefOf(first)) ?? '');
    if (!asset) continue;
    const href = `data:${asset.blob.type};base64,${asset.pieces.join('')}`;
    if (images.length === 1) {
      transaction.set(first, { [hrefName(first)]: href });
      continue;
    }
    const id = makeId(`picture-${asset.id}`);
    const { width, height, preserveAspectRatio } = first.attributes;
    const symbol = createElement(
      'symbol',
      { id, 'data-elementtype': 'picture', viewBox: `0 0 ${width} ${height}` },
      [createElement('image', { width, height, preserveAspectRatio, ...linkTo(href) })],
    );
    transaction.insert(root, createElement('defs', {}, [symbol]));
    for (const image of images) {
      recast(image, 'use', { [hrefName(image)]: `#${id}`, preserveAspectRatio: undefined }, transaction);
    }
  }
}
