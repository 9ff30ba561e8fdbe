// The worklet's entry. It is bundled into one file, which the main thread gets as text.
import { Machine } from './machine.ts';
import { type Letter, PROCESSOR_NAME, type ProcessorOptions } from './protocol.ts';

declare const sampleRate: number;
/** A bigint in node-web-audio-api. */
declare const currentFrame: number | bigint;

/** The nodes of one engine meet in `machines`, as a worklet's scope is all that they share. */
const processorFor = (machines: Map<number, Machine>): unknown =>
  class extends AudioWorkletProcessor {
    readonly #machine: Machine | undefined;
    readonly #stage: number | undefined;
    #hasStarted = false;

    constructor({ processorOptions: { engine, letters, stage } }: { processorOptions: ProcessorOptions }) {
      super();
      if (letters) {
        const machine = new Machine(sampleRate, (report) => this.port.postMessage(report));
        const receive = (post: readonly Letter[]): void => {
          for (const letter of post) machine.receive(letter);
          if (machine.isStopped) machines.delete(engine);
        };
        machines.set(engine, machine);
        receive(letters);
        this.port.onmessage = ({ data }) => receive(data);
      }
      this.#machine = machines.get(engine);
      this.#stage = stage;
      if (stage !== undefined) this.#machine?.attach(stage);
    }

    process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
      const machine = this.#machine;
      if (!machine) return false;
      if (this.#stage !== undefined) return machine.process(this.#stage, inputs, outputs);
      if (!this.#hasStarted) machine.startAt(Number(currentFrame));
      this.#hasStarted = true;
      machine.begin();
      return !machine.isStopped;
    }
  };

try {
  registerProcessor(PROCESSOR_NAME, processorFor(new Map()));
} catch (error) {
  // Another engine on the same context has loaded it already.
  if ((error as Error).name !== 'NotSupportedError') throw error;
}
