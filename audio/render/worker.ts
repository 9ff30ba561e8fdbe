// The entry of the worker in which a page renders. It is bundled into one file, which the page gets as text.
import { Machine } from '../dsp/worklet/machine.ts';
import type { MachineCommand, MachineReport } from '../dsp/worklet/protocol.ts';

export type WorkerRequest =
  { readonly sampleRate: number } | { readonly commands: MachineCommand[] } | { readonly frames: number };
export type WorkerReply =
  MachineReport | { readonly type: 'ready' } | { readonly type: 'block'; readonly block: Float32Array[] };

const reply = (message: WorkerReply, transfer: Transferable[] = []): void =>
  postMessage(message, { transfer });
let machine: Machine | undefined;

addEventListener('message', ({ data }: MessageEvent<WorkerRequest>) => {
  if ('sampleRate' in data) {
    machine = new Machine(data.sampleRate, reply);
    reply({ type: 'ready' });
  } else if ('commands' in data) {
    for (const command of data.commands) {
      if (command.type === 'stop') machine = undefined;
      machine?.receive(command);
    }
  } else {
    const block = [new Float32Array(data.frames), new Float32Array(data.frames)];
    machine?.render(block);
    reply(
      { type: 'block', block },
      block.map(({ buffer }) => buffer),
    );
  }
});
