// A patch that plays in real time and can be edited, with every frame of its output on tape.
import { expect, onTestFinished, vi } from 'vitest';
import { createEngine } from '../../audio/create-engine.ts';
import { nativeHost } from '../../audio/hosts/native.ts';
import { builtInNodes } from '../../audio/nodes/index.ts';
import { cableElement, nodeElement, sketch } from '../../audio/testing/sketch.ts';
import { Take } from '../../audio/testing/take.ts';
import { packSubpatch } from '../../graph/edits/subpatch.ts';
import { readPatch } from '../../graph/read-patch.ts';
import { parseSvg } from '../../graph/svg/index.ts';

export const RATE = 48_000;
export const poll = (read) => expect.poll(read, { timeout: 20_000, interval: 10 });

const TAPE = `registerProcessor('tape', class extends AudioWorkletProcessor {
  process([[left = new Float32Array(128)]]) { this.port.postMessage([left, currentFrame]); return true; }
})`;

/** The sizes of the WebAssembly modules that are compiled from now on, until the mocks are restored. */
export function watchCompiles(): number[] {
  const [sizes, { Module }] = [[], WebAssembly];
  function compile(bytes) {
    sizes.push(bytes.length);
    return new Module(bytes);
  }
  vi.spyOn(WebAssembly, 'Module').mockImplementation(compile);
  vi.spyOn(WebAssembly, 'compile').mockImplementation(async (bytes) => compile(bytes));
  return sizes;
}

export function editablePatch(source, types = []) {
  const document = parseSvg(sketch(source));
  const patch = readPatch(document, [...builtInNodes, ...types]);
  const cable = (from, to) =>
    [...patch.connectors.values()].find((c) => c.from.node === from && c.to.node === to).element;
  const edits = {
    add: (id, node) => document.transact((edit) => edit.insert(document.root, nodeElement(id, node))),
    wire: (text) => document.transact((edit) => edit.insert(document.root, cableElement(text))),
    unwire: (from, to) => document.transact((edit) => edit.remove(cable(from, to))),
    remove: (id) => document.transact((edit) => edit.remove(document.byId(id))),
    set: (id, attributes) => document.transact((edit) => edit.set(document.byId(id), attributes)),
    pack: (...ids) =>
      document.transact((edit) =>
        packSubpatch(
          edit,
          patch,
          ids.map((id) => patch.node(id)),
          { x: 0, y: 0, width: 9, height: 9 },
        ),
      ),
    turn: (id, name, value) => edits.set(id, { [`data-param-${name}`]: value }),
    scale: (from, to, amount) =>
      document.transact((edit) => edit.set(cable(from, to), { 'data-amount': amount })),
  };
  return { document, patch, ...edits };
}

/** A render in which each edit is made at its exact time, in seconds. */
export async function renderWithEdits(source, seconds, edits, services = {}) {
  const editable = editablePatch(source);
  const context = new OfflineAudioContext(2, seconds * RATE, RATE);
  const engine = createEngine({ context, patch: editable.patch, host: { ...nativeHost, ...services } });
  engine.output.connect(context.destination);
  for (const [time, edit] of edits) {
    context.suspend(time).then(async () => {
      await edit(editable);
      await engine.settled();
      await context.resume();
    });
  }
  await engine.settled();
  const take = new Take((await context.startRendering()).getChannelData(0), RATE);
  engine.dispose();
  return take;
}

export async function rig(source, { types, services } = {}) {
  const editable = editablePatch(source, types);
  const context = new AudioContext({ sampleRate: RATE });
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([TAPE], { type: 'text/javascript' })));
  const engine = createEngine({ context, patch: editable.patch, host: { ...nativeHost, ...services } });
  const recorder = new AudioWorkletNode(context, 'tape');
  const tape = [];
  let tapedUntil = 0;
  recorder.port.onmessage = ({ data: [samples, frame] }) => {
    tape.push(...samples);
    tapedUntil = frame;
  };
  engine.output.connect(recorder).connect(context.destination);
  onTestFinished(async () => {
    engine.dispose();
    await context.close();
  });

  const take = (from) => new Take(Float32Array.from(tape.slice(from)), RATE);
  /** What is heard once all edits have come through. */
  const listen = async (seconds = 0.05) => {
    await Promise.resolve();
    await engine.settled();
    const frames = Math.ceil(seconds * RATE);
    const until = (context.currentTime + 0.06) * RATE + frames;
    await poll(() => tapedUntil).toBeGreaterThan(until);
    return take(-frames);
  };
  /** All that is heard from before an edit until after it. */
  const across = async (edit) => {
    const from = tape.length - 1;
    edit();
    await listen();
    return take(from);
  };
  await listen();
  return { ...editable, context, engine, listen, across };
}
