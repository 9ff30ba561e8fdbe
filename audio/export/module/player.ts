// What an exported module plays with: the engine's own runner, behind blocks of any size.
import { KNOB_SECONDS } from '../../binding/timing.ts';
import { LOUD, QUANTUM } from '../../dsp/memory-map.ts';
import { giveOut, takeIn } from '../../dsp/runner/buffers.ts';
import { preset } from '../../dsp/runner/changes.ts';
import { Runner } from '../../dsp/runner/runner.ts';
import type { LiveOptions } from '../../node-type.ts';
import type { Listen, MidiListener } from './listen.ts';
import type { UnpackedProgram } from './packed.ts';

type Channels = readonly (Float32Array | undefined)[];

const stereo = (): [Float32Array, Float32Array] => [new Float32Array(QUANTUM), new Float32Array(QUANTUM)];

export class ModulePlayer {
  readonly #runner = new Runner({ fault() {}, event() {} });
  readonly #program: UnpackedProgram['program'];
  readonly #listeners: readonly MidiListener[];
  readonly #knobs: ReadonlyMap<string, number>;
  /** The latest value of each voice of a cell, by the sum of the two. */
  readonly #latest = new Map<number, number>();
  readonly #input = stereo();
  readonly #output = stereo();
  /** The frames that the host has had. */
  #frame = 0;
  /**
   * By how many frames all that comes in is held back. A block that ends within a quantum makes the runner
   * work ahead of the host, and from then on notes and audio can only keep their spacing a quantum later.
   */
  #delay = 0;

  constructor({ program, tables }: UnpackedProgram, module: WebAssembly.Module, listen: Listen | undefined) {
    const { spec, listeners, knobs } = program;
    const { memory } = this.#runner;
    this.#program = program;
    this.#runner.swap(
      {
        ...spec,
        fills: Float64Array.from(spec.fills),
        presets: Float64Array.from(spec.presets),
        copies: Int32Array.from(spec.copies),
        slots: Int32Array.from(spec.slots),
        steps: Int32Array.from(spec.steps),
        late: Int32Array.from(spec.late),
      },
      module,
    );
    for (const [word, entries] of tables) {
      memory.integers[word] = entries.length;
      memory.load(word + 1, entries);
    }
    this.#knobs = new Map(knobs.map(([id, cell]) => [id, cell]));
    for (const [, cell, value] of knobs) this.#latest.set(cell, value);
    this.#listeners = listeners.flatMap(
      (listener) =>
        listen?.(listener, (name, value, options) =>
          this.#change(listener.cells[name], listener.voices, value, options),
        ) ?? [],
    );
    this.loop(false);
  }

  get latency(): number {
    return this.#program.latency + this.#delay;
  }

  set(id: string, value: number): void {
    const cell = this.#knobs.get(id);
    if (!cell) return;
    if (this.#frame > 0) this.#change(cell, 1, value, { glide: true });
    else this.#start(cell, value);
  }

  loop(loops: boolean): void {
    for (const { cells } of this.#program.listeners) this.#change(cells.once, 1, Number(!loops));
  }

  /** With `isFiltered`, a node that listens to one channel hears no other. */
  midi(data: readonly number[], isFiltered: boolean): void {
    for (const hear of this.#listeners) hear({ type: 'midi', data, device: isFiltered ? '' : undefined });
  }

  process(inputs: Channels, outputs: Channels): void {
    const frames = outputs[0]?.length ?? 0;
    if (frames % QUANTUM !== 0 && this.#delay === 0) {
      this.#delay = QUANTUM;
      for (const samples of this.#input) samples.fill(0);
    }
    for (let done = 0; done < frames; ) {
      const offset = this.#frame % QUANTUM;
      const count = Math.min(frames - done, QUANTUM - offset);
      if (this.#delay > 0 && offset === 0) this.#runQuantum();
      for (let side = 0; side < 2 && this.#program.inputs.length > 0; side++)
        copy(inputs[side] ?? inputs[0], done, this.#input[side], offset, count);
      if (this.#delay === 0) this.#runQuantum();
      for (let side = 0; side < 2; side++) copy(this.#output[side], offset, outputs[side], done, count);
      done += count;
      this.#frame += count;
    }
  }

  /** Makes a knob stand at a value from the first frame on, with no glide. */
  #start(cell: number, value: number): void {
    const { memory } = this.#runner;
    memory.integers[cell + LOUD] = 0;
    preset(memory, cell, 1, 0, value);
    this.#latest.set(cell, value);
  }

  #runQuantum(): void {
    const runner = this.#runner;
    const { inputs, spec } = this.#program;
    runner.begin();
    for (const jack of inputs) takeIn(jack, this.#input, runner.memory);
    runner.runStage(0);
    giveOut(spec.master, this.#output, runner.memory.floats);
    runner.end();
  }

  #change(cell: number | undefined, voices: number, value: number, options: LiveOptions = {}): void {
    const frames = (seconds = 0): number => Math.round(seconds * this.#program.sampleRate);
    const at = this.#frame + this.#delay;
    const [glide, hold] = [options.glide ? frames(KNOB_SECONDS) : 0, Math.max(1, frames(options.hold))];
    const end = options.voice === undefined ? voices : options.voice + 1;
    for (let voice = options.voice ?? 0; cell && voice < end; voice++) {
      if ((this.#latest.get(cell + voice) ?? 0) === value) continue;
      this.#latest.set(cell + voice, value);
      this.#runner.change({ cell, voices, voice, value, at, glide, hold });
    }
  }
}

/** By a loop, as a view of a part of an array would be garbage for the audio thread to collect. */
function copy(from: Channels[0], start: number, to: Channels[0], offset: number, count: number): void {
  for (let frame = 0; to && frame < count; frame++) to[offset + frame] = from?.[start + frame] ?? 0;
}
