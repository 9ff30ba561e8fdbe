import { own } from '../../../graph/node-spec.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import { Draft } from '../draft.ts';
import type { ImportOptions } from '../importers.ts';
import { candidatesIn } from './arithmetic.ts';
import { COUNTERPARTS } from './counterparts.ts';
import { constant, type Feed, portFeed } from './feed.ts';
import {
  listOf,
  numberOf,
  type Origin,
  originOf,
  type ProjectNode,
  readProject,
  recordOf,
  textOf,
} from './project.ts';
import { type Counterpart, type ModuleScope, Site } from './site.ts';
import { soundPathOf } from './sound-path.ts';
import { spreadOut } from './spread-out.ts';

const PORT_SPACING = 130;

/** Its cables are left out, but a note keeps its place and says what was there. */
const unknown: Counterpart = {
  outputs: () => [],
  build(site) {
    site.warn('this type is not known, so it is left out.');
    site.add('note', { text: `NoiseCraft had a node of the type ${site.node.type} here.` });
  },
};

const portName = (stem: string, index: number): string => `${stem}${index + 1}`;

/** A module becomes a subpatch. Its `outs` name the outputs of the nodes in it that lead outside. */
const moduleCounterpart = (
  { ins, fields, nodes }: ProjectNode,
  freshId: (type: string) => string,
): Counterpart => {
  const outs = listOf(fields.outs).slice(0, 256).map(originOf);
  const declared = listOf(recordOf(fields.schema).ins).map(recordOf);
  return {
    inputs: ins.map((_, index) => numberOf(declared[index]?.default, 0)),
    outputs: ({ id }) => outs.map((_, index) => portFeed(id, portName('out', index))),
    build(site, ...feeds) {
      const scope = { ...site.scope, draft: new Draft(), helpers: new Map() };
      const places = nodes.map((node) => new Site('', node, scope).placeAt());
      const [xs, top] = [places.map(({ x }) => x), Math.min(...places.map(({ y }) => y), site.placeAt().y)];
      const addPort = (type: string, name: string, x: number, row: number, label?: string): string =>
        scope.draft.add({
          id: `${site.id}-${name}`,
          type,
          params: { name },
          label,
          at: { x, y: top + row * PORT_SPACING },
        }).id;

      const inlets = feeds.map((feed, index) => {
        const name = portName('in', index);
        site.toInput([site.id, name], feed);
        return portFeed(
          addPort(
            'inlet',
            name,
            Math.min(...xs, site.placeAt().x) - 500,
            index,
            textOf(declared[index]?.name),
          ),
        );
      });
      const feedOf = convertNodes(nodes, scope, freshId, inlets);
      outs.forEach((origin, index) => {
        const id = addPort('outlet', portName('out', index), Math.max(...xs, site.placeAt().x) + 900, index);
        new Site(id, site.node, scope).toInput([id], feedOf(origin) ?? constant(0));
      });
      site.add('subpatch', {}, { contents: scope.draft });
    },
  };
};

/** Adds the nodes of a patch or a module to its draft, and gives what finds an output among them. */
function convertNodes(
  nodes: readonly ProjectNode[],
  scope: ModuleScope,
  freshId: (type: string) => string,
  inlets: readonly Feed[] = [],
): (origin: Origin | undefined) => Feed | undefined {
  const soundPath = soundPathOf(nodes);
  // All outputs are known before any node is built, since cables may run in a loop.
  const sites = new Map(
    nodes.map((node) => {
      const counterpart =
        node.type === 'Module' ? moduleCounterpart(node, freshId) : (own(COUNTERPARTS, node.type) ?? unknown);
      const site = new Site(freshId(node.type), node, scope, soundPath.get(node));
      return [node.key, { site, counterpart, outputs: counterpart.outputs?.(site) ?? [portFeed(site.id)] }];
    }),
  );
  const feedOf = (origin: Origin | undefined): Feed | undefined =>
    typeof origin === 'number' ? inlets[origin] : origin && sites.get(origin[0])?.outputs[origin[1]];

  const inputsOf = ({ ins }: ProjectNode, { inputs = [] }: Counterpart): Feed[] =>
    inputs.map((usual, index) => feedOf(ins[index]) ?? constant(usual));

  const replaced = new Set<ProjectNode>();
  for (const { node, yieldsTo } of candidatesIn(nodes)) {
    const own = sites.get(node.key);
    const feed = own?.counterpart.asCables?.(...inputsOf(node, own.counterpart));
    if (!own || !feed || !yieldsTo(feed)) continue;
    own.outputs = [feed];
    replaced.add(node);
  }

  for (const { site, counterpart } of sites.values()) {
    const { inputs = [] } = counterpart;
    const { ins } = site.node;
    if (
      counterpart !== unknown &&
      ins.some((origin, index) => origin !== undefined && !(index < inputs.length && feedOf(origin)))
    )
      site.warn('a cable is left out, because its input or what it comes from is not known.');
    if (!replaced.has(site.node)) counterpart.build(site, ...inputsOf(site.node, counterpart));
  }
  return feedOf;
}

/** @throws {SvgError} if it is no NoiseCraft patch, or is over a limit. */
export async function convertNoiseCraft(bytes: Uint8Array, { warn }: ImportOptions): Promise<SvgDocument> {
  const { title, nodes } = readProject(bytes);
  const counts = new Map<string, number>();
  const freshId = (type: string): string => {
    const stem = own(COUNTERPARTS, type) || type === 'Module' ? type.toLowerCase() : 'unknown';
    counts.set(stem, (counts.get(stem) ?? 0) + 1);
    return `${stem}${counts.get(stem)}`;
  };
  const [draft, warnings] = [new Draft(), new Set<string>()];
  convertNodes(nodes, { draft, helpers: new Map(), warn: (text) => warnings.add(text) }, freshId);
  for (const text of warnings) warn(text);
  const document = draft.finish(title);
  await spreadOut(document);
  return document;
}
