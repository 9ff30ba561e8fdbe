import { type Effect, hasTravel, type Motion } from '../../../graph/artwork/panel.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import type { MenuItem } from '../../editor/index.ts';
import type { Node } from '../../face/measure.ts';
import type { Workbench } from '../workbench.ts';
import { choosePort } from './choose-port.tsx';
import { addPlayerOf, linkControl, linkFollower, soleShape } from './link-shape.ts';

export const MOTION_NAMES: Readonly<Record<Motion, string>> = {
  turn: 'Dial',
  y: 'Vertical fader',
  x: 'Horizontal fader',
  press: 'Pad',
  toggle: 'Switch',
};

export const EFFECT_NAMES: Readonly<Record<Effect, string>> = {
  opacity: 'Opacity',
  scale: 'Size',
  turn: 'Angle',
  x: 'Place across',
  y: 'Place up and down',
  color: 'Colour',
};

const settableParams = ({ spec }: Node): string[] =>
  Object.entries(spec.params).flatMap(([name, param]) => (hasTravel(param) ? name : []));

/** The gate of a node that a hand plays, such as a button or a keyboard. */
const playedGate = ({ spec }: Node): string[] =>
  spec.family === 'play' && spec.outputs.gate ? ['gate'] : [];

export function controlItems(bench: Workbench, shape: SvgElement): MenuItem[] {
  const item = (
    label: string,
    motion: Motion,
    hint: string,
    portsOf: (node: Node) => string[],
  ): MenuItem => ({
    label,
    run: ({ editor }) =>
      editor.enter(choosePort, {
        bench,
        shape,
        hint,
        portsOf,
        choose: (ref) => linkControl(bench, shape, ref, motion),
      }),
  });
  const sets = 'Click the knob that this shape sets.';
  return [
    ...(['turn', 'y', 'x'] as const).map((motion) =>
      item(MOTION_NAMES[motion], motion, sets, settableParams),
    ),
    item('Pad', 'press', 'Click the button or the knob that this shape presses.', (node) => [
      ...playedGate(node),
      ...settableParams(node),
    ]),
    item('Key', 'press', 'Click the keyboard that this key plays.', (node) =>
      node.spec.midi === 'notes' ? playedGate(node) : [],
    ),
    item('Switch', 'toggle', sets, settableParams),
  ];
}

export const followerItems = (bench: Workbench, shape: SvgElement): MenuItem[] =>
  (Object.keys(EFFECT_NAMES) as Effect[]).map((effect) => ({
    label: EFFECT_NAMES[effect],
    run: ({ editor }) =>
      editor.enter(choosePort, {
        bench,
        shape,
        hint: 'Click the output that this shape follows.',
        portsOf: ({ spec }) => Object.keys(spec.outputs),
        choose: (ref) => linkFollower(bench, shape, ref, effect),
      }),
  }));

/** An item for each node type that plays a shape. */
export const playerItems = (bench: Workbench, shape: SvgElement): MenuItem[] =>
  [...bench.patch.types.values()].flatMap((type) =>
    Object.values(type.params).flatMap((param) =>
      'offeredAs' in param && param.offeredAs
        ? { label: param.offeredAs, run: () => addPlayerOf(bench, shape, type) }
        : [],
    ),
  );

/** What a selected shape can become. */
export function shapeMenu(bench: Workbench): MenuItem[] {
  const shape = soleShape(bench);
  if (!shape) return [];
  return [
    ...playerItems(bench, shape),
    { label: 'Use as a control', items: controlItems(bench, shape) },
    { label: 'Follow a signal', items: followerItems(bench, shape) },
  ].map((item) => ({ ...item, section: 'sound' }));
}
