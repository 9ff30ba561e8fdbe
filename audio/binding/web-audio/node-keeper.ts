/** Holds an engine's AudioNodes, so that each is freed and a leak can be counted. */
export class NodeKeeper {
  readonly #nodes = new Set<AudioNode>();

  get count(): number {
    return this.#nodes.size;
  }

  keep<Node extends AudioNode>(node: Node): Node {
    this.#nodes.add(node);
    return node;
  }

  holds(node: AudioNode): boolean {
    return this.#nodes.has(node);
  }

  free(node: AudioNode): void {
    if (this.#nodes.delete(node)) node.disconnect();
  }
}
