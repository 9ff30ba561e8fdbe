import { SvgError } from '../errors.ts';

const DECLARED_ENCODING = /^(\uFEFF?\s*<\?xml[^>]*?encoding\s*=\s*["'])([\w.:-]+)/;

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  // Node 20 reads Windows-1252 as Latin-1, and so loses curly quotes and the euro sign, unless it is in
  // stream mode.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Reads bytes by their byte-order mark, else their declaration, else as UTF-8 or Windows-1252. */
export function decodeSvg(bytes: Uint8Array): string {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) throw new SvgError('The file is compressed: gunzip it first.');
  const declared = DECLARED_ENCODING.exec(decodeAs('latin1', bytes.subarray(0, 1024)))?.[2];
  // If the declaration could be read as ASCII, the file is not UTF-16, whatever the declaration says.
  const known = markedEncoding(bytes) ?? (/^utf/i.test(declared ?? 'utf') ? undefined : declared);
  try {
    return decodeAs(known ?? 'utf-8', bytes);
  } catch {
    if (known) throw new SvgError(`The file cannot be read in its encoding, ${known}. Save it as UTF-8.`);
    return decodeAs('windows-1252', bytes);
  }
}

/** Makes the declaration true for text that is about to be stored as UTF-8. */
export function declareUtf8(text: string): string {
  return text.replace(DECLARED_ENCODING, (whole, start: string, name: string) =>
    /^utf-8$/i.test(name) ? whole : `${start}UTF-8`,
  );
}
