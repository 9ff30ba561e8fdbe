// A panel is artwork that plays: shapes that set parameters (controls), and shapes that follow signals.

import { choices, type Fault } from '../fault.ts';
import { isContentsElement, isLinkedShape, isNodeElement, isPatchElement, normalName } from '../format.ts';
import type { PortRef } from '../node.ts';
import { isChoiceParam, isNumberParam, isToggleParam, own, type Param, type Signal } from '../node-spec.ts';
import type { Patch } from '../patch.ts';
import { type Point, round } from '../svg/geometry.ts';
import { parseNumbers } from '../svg/text/numbers.ts';
import { childElements, localName, type SvgElement, textContent, walk } from '../svg/tree.ts';
import { parseNote } from '../values/parse-value.ts';

export const MOTIONS = ['turn', 'x', 'y', 'press', 'toggle'] as const;
export type Motion = (typeof MOTIONS)[number];

export const EFFECTS = ['opacity', 'scale', 'turn', 'x', 'y', 'color'] as const;
export type Effect = (typeof EFFECTS)[number];

export type Extent = readonly [from: number, to: number];

/** How far a shape stands from where it is drawn, in its parent's units and in degrees. */
export interface Pose extends Point {
  readonly angle: number;
}

export const AS_DRAWN: Pose = { x: 0, y: 0, angle: 0 };

/** Whether a control can set it: all but text can be turned from one end to another. */
export const hasTravel = (param: Param): boolean =>
  isNumberParam(param) || isChoiceParam(param) || isToggleParam(param);

export const isButton = (motion: Motion): boolean => motion === 'press' || motion === 'toggle';

/** Files count `y` upwards, as a fader does. */
export const poseAlong = (axis: 'turn' | 'x' | 'y', amount: number): Pose => ({
  ...AS_DRAWN,
  ...(axis === 'turn' ? { angle: amount } : axis === 'x' ? { x: amount } : { y: -amount }),
});

export const USUAL_RANGE: Readonly<Record<Effect, Extent>> = {
  opacity: [0, 1],
  scale: [1, 2],
  turn: [0, 90],
  x: [0, 100],
  y: [0, 100],
  color: [0, 1],
};

export interface DrawnControl extends PortRef {
  readonly motion: Motion;
  /** Where it stands at its lowest value, and at its highest. */
  readonly travel: readonly [from: Pose, to: Pose];
  /** Missing for a key or a pad, which are heard and set nothing. */
  readonly param?: Param;
  /** The MIDI note of a key. */
  readonly note?: number;
}

export interface Follower extends PortRef {
  readonly effect: Effect;
  readonly signal: Signal;
  /** The values of the signal that give the two ends of `range`. */
  readonly span: Extent;
  readonly range: Extent;
}

/** A shape of a panel. It may have several parts to play, as the puck of an XY pad has. */
export interface PanelShape {
  readonly element: SvgElement;
  readonly controls: readonly DrawnControl[];
  readonly followers: readonly Follower[];
  /** The id of the node whose display, keys or steps are drawn in its box. */
  readonly face: string | undefined;
  readonly faults: readonly Fault[];
}

const A4 = 69;

export const wordsIn = (text = ''): string[] => text.split(/\s+/).filter(Boolean);

/** An id may hold dots, and a port's name cannot. Other programs use these attributes too, but not in this form. */
export function portsIn(text: string | undefined): PortRef[] {
  return wordsIn(text).flatMap((word) => {
    const [, node, port] = /^(.+)\.([\w-]+)$/.exec(word) ?? [];
    return node && port ? [{ node, port: normalName(port) }] : [];
  });
}

export const titleOf = (element: SvgElement): string | undefined => {
  const title = childElements(element).find((child) => localName(child) === 'title');
  return (title && textContent(title).trim()) || undefined;
};

/** The shapes in `container` that name a node. With `deep`, those within its subpatches too. */
export function linkedElements(container: SvgElement, deep = false, found: SvgElement[] = []): SvgElement[] {
  for (const child of container.children) {
    if (child.type !== 'element') continue;
    const inside = isNodeElement(child) ? deep && childElements(child).find(isContentsElement) : child;
    if (inside === child && isLinkedShape(child)) found.push(child);
    if (inside) linkedElements(inside, deep, found);
  }
  return found;
}

function pairAt(text: string | undefined, index: number, usual: Extent): Extent {
  const [from, to] = parseNumbers(text).slice(2 * index);
  if (from === undefined || !Number.isFinite(from + (to ?? 0))) return usual;
  return to === undefined ? [0, from] : [from, to];
}

/** @throws {RangeError} if the word is none of the options. A missing word is the first. */
function optionAt<Option extends string>(
  text: string | undefined,
  index: number,
  options: readonly Option[],
): Option {
  const word = normalName(wordsIn(text)[index] ?? options[0]).replace('colour', 'color');
  const option = options.find((candidate) => candidate === word);
  if (!option) throw new RangeError(`"${word}" is not one of ${options.join(', ')}`);
  return option;
}

/** A dial or a fader has a pair of numbers. A button has an offset when it is on, and before that maybe one when off. */
function travelIn(text: string | undefined, index: number, motion: Motion): DrawnControl['travel'] {
  if (motion === 'press' || motion === 'toggle') {
    const offsetAt = (pair: number): Pose => {
      const [x, y] = pairAt(text, pair, [0, 0]);
      return { x, y: -y, angle: 0 };
    };
    if (index > 0) return [AS_DRAWN, AS_DRAWN];
    return parseNumbers(text).length > 2 ? [offsetAt(0), offsetAt(1)] : [AS_DRAWN, offsetAt(0)];
  }
  const [from, to] = pairAt(text, index, motion === 'turn' ? [-135, 135] : [0, 100]);
  return [poseAlong(motion, from), poseAlong(motion, to)];
}

/** The value of `data-travel` for a shape's controls. */
export function formatTravel(controls: readonly Pick<DrawnControl, 'motion' | 'travel'>[]): string {
  const numbers = controls.flatMap(({ motion, travel }) =>
    travel.flatMap(({ x, y, angle }) => (isButton(motion) ? [x, -y] : motion === 'turn' ? angle : x - y)),
  );
  return numbers.map((number) => round(number, 2)).join(' ');
}

function noteIn(text: string): number {
  const note = /^\d+$/.test(text.trim()) ? Number(text) : (parseNote(text.trim()) ?? Number.NaN) + A4;
  if (note >= 0 && note <= 127) return note;
  throw new RangeError(`"${text}" is not a note such as C4 or 60`);
}

function readControl(
  patch: Patch,
  { attributes }: SvgElement,
  ref: PortRef,
  index: number,
): DrawnControl | undefined {
  const node = patch.node(ref.node);
  if (!node) throw new RangeError(`there is no node "${ref.node}"`);
  if (!node.type) return undefined;
  const param = own(node.spec.params, ref.port);
  const isPlayed = !param && own(node.spec.outputs, ref.port) === 'gate';
  if (!param && !isPlayed)
    throw new RangeError(
      `"${ref.node}" has no parameter "${ref.port}"; ${choices(Object.keys(node.spec.params))}`,
    );
  if (param && !hasTravel(param)) throw new RangeError(`"${ref.port}" is text, which a shape cannot set`);

  const motion = isPlayed ? 'press' : optionAt(attributes['data-motion'], index, MOTIONS);
  return {
    ...ref,
    motion,
    travel: travelIn(attributes['data-travel'], index, motion),
    param,
    note: isPlayed && node.spec.midi === 'notes' ? noteIn(attributes['data-note'] ?? 'C4') : undefined,
  };
}

function readFollower(
  patch: Patch,
  { attributes }: SvgElement,
  ref: PortRef,
  index: number,
): Follower | undefined {
  const node = patch.node(ref.node);
  if (!node) throw new RangeError(`there is no node "${ref.node}"`);
  if (!node.type) return undefined;
  const signal = own(node.spec.outputs, ref.port);
  if (!signal)
    throw new RangeError(
      `"${ref.node}" has no output "${ref.port}"; ${choices(Object.keys(node.spec.outputs))}`,
    );
  const effect = optionAt(attributes['data-effect'], index, EFFECTS);
  const span = pairAt(attributes['data-span'], index, [0, 1]);
  return {
    ...ref,
    effect,
    signal,
    span,
    range: pairAt(attributes['data-range'], index, USUAL_RANGE[effect]),
  };
}

export function readPanelShape(patch: Patch, element: SvgElement): PanelShape {
  const { attributes } = element;
  const faults: Fault[] = [];
  const name = attributes.id ? `Shape "${attributes.id}"` : `A <${localName(element)}>`;
  const readAll = <Part>(
    attribute: string,
    read: (patch: Patch, element: SvgElement, ref: PortRef, index: number) => Part | undefined,
  ): Part[] =>
    portsIn(attributes[attribute]).flatMap((ref, index) => {
      try {
        return read(patch, element, ref, index) ?? [];
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        faults.push({ element, message: `${name}: ${attribute}: ${error.message}` });
        return [];
      }
    });
  const [controls, followers] = [readAll('data-control', readControl), readAll('data-show', readFollower)];
  return {
    element,
    controls,
    followers,
    face: patch.node(attributes['data-face']?.trim() ?? '')?.id,
    faults,
  };
}

/** The artwork that Perform shows: the elements marked `data-panel`, or else all of it. None, if no shape plays. */
export function panelOf(container: SvgElement): SvgElement[] {
  const plays = ({ attributes }: SvgElement): boolean =>
    portsIn(attributes['data-control']).length + portsIn(attributes['data-show']).length > 0 ||
    'data-face' in attributes;
  const marked: SvgElement[] = [];
  walk(container, (element) => {
    const isMarked = element !== container && 'data-panel' in element.attributes;
    if (isMarked) marked.push(element);
    return !isMarked && !isNodeElement(element);
  });
  if (marked.length > 0) return marked;
  return linkedElements(container).some(plays)
    ? childElements(container).filter((child) => !isPatchElement(child))
    : [];
}

/** At every depth of subpatch. */
export const panelShapes = (patch: Patch): PanelShape[] =>
  linkedElements(patch.document.top, true).map((element) => readPanelShape(patch, element));

export const panelFaults = (patch: Patch): Fault[] => panelShapes(patch).flatMap(({ faults }) => faults);
