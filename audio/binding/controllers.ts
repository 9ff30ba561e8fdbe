import { messageOf } from '../../common/errors.ts';
import type { CircuitNode } from '../../graph/circuit.ts';
import { liveName, liveOwner } from '../dsp/builder/builder.ts';
import type { Cells } from '../dsp/runtime/cells.ts';
import type { Controller, LiveOptions, NodeType } from '../node-type.ts';
import { KNOB_SECONDS } from './timing.ts';
import type { Workshop } from './web-audio-unit.ts';

type Node = CircuitNode<NodeType>;

/** The main-thread parts of modular nodes. */
export class Controllers {
  readonly #workshop: Workshop;
  readonly #cells: Cells;
  readonly #running = new Map<string, { node: Node; controller: Controller }>();
  /** What was set before there was a program, and would otherwise merge into its last value. */
  #backlog: (() => void)[] | undefined = [];
  #time = 0;

  constructor(workshop: Workshop, cells: Cells) {
    this.#workshop = workshop;
    this.#cells = cells;
  }

  get ids(): Iterable<string> {
    return this.#running.keys();
  }

  follow(nodes: ReadonlyMap<string, Node>): void {
    for (const [id, { node }] of this.#running) {
      const now = nodes.get(id);
      if (now?.type === node.type && now.voices === node.voices) this.update(now);
      else this.#remove(id);
    }
    for (const node of nodes.values())
      if (node.type.controller && !this.#running.has(node.id)) this.#add(node);
  }

  update(node: Node): void {
    const entry = this.#running.get(node.id);
    if (!entry || Object.entries(node.params).every(([name, value]) => entry.node.params[name] === value))
      return;
    entry.node = { ...entry.node, params: node.params };
    this.call(node.id, (controller) => controller.update?.(node.params));
  }

  /** What the controller sets meanwhile happens at `time`. If it throws, its node says so and the rest goes on. */
  call<Result>(id: string, act: (controller: Controller) => Result, time = 0): Result | undefined {
    const controller = this.#running.get(id)?.controller;
    this.#time = time;
    try {
      return controller && act(controller);
    } catch (error) {
      this.#workshop.report(id, { kind: 'error', text: messageOf(error) });
      return undefined;
    } finally {
      this.#time = 0;
    }
  }

  /** Call it once the first program has its cells. */
  release(): void {
    const backlog = this.#backlog ?? [];
    this.#backlog = undefined;
    for (const set of backlog) set();
  }

  #add(node: Node): void {
    const { id, type, params, voices } = node;
    const { services, report } = this.#workshop;
    const entry = { node, controller: {} };
    const isRunning = (): boolean => this.#running.get(id) === entry;
    this.#running.set(id, entry);
    this.call(id, () => {
      entry.controller =
        type.controller?.({
          id,
          params,
          voices,
          services,
          report: (status) => void (isRunning() && report(id, status)),
          set: (name, value, options) => void (isRunning() && this.#set(node, name, value, options)),
        }) ?? {};
    });
  }

  #set(
    { id, voices }: Node,
    name: string,
    value: number,
    { voice, glide, hold = 0 }: LiveOptions = {},
  ): void {
    const frames = (seconds: number): number => Math.round(seconds * this.#workshop.context.sampleRate);
    const timing = {
      at: frames(this.#time),
      glide: glide ? frames(KNOB_SECONDS) : 0,
      hold: Math.max(1, frames(hold)),
    };
    const apply = (): void => {
      for (let each = 0; each < voices; each++) {
        if ((voice ?? each) === each)
          this.#cells.set(liveOwner(id), liveName(name, voices), value, timing, each);
      }
    };
    if (this.#backlog) this.#backlog.push(apply);
    else apply();
  }

  #remove(id: string): void {
    this.call(id, (controller) => controller.dispose?.());
    this.#running.delete(id);
    this.#workshop.report(id);
    this.#cells.forget(liveOwner(id));
  }
}
