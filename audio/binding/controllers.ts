import { messageOf } from '../../common/errors.ts';
import type { CircuitNode } from '../../graph/circuit.ts';
import { liveName, liveOwner, PANIC } from '../dsp/builder/builder.ts';
import type { Cells } from '../dsp/runtime/cells.ts';
import type { Controller, LiveOptions, NodeType } from '../node-type.ts';
import type { Message } from '../panel.ts';
import { HeldNotes } from './held-notes.ts';
import type { NodeServices } from './services.ts';
import { KNOB_SECONDS } from './timing.ts';

type Node = CircuitNode<NodeType>;

/** The main-thread parts of modular nodes. */
export class Controllers {
  readonly #surroundings: NodeServices;
  readonly #cells: Cells;
  readonly #sampleRate: number;
  readonly #running = new Map<string, { node: Node; controller: Controller; held: HeldNotes }>();
  /** What was set before there was a program, and would otherwise merge into its last value. */
  #backlog: (() => void)[] | undefined = [];
  #time = 0;

  constructor(surroundings: NodeServices, cells: Cells, sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#surroundings = surroundings;
    this.#cells = cells;
  }

  follow(nodes: ReadonlyMap<string, Node>): void {
    for (const [id, { node, held }] of [...this.#running]) {
      const now = nodes.get(id);
      if (now?.type !== node.type) this.#remove(id);
      else if (now.voices === node.voices) this.update(now);
      else {
        // The old voices fade out as they are, and the keys that are down go on sounding in the new.
        this.#remove(id, true);
        this.#add(now);
        for (const message of held.messages) this.send(id, message);
      }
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
      this.#surroundings.report(id, { kind: 'error', text: messageOf(error) });
      return undefined;
    } finally {
      this.#time = 0;
    }
  }

  send(id: string, message: Message, time?: number): void {
    this.#running.get(id)?.held.follow(message);
    this.call(id, (controller) => controller.receive?.(message), time);
  }

  /** A panic also closes every gate that a recipe holds open. */
  broadcast(message: Message, time = 0): void {
    for (const id of [...this.#running.keys()]) this.send(id, message, time);
    if (message.type !== 'panic') return;
    const at = Math.round(time * this.#sampleRate);
    this.#whenPlaying(() => {
      for (const value of [1, 0]) this.#cells.set(PANIC.owner, PANIC.name, value, { at });
    });
  }

  /** Call it once the first program has its cells. */
  release(): void {
    const backlog = this.#backlog ?? [];
    this.#backlog = undefined;
    for (const set of backlog) set();
  }

  #add(node: Node): void {
    const { id, type, params, voices } = node;
    const { services, report } = this.#surroundings;
    const entry = { node, controller: {}, held: new HeldNotes() };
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
    const frames = (seconds: number): number => Math.round(seconds * this.#sampleRate);
    const timing = {
      at: frames(this.#time),
      glide: glide ? frames(KNOB_SECONDS) : 0,
      hold: Math.max(1, frames(hold)),
    };
    this.#whenPlaying(() => {
      for (let each = 0; each < voices; each++) {
        if ((voice ?? each) === each)
          this.#cells.set(liveOwner(id), liveName(name, voices), value, timing, each);
      }
    });
  }

  #whenPlaying(set: () => void): void {
    if (this.#backlog) this.#backlog.push(set);
    else set();
  }

  #remove(id: string, leavesCells = false): void {
    if (leavesCells) this.#cells.forget(liveOwner(id));
    this.call(id, (controller) => controller.dispose?.());
    this.#running.delete(id);
    this.#surroundings.report(id);
    this.#cells.forget(liveOwner(id));
  }
}
