import { append } from '../../../common/collections.ts';
import { type Op, op, type Port, QUANTUM, RING_FRAMES } from '../ir.ts';

/** Finds what is needed, working back from what is heard and seen. The rest is never compiled. */
export class Demand {
  /** By node: the operations that are done for their effect. */
  readonly effects = new Map<string, Op[]>();
  /** By node: how many operations it needs. */
  readonly sizes = new Map<string, number>();
  readonly ports = new Set<Port>();
  readonly #written = new Set<string>();
  /** A queue and not recursion, as a chain may be 20,000 nodes long. */
  readonly #pending: { node: string; root: Op }[] = [];

  /** Has a port's values stored in `block`: its own, its ring, or a tap of its first voice. */
  store(port: Port, block = port.block): void {
    this.ports.add(port);
    if (!port.value || this.#written.has(block.key)) return;
    this.#written.add(block.key);
    const rows = block === port.ring ? RING_FRAMES : QUANTUM;
    this.need(port.node, op('write', [port.value], { block, value: rows, varies: true }));
  }

  need(node: string, effect: Op): void {
    append(this.effects, node, effect);
    this.#pending.push({ node, root: effect });
    if (this.#pending.length > 1) return;
    for (const { node, root } of this.#pending) this.#walk(node, root);
    this.#pending.length = 0;
  }

  #walk(node: string, root: Op): void {
    const stack = [root];
    let size = this.sizes.get(node) ?? 0;
    for (let next = stack.pop(); next; next = stack.pop()) {
      if (next.isNeeded) continue;
      next.isNeeded = true;
      const { code, args, port, block, lag } = next;
      if (args.length > 0) size++;
      if (block?.writer) stack.push(block.writer);
      if (!port) for (const arg of args) stack.push(arg);
      else if (code !== 'port') this.store(port, lag > 0 ? port.ring : port.block);
      else if (port.value) {
        this.ports.add(port);
        this.#pending.push({ node: port.node, root: port.value });
      }
    }
    this.sizes.set(node, size);
  }
}
