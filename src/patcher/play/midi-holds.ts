import {
  CONTINUE,
  CONTROL_CHANGE,
  NOTE_OFF,
  NOTE_ON,
  PITCH_BEND,
  START,
  STOP,
  SUSTAIN,
} from '../../../audio/nodes/play/midi.ts';

/** For a message that starts or ends something: the message that ends it, and whether it is now going on. */
function effectOf([status = 0, first = 0, second = 0]: readonly number[]): [number[], boolean] | undefined {
  const kind = status & 0xf0;
  if (kind === NOTE_ON || kind === NOTE_OFF)
    return [[NOTE_OFF | (status & 0x0f), first, 0], kind === NOTE_ON && second > 0];
  if (kind === CONTROL_CHANGE && first === SUSTAIN) return [[status, SUSTAIN, 0], second > 0];
  if (kind === PITCH_BEND) return [[status, 0, 64], first !== 0 || second !== 64];
  return [START, CONTINUE, STOP].includes(status) ? [[STOP], status !== STOP] : undefined;
}

/** Follows the messages on one port, so that all they have started can be ended when their sender goes away. */
export class MidiHolds {
  readonly #endings = new Map<string, number[]>();

  follow(data: readonly number[]): void {
    const [ending, isHeld] = effectOf(data) ?? [];
    if (ending && isHeld) this.#endings.set(String(ending), ending);
    else this.#endings.delete(String(ending));
  }

  /** Note-offs, a lifted pedal, a centred wheel and Stop, as far as they are needed. */
  get endings(): number[][] {
    return [...this.#endings.values()];
  }
}
