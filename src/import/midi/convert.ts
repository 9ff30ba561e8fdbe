import { embedFile } from '../../../graph/files/embedded-files.ts';
import { readMidiFile } from '../../../graph/midi/read-events.ts';
import { type Piece, readPiece } from '../../../graph/midi/read-piece.ts';
import type { SongTiming } from '../../../graph/song/arrangement.ts';
import { overLimit, SONG_LIMITS } from '../../../graph/song/limits.ts';
import { markerNotation, metreNotation, tempoNotation } from '../../../graph/song/marks.ts';
import type { Control } from '../../../graph/song/note-words.ts';
import { metreMapOf, tempoMapOf } from '../../../graph/song/time.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import { SvgError } from '../../../graph/svg/errors.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { Draft } from '../draft.ts';
import type { ImportOptions } from '../importers.ts';
import { addPart } from './add-part.ts';
import { libraryBank } from './library-bank.ts';
import { loudPower } from './part-needs.ts';

export const MAX_TRACKS = 256;
const SPARE_SOUNDS = 128;
/** The RMS level to aim for. It leaves room for peaks, so that the limiter has little to do. */
const LOUD_PASSAGE_DB = -18.5;
/** The most that the song's own `tempo` can be. */
const FASTEST_KNOB = 1000;

/** Bank select, and the commands that reset and silence. The controls that have names are all played. */
const FOLLOWED_CONTROLLERS = /^cc(0|32|6|38|10[01]|12[013])$/;

/** Keeps the last change at each beat, and of those only the ones that change something. */
function changesIn<Change extends { readonly at: number }>(
  all: readonly Change[],
  initial: Change,
): Change[] {
  const settingOf = (change?: Change): string => JSON.stringify({ ...change, at: 0 });
  return [...new Map([initial, ...all].map((change) => [change.at, change])).values()].filter(
    (change, index, kept) => index === 0 || settingOf(change) !== settingOf(kept[index - 1]),
  );
}

function timingOf(piece: Piece): SongTiming {
  const tempos = changesIn(piece.tempos, { at: 0, tempo: 120 });
  const [{ count = 4, unit = 4 } = {}, ...metres] = changesIn(piece.metres, { at: 0, count: 4, unit: 4 });
  const tempo = Number(Math.min(tempos[0]?.tempo ?? 120, FASTEST_KNOB).toFixed(8));
  return {
    tempo,
    tempos: tempoNotation.write(tempos.slice(tempo < FASTEST_KNOB ? 1 : 0)),
    metre: `${count}/${unit}`,
    metres: metreNotation.write(metres),
  };
}

function refuseTooLarge({ parts, tempos, metres, markers }: Piece): void {
  const sizes = parts.map(({ notes, controls }) => notes.length + controls.length);
  const limits = [
    [parts.length, MAX_TRACKS, 'tracks'],
    [sizes.reduce((sum, size) => sum + size, 0), SONG_LIMITS.notes, 'notes and controller changes'],
    [sizes.reduce((most, size) => Math.max(most, size), 0), SONG_LIMITS.trackNotes, 'notes on a track'],
    [
      Math.max(tempos.length, metres.length, markers.length),
      SONG_LIMITS.items,
      'changes of tempo or metre, or markers',
    ],
  ] as const;
  for (const [count, limit, what] of limits)
    if (count > limit) throw new SvgError(`The MIDI file is refused: ${overLimit(limit, what)}.`);
}

function* remarksOn({ parts, leftOut }: Piece): Generator<string> {
  if (parts.length === 0) yield 'The file has no notes.';
  const counted = [...leftOut].map(
    ([what, count]) => `${count.toLocaleString('en-US')} ${what}${count > 1 ? 's' : ''}`,
  );
  if (counted.length > 0) yield `Left out: ${counted.join(', ')}.`;
  const used = new Set<Control>(
    parts.flatMap(({ controls }) => controls.filter(({ value }) => value > 0).map(({ control }) => control)),
  );
  const unheard = [...used]
    .filter((control) => control.startsWith('cc') && !FOLLOWED_CONTROLLERS.test(control))
    .map((control) => Number(control.slice(2)));
  if (unheard.length > 0)
    yield `Kept in the clips, but not played: controller ${unheard.sort((a, b) => a - b).join(', ')}.`;
}

/**
 * A song with a track for each channel of each track of the file, cabled to instruments and mixed.
 * @throws {SvgError} if the file has no header, or is over a limit.
 */
export async function convertMidi(
  bytes: Uint8Array,
  { warn, soundfont }: ImportOptions,
): Promise<SvgDocument> {
  const piece = readPiece(readMidiFile(bytes, warn));
  refuseTooLarge(piece);
  const bank = soundfont ? await (await import('./soundfont-bank.ts')).soundFontBank(soundfont) : libraryBank;
  for (const remark of remarksOn(piece)) warn(remark);

  const [draft, timing] = [new Draft(), timingOf(piece)];
  const band = {
    draft,
    bank,
    warn,
    tempos: tempoMapOf(timing),
    metres: metreMapOf(timing),
    spareSounds: SPARE_SOUNDS,
  };
  const settings = {
    ...timing,
    markers: markerNotation.write(piece.markers),
    length: piece.parts.length > 0 ? 0 : piece.end,
  };
  draft.add({
    id: 'song',
    type: 'song',
    params: Object.fromEntries(Object.entries(settings).filter(([, value]) => value)),
  });
  for (const [index, part] of piece.parts.entries())
    draft.connect(await addPart(part, `track-${index + 1}`, band), ['master']);

  // A file may have one quiet voice or sixty loud ones, so the gain follows from its notes. The limiter catches the rest.
  const power = loudPower(piece.parts, band.tempos, bank);
  const gain = power > 0 ? Math.round(clamp(LOUD_PASSAGE_DB - 10 * Math.log10(power), -24, 18)) : 0;
  draft.add({ id: 'master', type: 'limiter', label: 'Master', params: { gain } });
  draft.add({ id: 'out', type: 'output', params: {} });
  draft.connect(['master'], ['out']);

  const document = draft.finish(piece.title, piece.copyright);
  const file = bank.file?.();
  if (file) document.transact((transaction) => embedFile(file, document.root, transaction));
  return document;
}
