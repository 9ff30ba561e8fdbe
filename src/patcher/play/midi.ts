import { signal } from '@preact/signals';

const [NOTE_OFF, NOTE_ON, CONTROL, BEND] = [0x80, 0x90, 0xb0, 0xe0];
const SUSTAIN = 64;

type Listener = (data: readonly number[], device: string) => void;

/** The MIDI devices, by name. It asks the browser for them only when something needs one. */
export class Midi {
  /** Why there are no devices, if the browser has none to give. */
  readonly problem = signal<string>();
  readonly #access = signal<MIDIAccess>();
  readonly #plugs = signal(0);
  readonly #listener: Listener;
  /** For each input, the messages that would undo all that it is holding. */
  readonly #releases = new Map<MIDIInput, Map<string, number[]>>();
  readonly #listening = new AbortController();
  #opening: Promise<void> | undefined;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  /** Never rejects: a browser with no MIDI sets `problem`. */
  open(): Promise<void> {
    this.#opening ??= this.#request();
    return this.#opening;
  }

  deviceNames(kind: 'input' | 'output'): string[] {
    this.#plugs.value;
    const ports = [...(this.#access.value?.[kind === 'input' ? 'inputs' : 'outputs'].values() ?? [])];
    return ports.flatMap(({ name, state }) => (name && state !== 'disconnected' ? name : []));
  }

  /** With no `device`, to the first one. `delay` is in seconds. */
  send(data: readonly number[], device: string, delay: number): void {
    const outputs = [...(this.#access.peek()?.outputs.values() ?? [])];
    const output = outputs.find(
      ({ name, state }) => state !== 'disconnected' && (!device || name === device),
    );
    output?.send([...data], performance.now() + delay * 1000);
  }

  dispose(): void {
    this.#listening.abort();
  }

  async #request(): Promise<void> {
    if (!navigator.requestMIDIAccess) {
      this.problem.value = 'This browser has no MIDI. The on-screen and computer keys still work.';
      return;
    }
    try {
      const access = await navigator.requestMIDIAccess();
      this.#access.value = access;
      this.problem.value = undefined;
      access.addEventListener('statechange', () => this.#followPlugs(access), {
        signal: this.#listening.signal,
      });
      this.#followPlugs(access);
    } catch {
      this.problem.value =
        'MIDI is not allowed or not available. The on-screen and computer keys still work.';
      this.#opening = undefined;
    }
  }

  #followPlugs(access: MIDIAccess): void {
    const present = [...access.inputs.values()].filter(({ state }) => state !== 'disconnected');
    for (const [input, releases] of this.#releases) {
      if (present.includes(input)) continue;
      // An unplugged keyboard will never send its note-offs, so they are sent for it.
      for (const data of releases.values()) this.#listener(data, input.name ?? '');
      this.#releases.delete(input);
      input.onmidimessage = null;
    }
    for (const input of present.filter((port) => !this.#releases.has(port))) {
      this.#releases.set(input, new Map());
      input.onmidimessage = ({ data }) => this.#receive(input, [...(data ?? [])]);
    }
    this.#plugs.value++;
  }

  #receive(input: MIDIInput, data: readonly number[]): void {
    if (this.#listening.signal.aborted) return;
    const [status = 0, first = 0] = data;
    const [kind, channel] = [status & 0xf0, status & 0x0f];
    const hold = (...release: number[]): unknown => this.#releases.get(input)?.set(String(release), release);
    if (kind === NOTE_ON) hold(NOTE_OFF | channel, first, 0);
    if (kind === CONTROL && first === SUSTAIN) hold(status, SUSTAIN, 0);
    if (kind === BEND) hold(status, 0, 64);
    this.#listener(data, input.name ?? '');
  }
}

export const noteMessage = (note: number, velocity: number): number[] => [
  velocity > 0 ? NOTE_ON : NOTE_OFF,
  note,
  velocity,
];

/** A control change as `channel:controller`, with its value from 0 to 1. */
export function readControl([status = 0, controller, value = 0]: readonly number[]):
  | { control: string; value: number }
  | undefined {
  if ((status & 0xf0) !== CONTROL) return undefined;
  return { control: `${(status & 0x0f) + 1}:${controller}`, value: value / 127 };
}
