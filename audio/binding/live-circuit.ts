import type { Circuit, CircuitCable, CircuitNode } from '../../graph/circuit.ts';
import { inputPorts, type ParamValue } from '../../graph/node-spec.ts';
import type { Patch } from '../../graph/patch.ts';
import { defineNode, type NodeType } from '../define-node.ts';
import { keyOf, type NetlistCable } from '../dsp/netlist.ts';

type Node = CircuitNode<NodeType>;

/** A node of the host's, as a node of the patch. The gain is the engine's own to disconnect. */
const feedType = (source: AudioNode): NodeType =>
  defineNode({
    type: 'feed',
    family: 'source',
    help: "A node of the host's.",
    outputs: { out: 'audio' },
    webAudio({ context, keep, signal }) {
      const out = source.connect(keep(context.createGain()));
      signal.addEventListener('abort', () => {
        try {
          source.disconnect(out);
        } catch {
          // The host has disconnected its node already.
        }
      });
      return { outputs: { out } };
    },
  });

/** What should be playing: the circuit with its latest values, and what the host feeds into it. */
export class LiveCircuit {
  nodes = new Map<string, Node>();
  cables: CircuitCable[] = [];
  readonly #feeds = new Map<Node, CircuitCable>();
  #amounts = new Map<string, number>();
  #feedCount = 0;

  rewire({ nodes, cables }: Circuit<NodeType>): void {
    this.nodes = new Map([...nodes, ...[...this.#feeds.keys()].map((node) => [node.id, node] as const)]);
    this.cables = [...cables.values(), ...this.#feeds.values()];
    for (const { key, amount } of this.cables) this.#amounts.set(key, amount);
  }

  /** The amounts of cables that have gone are kept until this call, as a netlist on its way may still have them. */
  forgetOldCables(): void {
    this.#amounts = new Map(this.cables.map(({ key }) => [key, this.#amounts.get(key) ?? 1]));
  }

  setParam(nodeId: string, name: string, value: ParamValue): Node | undefined {
    const node = this.nodes.get(nodeId);
    if (node) this.nodes.set(nodeId, { ...node, params: { ...node.params, [name]: value } });
    return this.nodes.get(nodeId);
  }

  setAmount(key: string, amount: number): void {
    this.#amounts.set(key, amount);
  }

  readonly amountOf = ({ parts }: Pick<NetlistCable, 'parts'>): number =>
    parts.reduce((product, key) => product * (this.#amounts.get(key) ?? 1), 1);

  /** Returns the undoing. */
  feed(source: AudioNode, patch: Patch<NodeType>, nodeId: string, port: string | undefined): () => void {
    const spec = patch.node(nodeId)?.spec;
    if (!spec) throw new RangeError(`The patch has no node "${nodeId}".`);
    const ports = inputPorts(spec);
    const name = port ?? ports[0] ?? 'in';
    if (!ports.includes(name)) throw new RangeError(`The node "${nodeId}" has no input "${name}".`);

    const target = patch.resolve({ node: nodeId, port: name });
    const id = keyOf('', 'feed', this.#feedCount++);
    const node = { id, type: feedType(source), params: {}, bypassed: false, voices: 1 };
    const cable = { key: id, from: id, fromPort: 'out', to: target.node, toPort: target.port, amount: 1 };
    this.#feeds.set(node, cable);
    this.nodes.set(id, node);
    this.cables.push(cable);
    return () => {
      this.#feeds.delete(node);
      this.nodes.delete(id);
      this.cables = this.cables.filter((other) => other !== cable);
    };
  }
}
