import { batch, signal } from '@preact/signals';
import { createActor, fromCallback, sendTo, setup } from 'xstate';
import type { SvgElement } from '../../graph/svg/tree.ts';
import type { Editor, ModeMachine, PointerPhase } from './editor.ts';
import type { Gesture, Mode, Pointer } from './extension.ts';
import { idle } from './modes/none.ts';

type Start = () => Gesture;

type PointerEvent = { type: 'pointer'; phase: PointerPhase; pointer: Pointer };

type MachineEvent =
  | PointerEvent
  | { type: 'enter'; name: string; start: Start }
  | { type: 'finish' | 'cancel' | 'pan.start' | 'pan.end' };

/**
 * One state for `none` and one for each mode. Entering a mode opens a gesture in the history, and
 * leaving commits or rewinds it. Panning is a region of its own, so it can interrupt any of them.
 */
export function createMachine(
  modes: readonly Mode[],
  getEditor: () => Editor,
): ModeMachine & { stop(): void } {
  const mode = signal('none');
  const gesture = signal<Gesture>();
  const names = [...new Set(modes.map(({ name }) => name))];
  let selectionBefore: ReadonlySet<SvgElement> = new Set();

  // An action that throws would stop the actor for good, so every call out of it is an `attempt`.
  const attempt = (action: (editor: Editor) => unknown): void =>
    getEditor().attempt(() => action(getEditor()));

  const runGesture = fromCallback<PointerEvent, Start | undefined>(({ input: start, receive }) => {
    let current: Gesture | undefined;
    attempt(() => {
      current = start?.();
      gesture.value = current;
    });
    receive(({ phase, pointer }) =>
      attempt((editor) =>
        phase === 'pointerUp' && !current?.pointerUp ? editor.finish() : current?.[phase]?.(pointer),
      ),
    );
    return () =>
      attempt(() => {
        gesture.value = undefined;
        current?.exit?.();
      });
  });

  const machine = setup({
    types: { events: {} as MachineEvent },
    actors: { runGesture },
    actions: {
      begin: () =>
        attempt((editor) => {
          editor.history.begin();
          selectionBefore = editor.selection.peek();
        }),
      commit: () => attempt((editor) => editor.history.commit()),
      rewind: () =>
        attempt((editor) => {
          editor.history.cancel();
          editor.select(selectionBefore);
        }),
      idle: ({ event }) => {
        if (event.type === 'pointer') attempt((editor) => idle[event.phase]?.(editor, event.pointer));
      },
      forward: sendTo('gesture', ({ event }) => event),
    },
  });

  const modeState = machine.createStateConfig({
    entry: 'begin',
    invoke: {
      id: 'gesture',
      src: 'runGesture',
      input: ({ event }) => (event.type === 'enter' ? event.start : undefined),
    },
    on: {
      pointer: { actions: 'forward' },
      finish: { target: 'none', actions: 'commit' },
      cancel: { target: 'none', actions: 'rewind' },
    },
  });

  const actor = createActor(
    machine.createMachine({
      type: 'parallel',
      states: {
        tool: {
          initial: 'none',
          on: {
            enter: names.map((name) => ({
              guard: ({ event }: { event: { name: string } }) => event.name === name,
              target: `.${name}`,
              actions: 'commit' as const,
            })),
          },
          states: {
            none: { on: { pointer: { actions: 'idle' } } },
            ...Object.fromEntries(names.map((name) => [name, modeState])),
          },
        },
        view: {
          initial: 'still',
          states: { still: { on: { 'pan.start': 'pan' } }, pan: { on: { 'pan.end': 'still' } } },
        },
      },
    }),
  );
  actor.subscribe(({ value }) => {
    mode.value = value.view === 'pan' ? 'pan' : String(value.tool);
  });
  actor.start();

  const send = (event: MachineEvent): void => {
    if (actor.getSnapshot().status === 'active') batch(() => actor.send(event));
  };

  return {
    mode,
    gesture,
    enter(wanted, input) {
      if (!names.includes(wanted.name)) throw new Error(`No extension lists the mode "${wanted.name}".`);
      send({ type: 'enter', name: wanted.name, start: () => wanted.enter(getEditor(), input) });
    },
    finish: () => send({ type: 'finish' }),
    cancel: () => send({ type: 'cancel' }),
    send(phase, pointer) {
      if (mode.peek() !== 'pan') send({ type: 'pointer', phase, pointer });
    },
    setPanning: (panning) => send({ type: panning ? 'pan.start' : 'pan.end' }),
    stop: () => actor.stop(),
  };
}
