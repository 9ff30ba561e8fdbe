const ESCAPE = /\\(?:([\da-f]{1,6})(?:\r\n|[ \t\n\r\f])?|(.))/gis;

/** Spells out escaped letters, as in `u\72l(`. Other escapes get their closing space, so none can merge. */
function plainLetters(css: string): string {
  return css.replace(ESCAPE, (whole, hex: string | undefined, other = '') => {
    const character = hex ? String.fromCharCode(Math.min(Number.parseInt(hex, 16), 0x80)) : other;
    if (/[a-z]/i.test(character)) return character;
    return hex ? `\\${hex} ` : whole;
  });
}

const OUTSIDE_URL =
  /((?<!\\)@namespace[ \w-]{0,80})?(url\((?![ \t\n\r]*["']?(?:#|data:))[ \t\n\r\f]*["']?)(?=([^"')]{0,200}))/gi;
// `image-set` is matched by its end, since its hyphen may be escaped.
const OTHER_FETCH = /(?:set|image|src)(?=\()|(?<=@)import/gi;

/**
 * Rewrites CSS so that it can fetch nothing, and lists what it would have fetched. It does not tell
 * strings and comments from code, so no disagreement with a browser about those can let a URL through.
 */
export function withoutFetches(css: string): { css: string; addresses: string[] } {
  const addresses: string[] = [];
  if (!/[(@]/.test(css)) return { css, addresses };
  const safe = plainLetters(css)
    .replace(OUTSIDE_URL, (whole, namespace: string | undefined, start: string, address: string) => {
      if (namespace) return whole;
      addresses.push(address.trim());
      return `${start}#withheld-`;
    })
    .replace(OTHER_FETCH, (name: string, at: number, text: string) => {
      if (name.toLowerCase() === 'set' && /[a-z]/i.test(text.charAt(at - 1))) return name;
      addresses.push(/["']([^"']*)/.exec(text.slice(at, at + 200))?.[1] ?? name);
      return 'withheld';
    });
  return { css: addresses.length > 0 ? safe : css, addresses };
}

export const ROOT_MARK = 'data-ink-root';
export const STAGE_MARK = 'data-ink-stage';

const SELECTOR_LIST = /(?<=^|[{};])[^{};]+\{/g;
const MATCHES_STAGE = /(?<=^|[\s,(])(?:svg|\*)(?=[\s>:])/g;

/** On the canvas the file's root is not the page's, and the elements around it are not the file's to select. */
export const withOwnRoot = (css: string): string =>
  css
    .replace(SELECTOR_LIST, (list) => list.replace(MATCHES_STAGE, `$&:where(:not([${STAGE_MARK}]))`))
    .replace(/:root\b/gi, `[${ROOT_MARK}]`)
    .replace(/:host\b/gi, ':not(*)$&');
