// The worklet's entry. It is bundled into one file, which the main thread gets as text.
import { messageOf } from '../../../common/errors.ts';
import { Machine } from './machine.ts';
import {
  type MachineCommand,
  type MachineReport,
  PROCESSOR_NAME,
  type ProcessorOptions,
} from './protocol.ts';

declare const sampleRate: number;
/** A bigint in node-web-audio-api. */
declare const currentFrame: number | bigint;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
/** By its bare name it may be standardized-audio-context's, whose wrapper allocates in each quantum. */
const scope = globalThis as unknown as { registerProcessor(name: string, processor: unknown): void };

/**
 * The nodes of one engine meet in `machines`, as a worklet's scope is all that they share. Nothing else
 * may hold a machine: Chromium keeps processors long after their end, and a page has room for only
 * about a hundred WebAssembly memories.
 */
const processorFor = (machines: Map<number, Machine>): unknown =>
  class extends AudioWorkletProcessor {
    readonly #engine: number;
    readonly #stage: number | undefined;
    readonly #leads: boolean;

    constructor({ processorOptions }: { processorOptions: ProcessorOptions }) {
      super();
      const { engine, commands, leads = false, stage } = processorOptions;
      this.#engine = engine;
      this.#stage = stage;
      this.#leads = leads;
      if (stage !== undefined) machines.get(engine)?.attach(stage);
      if (!commands) return;

      const report = (message: MachineReport): void => this.port.postMessage(message);
      this.port.onmessage = ({ data }) => this.#receive(data);
      try {
        machines.set(engine, new Machine(sampleRate, report));
        this.#receive(commands);
      } catch (error) {
        report({ type: 'failure', text: messageOf(error) });
      }
    }

    process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
      const machine = machines.get(this.#engine);
      if (!machine) return false;
      if (this.#stage !== undefined) return machine.process(this.#stage, inputs, outputs);
      if (this.#leads) machine.lead(Number(currentFrame));
      return this.#leads;
    }

    #receive(commands: readonly MachineCommand[]): void {
      for (const command of commands) {
        if (command.type === 'stop') machines.delete(this.#engine);
        machines.get(this.#engine)?.receive(command);
      }
    }
  };

try {
  scope.registerProcessor(PROCESSOR_NAME, processorFor(new Map()));
} catch (error) {
  // Another copy of this library has loaded it into the same context.
  if ((error as Error).name !== 'NotSupportedError') throw error;
}
