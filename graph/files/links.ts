import { SvgError } from '../svg/errors.ts';
import { fromBase64, toBase64 } from './base64.ts';
import { gzip } from './gzip.ts';

/** Browsers take far more, but mail and chat programs cut long links. */
const MAX_LINK_LENGTH = 64_000;

// Ours is `#patch=`, and the Blazor.WebAudio playground's is `?code=`. Gzip in base64 starts with H4sI.
const PACKED = /^\s*(?:[a-z]+:\/\/\S*?)?(?:#patch=|[?&]code=(?=H4sI))([^&#]*)(?:[&#]\S*)?\s*$/;

/**
 * A link to the app at `address` that carries the whole document in its fragment.
 * @throws {RangeError} if the document is too big for a link.
 */
export async function makeShareLink(text: string, address: string): Promise<string> {
  const packed = new Uint8Array(await (await gzip(new Blob([text]))).arrayBuffer());
  const link = new URL(address);
  link.search = '';
  link.hash = 'patch=';
  const length = link.href.length + Math.ceil((packed.length * 4) / 3);
  if (length > MAX_LINK_LENGTH) {
    const [needed, limit] = [length, MAX_LINK_LENGTH].map((count) => count.toLocaleString('en'));
    throw new RangeError(
      `This patch is too big for a link: it needs ${needed} characters, and the limit is ${limit}. Save it and send the file.`,
    );
  }
  return link.href + toBase64(packed).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The same link, which opens in Perform. */
export const performLink = (link: string): string => `${link}&perform`;

export const isPerformLink = (link: string): boolean => /#.*&perform(&|$)/.test(link.trim());

export const isPatchLink = (text: string): boolean => PACKED.test(text);

/**
 * The compressed file that a share link or a playground link carries.
 * @throws {SvgError} if the link is damaged.
 */
export function fileInLink(link: string): Blob {
  const base64 = (PACKED.exec(link)?.[1] ?? '')
    .trim()
    .replace(/%2B|%20|[ -]/gi, '+')
    .replace(/%2F|_/gi, '/')
    .replace(/%3D|=/gi, '');
  const bytes = base64.startsWith('H4sI') ? fromBase64(base64) : undefined;
  if (!bytes) throw new SvgError('The link is damaged or cut short.');
  return new Blob([bytes]);
}
