// A patch compiled for one sample rate, with all that a host needs to play it and nothing of the editor.
import type { Patch } from '../../graph/patch.ts';
import { liveName, liveOwner } from '../dsp/builder/builder.ts';
import type { Kernel } from '../dsp/compiler/kernel/kernel.ts';
import { keyOf, type Netlist, type NetlistNode } from '../dsp/netlist.ts';
import type { Jack, ProgramSpec } from '../dsp/runner/program-spec.ts';
import { jackOf, type LinkedProgram } from '../dsp/runtime/link.ts';
import type { Services } from '../host.ts';
import type { Hosting, NodeType, StandIn } from '../node-type.ts';
import { OfflineEngine } from '../render/offline-engine.ts';
import { ExportRefusal, obstaclesIn } from './refusal.ts';

/** A node that hears the host's MIDI or its transport. */
export interface HostedNode {
  readonly hosted: Extract<Hosting, { role: 'notes' | 'controller' | 'program' | 'time' }>;
  readonly params: NetlistNode['params'];
  readonly voices: number;
  readonly isSong: boolean;
  /** The first words of the live values that the program reads, by name. */
  readonly cells: Readonly<Record<string, number>>;
}

export interface Image {
  readonly sampleRate: number;
  /** The frames by which nodes that look ahead make the sound late. */
  readonly latency: number;
  readonly spec: ProgramSpec;
  readonly kernels: readonly Kernel[];
  /** At each word goes the table's length, and then its entries. */
  readonly tables: readonly { readonly word: number; readonly entries: Float32Array }[];
  /** Each takes the host's audio. */
  readonly inputs: readonly Jack[];
  readonly listeners: readonly HostedNode[];
  /** The first word of a knob's cell, or 0 if nothing hears the knob. */
  knobCell(nodeId: string): number;
}

export interface ImageOptions {
  readonly sampleRate: number;
  readonly services: Services;
  /** Whether clocks can follow the host's transport. */
  readonly followsHost: boolean;
}

/** @throws {ExportRefusal} naming each node that would not sound as it does in the app. */
export async function makeImage(patch: Patch<NodeType>, options: ImageOptions): Promise<Image> {
  const { sampleRate, services, followsHost } = options;
  const engine = new OfflineEngine(patch, sampleRate, services);
  try {
    const netlist = await withHostedTypes(await engine.netlist(), followsHost);
    const program = await engine.compile(netlist);
    const obstacles = obstaclesIn(netlist, engine.statuses.all);
    if (obstacles.size > 0) throw new ExportRefusal(patch, obstacles);

    let spec: ProgramSpec | undefined;
    engine.runtime.channel.open((commands) => {
      spec = commands.find((command) => command.type === 'swap')?.program;
      return { send() {} };
    });
    return {
      sampleRate,
      latency: netlist.latency,
      spec: spec as ProgramSpec,
      kernels: program.kernels,
      tables: tablesOf(program),
      inputs: program.imports.map(({ node, buffers }) => jackOf(program.layout, node.id, buffers)),
      listeners: listenersOf(program),
      knobCell: (nodeId) => program.layout.wordOf(keyOf(nodeId, 'cell', 'value')) ?? 0,
    };
  } finally {
    engine.dispose();
  }
}

/** An input loses its silent stand-in, so that the program takes its sound from outside. */
async function withHostedTypes(netlist: Netlist, followsHost: boolean): Promise<Netlist> {
  const hostedType = async (type: NodeType): Promise<NodeType> => {
    const { hosted } = type;
    if (hosted?.role === 'input') return { ...type, engine: 'web-audio' };
    const recipe = followsHost && hosted?.role === 'time' && (await hosted.recipe?.(type as StandIn));
    return recipe ? ({ ...type, modular: recipe.modular } as NodeType) : type;
  };
  const nodes = new Map<string, NetlistNode>();
  for (const [id, node] of netlist.nodes) nodes.set(id, { ...node, type: await hostedType(node.type) });
  return { ...netlist, nodes };
}

function tablesOf({ expansions, layout, netlist }: LinkedProgram): Image['tables'] {
  const tables = new Map<number, Float32Array>();
  for (const [id, expansion] of expansions) {
    for (const { region, contents } of expansion.tables) {
      const word = layout.wordOf(region.key);
      if (word !== undefined) tables.set(word, contents(netlist.nodes.get(id)?.params ?? {}));
    }
  }
  return [...tables].map(([word, entries]) => ({ word, entries }));
}

const SETTINGS = ['channel', 'controller', 'legato', 'mpe', 'tempo', 'loop', 'loop-start', 'loop-end'];

/** The parameters that a host's side of a node reads. The names of the author's devices stay behind. */
const settingsOf = (params: NetlistNode['params']): NetlistNode['params'] =>
  Object.fromEntries(Object.entries(params).filter(([name]) => SETTINGS.includes(name)));

function listenersOf({ netlist, clusters, layout }: LinkedProgram): HostedNode[] {
  const allCells = clusters.flatMap(({ cells }) => cells);
  return [...netlist.nodes.values()].flatMap(({ id, type: { hosted, songRole }, params, voices }) => {
    if (!hosted || hosted.role === 'none' || hosted.role === 'input' || hosted.role === 'parameter')
      return [];
    const cells = allCells.flatMap(({ owner, name, key }) => {
      const word = owner === liveOwner(id) ? layout.wordOf(key) : undefined;
      return word === undefined ? [] : [[name.slice(0, -liveName('', voices).length), word] as const];
    });
    return cells.length > 0
      ? {
          hosted,
          params: settingsOf(params),
          voices,
          isSong: songRole === 'song',
          cells: Object.fromEntries(cells),
        }
      : [];
  });
}
