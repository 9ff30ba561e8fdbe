// The panel of a patch that has none: artwork like any other, made from its knobs and keys.

import type { NodeType } from '../../audio/define-node.ts';
import { fitText } from '../../drawing/text-width.ts';
import { panelOf } from '../../graph/artwork/panel.ts';
import { isNumberParam } from '../../graph/node-spec.ts';
import { contentsOf, type Patch } from '../../graph/patch.ts';
import { SvgDocument } from '../../graph/svg/document.ts';
import { dependenciesOf, transplant } from '../../graph/svg/edits/transplant.ts';
import { formatTransform, multiply, scaling, transformWithin, translation } from '../../graph/svg/matrix.ts';
import { type AttributeValues, createElement, type SvgElement } from '../../graph/svg/tree.ts';
import { tintOf } from '../face/draw-face.ts';
import { knobArc } from '../face/knob.ts';
import { displayName, faceOf, type Node } from '../face/measure.ts';
import { subpatchPanel } from '../face/subpatch-panel.ts';
import { TEXT_SIZE } from '../face/theme.ts';

const DIAL = { width: 96, height: 112, radius: 27 };
const [GAP, CAPTION] = [16, 24];
const MAX_DIALS = 24;
/** A patch with fewer `knob` nodes is given other dials beside them, up to this many. */
const ENOUGH_DIALS = 8;
const MAX_PATTERNS = 3;
/** A small panel is not blown up to fill a large screen. */
const LEAST_WIDTH = 640;

interface Tile {
  readonly width: number;
  readonly height: number;
  readonly parts: SvgElement[];
}

const text = (
  look: string,
  x: number,
  y: number,
  words: string,
  room: number,
  more: AttributeValues = {},
): SvgElement =>
  createElement('text', { class: look, x, y, 'text-anchor': 'middle', ...more }, [
    fitText(words, TEXT_SIZE, room),
  ]);

function dial(node: Node, param: string, name: string, owner = ''): Tile {
  const { width, height, radius } = DIAL;
  const [cx, cy] = [width / 2, radius + 12];
  const control = createElement('g', { 'data-control': `${node.id}.${param}` }, [
    createElement('title', {}, [`${owner} ${name}`.trim()]),
    createElement('circle', { class: 'ink-body', cx, cy, r: radius }),
    createElement('rect', {
      class: 'ink-on',
      x: cx - 2,
      y: cy - radius + 4,
      width: 4,
      height: radius - 12,
      rx: 2,
    }),
  ]);
  const track = createElement('path', { class: 'ink-track', d: knobArc({ x: cx, y: cy }, 0, 1, radius + 7) });
  const captions = [
    text('ink-text', cx, height - 24, name, width),
    text('ink-small', cx, height - 10, owner, width),
  ];
  return {
    width,
    height,
    parts: [createElement('g', { color: tintOf(node) }, [track, control, ...captions])],
  };
}

function face(node: Node, scale: number, isCaptioned = true): Tile[] {
  const { panel } = faceOf(node);
  if (!panel) return [];
  const [width, height] = [panel.width * scale, panel.height * scale];
  const frame = createElement('rect', { 'data-face': node.id, width, height, fill: 'none' });
  const caption = isCaptioned ? [text('ink-text', width / 2, height + 16, node.label, width)] : [];
  return [{ width, height: height + (isCaptioned ? CAPTION : 0), parts: [frame, ...caption] }];
}

const numbersOf = ({ spec }: Node): string[] =>
  Object.entries(spec.params).flatMap(([name, param]) =>
    isNumberParam(param) && !param.fixed && !param.hidden ? name : [],
  );

/** A node that is there to be played, and does nothing but turn its first knob into a signal. */
const isKnob = (node: Node): boolean =>
  node.spec.family === 'play' && !node.type?.controller && numbersOf(node).length > 0;

function dialsOf(patch: Patch, nodes: readonly Node[]): Tile[] {
  const all = (node: Node, names = numbersOf(node)): Tile[] =>
    names.map((name) => dial(node, name, displayName(name), node.label));
  const chosen = nodes.flatMap((node) => {
    if (isKnob(node)) return [dial(node, numbersOf(node)[0] ?? '', node.label)];
    return node.spec.role === 'subpatch' && !subpatchPanel(node) ? all(node) : [];
  });
  if (nodes.some(subpatchPanel)) return chosen;
  // After the knob nodes, the knobs that the author has turned are the likeliest to matter.
  const others = nodes.filter(
    ({ spec }) => spec.family !== 'play' && spec.family !== 'display' && !spec.role,
  );
  const turned = (node: Node): string[] =>
    numbersOf(node).filter((name) => node.params[name] !== node.spec.params[name]?.default);
  if (nodes.some(isKnob)) {
    const isFree = ({ id }: Node, name: string): boolean =>
      !patch.cablesOf(id).some(({ to }) => to.node === id && to.port === name);
    const more = others
      .filter(({ spec }) => spec.family === 'filter' || spec.family === 'effect')
      .flatMap((node) =>
        all(
          node,
          turned(node)
            .filter((name) => isFree(node, name))
            .slice(0, 2),
        ),
      );
    return [...chosen, ...more].slice(0, Math.max(chosen.length, ENOUGH_DIALS));
  }
  const every = others.flatMap((node) => all(node));
  const changed = others.flatMap((node) => all(node, turned(node)));
  return [...chosen, ...(every.length > MAX_DIALS && changed.length > 0 ? changed : every)].slice(
    0,
    MAX_DIALS,
  );
}

/** A copy of a subpatch's own panel, with the gradients and the like that it needs. */
function innerPanel({ document }: Patch, node: Node): Tile[] {
  const [box, room, contents] = [subpatchPanel(node), faceOf(node).panel, contentsOf(node.element)];
  if (!box || !room || !contents) return [];
  const parts = panelOf(contents);
  const fit = multiply(scaling(room.height / box.height), translation(-box.x, -box.y));
  const copies = parts.map((part) =>
    createElement(
      'g',
      { transform: formatTransform(multiply(fit, transformWithin(part.parent, contents))) },
      [transplant(part, contents)],
    ),
  );
  const needed = dependenciesOf(document, parts, parts).map((element) => transplant(element, contents));
  return [{ width: room.width, height: room.height, parts: [createElement('defs', {}, needed), ...copies] }];
}

/** Fills centred rows from the top. Each group starts a new row. */
function arrange(groups: readonly Tile[][], width: number): { placed: SvgElement[]; height: number } {
  const placed: SvgElement[] = [];
  let top = 0;
  for (const group of groups) {
    const rest = [...group];
    while (rest.length > 0) {
      const widthOf = (row: readonly Tile[]): number =>
        row.reduce((sum, tile) => sum + tile.width + GAP, -GAP);
      const row = rest.splice(0, 1);
      while (rest[0] && widthOf([...row, rest[0]]) <= width) row.push(...rest.splice(0, 1));
      const tallest = Math.max(...row.map(({ height }) => height));
      let left = (width - widthOf(row)) / 2;
      for (const tile of row) {
        placed.push(
          createElement(
            'g',
            { transform: `translate(${left} ${top + (tallest - tile.height) / 2})` },
            tile.parts,
          ),
        );
        left += tile.width + GAP;
      }
      top += tallest + GAP;
    }
  }
  return { placed, height: top - GAP };
}

/** `aspect` is the width of the screen over its height. */
export function tidyPanel(patch: Patch<NodeType>, aspect: number): SvgDocument {
  const nodes = patch.nodesIn(undefined).filter(({ type, id }) => type && /^\S+$/.test(id));
  const hasControls = (node: Node): boolean => node.type?.panel?.controls !== undefined;
  const isShown = (node: Node): boolean =>
    node.spec.family === 'display'
      ? node.type?.panel?.animate !== undefined
      : node.spec.family === 'play' && !isKnob(node) && hasControls(node);
  const takesNotes = ({ spec }: Node): boolean => spec.midi === 'notes';
  const shown = nodes.filter(isShown).slice(0, MAX_DIALS);
  const patterns = nodes.filter((node) => node.spec.family === 'sequence' && hasControls(node));

  const layOut = (width: number): ReturnType<typeof arrange> =>
    arrange(
      [
        nodes.flatMap((node) => innerPanel(patch, node)),
        [...patterns.slice(0, MAX_PATTERNS), ...shown.filter((node) => !takesNotes(node))].flatMap((node) =>
          face(node, 1.25),
        ),
        dialsOf(patch, nodes),
        shown
          .filter(takesNotes)
          .flatMap((node) =>
            face(node, Math.min(width, LEAST_WIDTH) / (faceOf(node).panel?.width ?? 1), false),
          ),
      ],
      width,
    );
  let width = aspect < 1 ? LEAST_WIDTH / 2 : LEAST_WIDTH;
  while (width < 4 * LEAST_WIDTH && width / aspect < layOut(width).height * 0.85) width += DIAL.width + GAP;
  const { placed, height } = layOut(width);
  const ground = createElement('rect', { width, height: Math.max(1, height), fill: 'none' });
  const empty =
    placed.length === 0 ? [text('ink-label', width / 2, 0, 'This patch has no knobs or keys.', width)] : [];
  return new SvgDocument([createElement('svg', { class: 'ink-stage' }, [ground, ...placed, ...empty])]);
}
