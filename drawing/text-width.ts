// Faces are laid out with no DOM, so widths are estimated from the proportions of Helvetica and its twins.
export const FONT_FAMILY = "Helvetica, Arial, 'Liberation Sans', sans-serif";

function emWidth(character: string): number {
  if (/[iljI.,:;|!' ]/.test(character)) return 0.28;
  if (/[ftr()[\]/*-]/.test(character)) return 0.36;
  if (/[mwMW@%…]/.test(character)) return 0.9;
  if (/[A-Z&]/.test(character)) return 0.72;
  return character > '\u2000' ? 1.1 : 0.57;
}

export function textWidth(text: string, size: number): number {
  let width = 0;
  for (const character of text) width += emWidth(character);
  return width * size;
}

/** One line that fits in `room`, with an ellipsis if it was cut. */
export function fitText(text: string, size: number, room: number): string {
  const characters = [...text.slice(0, 200).replace(/\s+/g, ' ').trim()];
  if (textWidth(characters.join(''), size) <= room) return characters.join('');
  let width = textWidth('…', size);
  const end = characters.findIndex((character) => {
    width += textWidth(character, size);
    return width > room;
  });
  return `${characters.slice(0, end).join('').trimEnd()}…`;
}

export function wrapText(text: string, size: number, room: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= room) lines[lines.length - 1] = longer;
    else lines.push(fitText(word, size, room));
  }
  return lines;
}
