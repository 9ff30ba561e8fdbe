// The script of an exported module. It runs on the page or in Node, and once more in the audio worklet.

import { MAX_DATA, NOTE_OFF, NOTE_ON } from '../../nodes/play/midi.ts';
import { hashOf } from '../pool.ts';
import type { Listen } from './listen.ts';
import { type UnpackedProgram, unpack } from './packed.ts';
import { ModulePlayer } from './player.ts';

/** What a host tells a player, in a form that can cross to the audio thread. */
type Order = { [Name in 'set' | 'midi' | 'loop']: [Name, ...Parameters<ModulePlayer[Name]>] }[
  | 'set'
  | 'midi'
  | 'loop'];

interface Controls {
  set(id: string, value: number): void;
  noteOn(note: number, velocity?: number): void;
  noteOff(note: number): void;
  midi(data: ArrayLike<number>): void;
  loop(loops?: boolean): void;
}

const obey = (player: ModulePlayer, [name, ...values]: Order): void =>
  Reflect.apply(player[name], player, values);

function within(name: string, value: number, min: number, max: number): number {
  if (!Number.isFinite(value)) throw new TypeError(`The ${name} must be a number, and not ${value}.`);
  return Math.min(max, Math.max(min, value));
}

/** They check what they get at once, so that a mistake throws in the caller's own thread. */
function controls({ knobs }: UnpackedProgram['program'], send: (order: Order) => void): Controls {
  const key = (note: number): number => within('note', note, 0, MAX_DATA);
  return {
    set(id, value) {
      if (!knobs.some(([known]) => known === id)) throw new RangeError(`The patch has no knob "${id}".`);
      send(['set', id, within('value', value, 0, 1)]);
    },
    noteOn(note, velocity = 1) {
      const force = within('velocity', velocity, 0, MAX_DATA);
      send(['midi', [NOTE_ON, key(note), force > 1 ? force : force * MAX_DATA], false]);
    },
    noteOff: (note) => send(['midi', [NOTE_OFF, key(note), 0], false]),
    midi: (data) => send(['midi', Array.from(data, (byte, at) => byte & (at === 0 ? 0xff : MAX_DATA)), true]),
    loop: (loops = true) => send(['loop', loops]),
  };
}

export async function create(
  packed: string,
  listen: Listen | undefined,
  sampleRate: number,
): Promise<Controls & Pick<ModulePlayer, 'process' | 'latency'>> {
  const unpacked = await unpack(packed, sampleRate);
  const player = new ModulePlayer(unpacked, await WebAssembly.compile(unpacked.code), listen);
  return {
    ...controls(unpacked.program, (order) => obey(player, order)),
    process: (inputs, outputs) => player.process(inputs ?? [], outputs),
    get latency() {
      return player.latency;
    },
  };
}

/** By context: the loading of this module's script into its worklet. */
const loads = new WeakMap<BaseAudioContext, Promise<void>>();

/** `script` is the text of this very script, which leaves its exports in the variable `worklet`, beside `listen`. */
export async function createNode(
  packed: string,
  script: string,
  context: BaseAudioContext,
): Promise<AudioWorkletNode & Controls> {
  // Modules that have the same script share one processor, and those of other versions keep apart.
  const name = `inkpatch-${hashOf(new TextEncoder().encode(script))}`;
  if (!loads.has(context)) {
    const source = new Blob([`${script};worklet.register("${name}",listen)`], { type: 'text/javascript' });
    const url = URL.createObjectURL(source);
    loads.set(
      context,
      context.audioWorklet.addModule(url).finally(() => URL.revokeObjectURL(url)),
    );
  }
  const [unpacked] = await Promise.all([unpack(packed, context.sampleRate), loads.get(context)]);
  const node = new AudioWorkletNode(context, name, {
    outputChannelCount: [2],
    channelCount: 2,
    channelCountMode: 'explicit',
    processorOptions: unpacked,
  });
  const { port } = node;
  await new Promise((resolve, reject) => {
    port.onmessage = resolve;
    node.onprocessorerror = () => reject(new Error('The patch could not be started in the audio worklet.'));
  });
  return Object.assign(
    node,
    controls(unpacked.program, (order) => port.postMessage(order)),
    {
      latency: unpacked.program.latency,
      dispose() {
        node.disconnect();
        port.postMessage(null);
      },
    },
  );
}

export function register(name: string, listen: Listen | undefined): void {
  const registered = Symbol.for(name);
  if (registered in globalThis) return;
  Reflect.set(globalThis, registered, true);
  registerProcessor(
    name,
    class extends AudioWorkletProcessor {
      #player: ModulePlayer | undefined;

      constructor({ processorOptions }: { processorOptions: UnpackedProgram }) {
        super();
        this.#player = new ModulePlayer(
          processorOptions,
          new WebAssembly.Module(processorOptions.code),
          listen,
        );
        this.port.onmessage = ({ data }: MessageEvent<Order | null>) => {
          if (data && this.#player) obey(this.#player, data);
          else this.#player = undefined;
        };
        this.port.postMessage('ready');
      }

      process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
        this.#player?.process(inputs[0] ?? [], outputs[0] ?? []);
        return this.#player !== undefined;
      }
    },
  );
}
