import type { Message } from '../panel.ts';

const [NOTE_OFF, NOTE_ON, CONTROL_CHANGE, PITCH_BEND] = [0x80, 0x90, 0xb0, 0xe0];
const FIRST_MODE_MESSAGE = 120;

/** What a node has been sent that still holds: the keys that are down, the controllers and the bend. */
export class HeldNotes {
  readonly #latest = new Map<string, Message>();

  /** In their order. Sent to a new controller, they bring it to where the old one was. */
  get messages(): Message[] {
    return [...this.#latest.values()];
  }

  follow(message: Message): void {
    if (message.type === 'panic') this.#latest.clear();
    if (message.type !== 'midi') return;
    const [status = 0, first = 0, second = 0] = Array.from(message.data);
    const kind = status & 0xf0;
    const keyFor = (what: number, number: number): string =>
      `${message.device} ${status & 0x0f} ${what} ${number}`;
    if (kind === NOTE_OFF || (kind === NOTE_ON && second === 0)) this.#latest.delete(keyFor(NOTE_ON, first));
    else if (kind === CONTROL_CHANGE && first >= FIRST_MODE_MESSAGE) this.#latest.clear();
    else if (kind === NOTE_ON || kind === CONTROL_CHANGE) this.#latest.set(keyFor(kind, first), message);
    else if (kind === PITCH_BEND) this.#latest.set(keyFor(kind, 0), message);
  }
}
