import { signal } from '@preact/signals';
import { ALL_SOUND_OFF, CONTROL_CHANGE, NOTE_OFF, NOTE_ON } from '../../../audio/nodes/play/midi.ts';
import { MidiHolds } from './midi-holds.ts';

type Listener = (data: readonly number[], device: string) => void;

/** The MIDI devices, by name. It asks the browser for them only when something needs one. */
export class Midi {
  /** Why there are no devices, if the browser has none to give. */
  readonly problem = signal<string>();
  readonly #access = signal<MIDIAccess>();
  readonly #plugs = signal(0);
  readonly #listener: Listener;
  readonly #inputs = new Map<MIDIInput, MidiHolds>();
  /** With the timestamp of the last message to each. */
  readonly #outputs = new Map<MIDIOutput, { holds: MidiHolds; time: number }>();
  readonly #listening = new AbortController();
  #opening: Promise<void> | undefined;
  #isPageGone = false;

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
    if (output && !this.#isPageGone) this.#sendTo(output, data, delay);
  }

  dispose(): void {
    this.#endOutputs();
    this.#listening.abort();
  }

  #sendTo(output: MIDIOutput, data: readonly number[], delay: number): void {
    const { holds = new MidiHolds(), time: last = 0 } = this.#outputs.get(output) ?? {};
    // The audio clock moves in steps, so a later message can be given an earlier time. It must not overtake.
    const time = Math.max(last, performance.now() + delay * 1000);
    holds.follow(data);
    this.#outputs.set(output, { holds, time });
    output.send([...data], time);
  }

  /** On a reload or a closed tab the engine gets no turn to end what it started, so that is done here. */
  #endOutputs(): void {
    this.#isPageGone = true;
    for (const [output, { holds }] of this.#outputs)
      if (output.state !== 'disconnected') for (const data of holds.endings) this.#sendTo(output, data, 0);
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
      const options = { signal: this.#listening.signal };
      access.addEventListener('statechange', () => this.#followPlugs(access), options);
      addEventListener('pagehide', () => this.#endOutputs(), options);
      addEventListener('pageshow', () => (this.#isPageGone = false), options);
      this.#followPlugs(access);
    } catch {
      this.problem.value =
        'MIDI is not allowed or not available. The on-screen and computer keys still work.';
      this.#opening = undefined;
    }
  }

  #followPlugs(access: MIDIAccess): void {
    const present = [...access.inputs.values()].filter(({ state }) => state !== 'disconnected');
    for (const [input, holds] of this.#inputs) {
      if (present.includes(input)) continue;
      // An unplugged keyboard will never send its note-offs, so they are sent for it.
      for (const data of holds.endings) this.#listener(data, input.name ?? '');
      this.#inputs.delete(input);
      input.onmidimessage = null;
    }
    for (const input of present.filter((port) => !this.#inputs.has(port))) {
      this.#inputs.set(input, new MidiHolds());
      input.onmidimessage = ({ data }) => this.#receive(input, [...(data ?? [])]);
    }
    this.#plugs.value++;
  }

  #receive(input: MIDIInput, data: readonly number[]): void {
    if (this.#listening.signal.aborted) return;
    this.#inputs.get(input)?.follow(data);
    this.#listener(data, input.name ?? '');
  }
}

export const noteMessage = (note: number, velocity: number): number[] => [
  velocity > 0 ? NOTE_ON : NOTE_OFF,
  note,
  velocity,
];

/** A moved control as `channel:controller`, with its value from 0 to 1. */
export function readControl([status = 0, controller = 0, value = 0]: readonly number[]):
  | { control: string; value: number }
  | undefined {
  if ((status & 0xf0) !== CONTROL_CHANGE || controller >= ALL_SOUND_OFF) return undefined;
  return { control: `${(status & 0x0f) + 1}:${controller}`, value: value / 127 };
}
