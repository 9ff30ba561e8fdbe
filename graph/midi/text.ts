const LONGEST_TEXT = 400;

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, {
      stream: bytes.length === LONGEST_TEXT,
    });
  } catch {
    return undefined;
  }
}

/**
 * MIDI files do not say how their text is encoded. Western names have an accent here and there, and
 * Japanese and Russian ones are mostly bytes above 127, in ranges of their own.
 */
function guessText(bytes: Uint8Array): string {
  const raw = String.fromCharCode(...bytes);
  const japanese = /[\x81-\x9f][\x40-\xfc][\x81-\xfc]|[\xa6-\xdf]{3}|^[\x88-\x9f].$/.test(raw)
    ? strictly('shift_jis', bytes)
    : undefined;
  const isCyrillic = /[\xc0-\xff][\xe0-\xff]{2}/.test(raw) && !/[\x81-\x9f]/.test(raw);
  return (
    (!isCyrillic && japanese) || new TextDecoder(isCyrillic ? 'windows-1251' : 'windows-1252').decode(bytes)
  );
}

/** A name, on one line and with nothing that XML cannot hold. */
export function readText(data: ArrayLike<number>): string {
  const bytes = Uint8Array.from({ length: Math.min(data.length, LONGEST_TEXT) }, (_, at) => data[at] ?? 0);
  const text = strictly('utf-8', bytes) ?? guessText(bytes);
  return text.replace(/[\p{Cc}\uFFFE\uFFFF\s]+/gu, ' ').trim();
}
