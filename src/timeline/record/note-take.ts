import { type Clip, clipNotation, newClip } from '../../../graph/song/clips.ts';
import { tidyBeats } from '../../../graph/song/notation.ts';
import { type ControlChange, controlOf, type Note } from '../../../graph/song/note-words.ts';
import { barAt, startOfBar } from '../../../graph/song/time.ts';
import { writeStrips } from '../edits/items.ts';
import { isOfKind } from '../strips.ts';
import type { Timeline } from '../timeline.ts';

const [NOTE_OFF, NOTE_ON, CONTROL_CHANGE, CHANNEL_PRESSURE, PITCH_BEND] = [0x80, 0x90, 0xb0, 0xd0, 0xe0];
/** From here on, controller numbers are commands such as "all notes off". */
const FIRST_MODE_MESSAGE = 120;
/** A note that is this little ahead of a take's start, or of the loop's, was meant for it. In beats. */
const EARLY = 1 / 8;
const SHORTEST = 1 / 32;

/**
 * Notes as they are played, in one clip that grows. Each time round a loop adds to it. It is written to the
 * document as it goes, so it is heard on the next pass, and autosave has it if the tab dies.
 */
export class NoteTake {
  readonly #timeline: Timeline;
  readonly #laneId: string;
  readonly #start: number;
  /** In beats of the song. */
  readonly #notes: Note[] = [];
  readonly #controls: ControlChange[] = [];
  readonly #held = new Map<string, Omit<Note, 'length'>>();
  /** The clip's text as it was last written, by which it is found again. */
  #written: string | undefined;
  #lastBeat: number;

  constructor(timeline: Timeline, laneId: string, start: number) {
    this.#timeline = timeline;
    this.#laneId = laneId;
    this.#start = this.#lastBeat = start;
  }

  /** `beat` is the one that was being heard, so that the output's latency does not make the take late. */
  hear([status = 0, first = 0, second = 0]: readonly number[], beat: number): void {
    this.#follow(beat);
    const [kind, name] = [status & 0xf0, `${status & 0x0f} ${first}`];
    const isCountingIn = beat < this.#start && this.#lastBeat === this.#start && this.#notes.length === 0;
    const at = isCountingIn ? this.#start : Math.round(beat * 960) / 960;
    if (kind === NOTE_ON || kind === NOTE_OFF) this.#release(name, at);
    if (kind === NOTE_ON && second > 0) this.#held.set(name, { at, key: first, velocity: second });
    if (kind === PITCH_BEND) this.#controls.push({ at, control: 'bend', value: second * 128 + first - 8192 });
    if (kind === CHANNEL_PRESSURE) this.#controls.push({ at, control: 'pressure', value: first });
    if (kind === CONTROL_CHANGE && first < FIRST_MODE_MESSAGE)
      this.#controls.push({ at, control: controlOf(first), value: second });
  }

  /** Puts all so far into the document. */
  write(beat: number): void {
    this.#follow(beat);
    const lane = this.#timeline.laneOf(this.#laneId);
    const notes = [
      ...this.#notes,
      ...[...this.#held.values()].flatMap((note) => endedAt(note, this.#lastBeat)),
    ];
    if (!isOfKind(lane, 'clip') || notes.length + this.#controls.length === 0) return;
    const clip = this.#clipOf(notes);
    const [before, text] = [this.#written, clipNotation.write([clip])];
    if (text === before) return;
    const others = lane.items.filter((other) => clipNotation.write([other]) !== before);
    writeStrips(this.#timeline, [[lane, [...others, clip]]], 'take');
    this.#written = text;
  }

  #clipOf(notes: readonly Note[]): Clip {
    const { metres } = this.#timeline.arrangement.peek();
    const all = [...notes, ...this.#controls];
    const at = startOfBar(
      metres,
      barAt(
        metres,
        all.reduce((first, each) => Math.min(first, each.at), this.#start),
      ),
    );
    const last = all.reduce(
      (end, each) => Math.max(end, 'length' in each ? each.at + each.length - 1e-3 : each.at),
      at,
    );
    const inClip = <Timed extends { at: number }>(timed: Timed): Timed => ({
      ...timed,
      at: tidyBeats(timed.at - at),
    });
    const length = startOfBar(metres, barAt(metres, last) + 1) - at;
    return newClip({
      at,
      length,
      loop: length,
      name: 'Take',
      notes: notes.map(inClip),
      controls: this.#controls.map(inClip),
    });
  }

  #release(name: string, beat: number): void {
    const note = this.#held.get(name);
    this.#held.delete(name);
    if (note) this.#notes.push(...endedAt(note, beat, beat > this.#start ? SHORTEST : 0));
  }

  /** Where the song has gone back round its loop, held notes end with it. One that had only just begun starts the new pass. */
  #follow(beat: number): void {
    const params = this.#timeline.arrangement.peek().song?.params;
    if (beat < this.#lastBeat - EARLY && this.#lastBeat > this.#start) {
      const end = params?.loop ? Math.max(this.#lastBeat, Number(params['loop-end'])) : this.#lastBeat;
      for (const [name, note] of [...this.#held]) {
        if (params?.loop && end - note.at < EARLY)
          this.#held.set(name, { ...note, at: Number(params['loop-start']) });
        else this.#release(name, end);
      }
      this.#lastBeat = beat;
    }
    this.#lastBeat = Math.max(this.#lastBeat, beat);
  }
}

/** What was let go during the count-in has no length, and is left out. */
function endedAt(note: Omit<Note, 'length'>, beat: number, shortest = 0): Note[] {
  const length = Math.max(shortest, Math.round((beat - note.at) * 960) / 960);
  return length > 0 ? [{ ...note, length }] : [];
}
