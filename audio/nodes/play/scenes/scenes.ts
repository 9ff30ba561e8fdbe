// A cable adds to its knob. So each stored knob gets an implicit cable that carries the way from the scene
// that the knobs stand at (`base`) to the scene that should be heard. At rest that is exactly 0.
import { implicitCable } from '../../../../graph/implicit/implicit.ts';
import { SCENE_NUMBERS, type SceneKnob, sceneKnobs } from '../../../../graph/implicit/scenes.ts';
import type { Implicit } from '../../../../graph/node-spec.ts';
import type { SvgElement } from '../../../../graph/svg/tree.ts';
import { defineNode, type NodeType } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { seconds, share } from '../../common-params.ts';
import { type AnyDsp, isFirstSample, smooth } from '../../parts/envelopes.ts';
import { channelMessage, midiFilter, PROGRAM_CHANGE } from '../midi.ts';
import { scenesPanel } from './panel.ts';

const LAST = SCENE_NUMBERS.length;
/** Even with no fade, a jump takes this long, so that it does not click. */
const SHORTEST_FADE = 0.03;

/** The weighted mean of a knob's values. It is taken over the fewest terms, as most scenes share a value. */
function blend(dsp: AnyDsp, weights: readonly Value[], values: readonly number[]): Value {
  const [first = 0] = values;
  return dsp.sum([
    first,
    ...weights.flatMap((weight, at) => (values[at] === first ? [] : weight.mul((values[at] ?? 0) - first))),
  ]);
}

/** Frequencies and times morph by equal ratios, as their knobs turn. */
function morphed(dsp: AnyDsp, weights: readonly Value[], { param, values }: SceneKnob): Value {
  const linear = blend(dsp, weights, values);
  if (param.taper !== 'log' || values.some((value) => value <= 0)) return linear;
  // At a scene itself the linear mean is the same value, without the rounding of the exponential.
  const isAtScene = weights.reduce((most, weight) => most.max(weight)).eq(1);
  return isAtScene.select(linear, blend(dsp, weights, values.map(Math.log2)).exp2());
}

const scenesOf = (knobs: readonly SceneKnob[]): NodeType =>
  defineNode({
    type: 'scenes',
    family: 'play',
    help: 'Stores all the knobs of the patch in eight scenes, and recalls them or morphs between them by a click, a cable or a MIDI program change.',
    keywords: ['preset', 'snapshot', 'morph', 'recall', 'program change'],
    midi: 'input',
    mixes: true,
    channels: 1,
    outputs: { out: 'control' },
    params: {
      scene: {
        default: 1,
        min: 1,
        max: LAST,
        step: 1,
        help: 'The scene to hear. `out` gives it, with `morph` added.',
      },
      morph: {
        ...share(0),
        help: 'How far to go towards the next scene. A cable may take it through several.',
      },
      fade: { ...seconds(0.05, 20), help: 'How long a change takes.' },
      names: { default: '', hidden: true, help: "The scenes' names, with commas between them." },
      stored: { default: '', hidden: true, help: 'The numbers of the scenes that hold values.' },
      base: {
        default: 1,
        min: 1,
        max: LAST,
        step: 1,
        fixed: true,
        tabled: true,
        hidden: true,
        help: 'The scene that the knobs were last set to.',
      },
      device: { ...midiFilter.device, hidden: true },
      channel: { ...midiFilter.channel, hidden: true },
    },
    implicit: {
      outputs: Object.fromEntries(knobs.map((_, index) => [`knob-${index}`, 'control'])),
      // As knobs, these glide in step with the knobs that a recall turns, so the two movements cancel.
      params: Object.fromEntries(SCENE_NUMBERS.map((scene) => [`base-${scene}`, share(0)])),
      derive: (_, { base }) =>
        Object.fromEntries(SCENE_NUMBERS.map((scene) => [`base-${scene}`, Number(scene === base)])),
      expand,
    },
    panel: scenesPanel,
    hosted: { role: 'program', count: LAST },
    controller({ params, set }) {
      let settings = params;
      return {
        receive(message) {
          if (message.type === 'set') set('program', message.value);
          const midi = channelMessage(message, settings);
          if (midi?.kind === PROGRAM_CHANGE && midi.first < LAST) set('program', midi.first + 1);
        },
        update(next) {
          if (next.scene !== settings.scene) set('program', 0);
          settings = next;
        },
      };
    },
    modular(inputs, dsp) {
      const program = dsp.live('program');
      const position = program.select(program, inputs.scene.round()).add(inputs.morph).clamp(1, LAST);
      const isStart = isFirstSample(dsp);
      const weights = SCENE_NUMBERS.map((scene) =>
        smooth(dsp, position.sub(scene).abs().oneMinus().max(0), inputs.fade.max(SHORTEST_FADE), isStart),
      );
      const implicit: Readonly<Record<string, unknown>> = inputs;
      const bases = SCENE_NUMBERS.map((scene) => implicit[`base-${scene}`] as Value);
      // A knob with steps neither glides nor morphs: it jumps, halfway between two scenes.
      const nearest = SCENE_NUMBERS.map((scene) => position.round().eq(scene));
      const standing = SCENE_NUMBERS.map((scene) => dsp.setting(({ base }) => base).eq(scene));
      const offsetOf = (knob: SceneKnob): Value =>
        knob.param.step === undefined
          ? morphed(dsp, weights, knob).sub(blend(dsp, bases, knob.values))
          : blend(dsp, nearest, knob.values).sub(blend(dsp, standing, knob.values));
      dsp.show('position', position);
      return {
        out: position,
        ...Object.fromEntries(knobs.map((knob, index) => [`knob-${index}`, offsetOf(knob)])),
      };
    },
  });

/** The engine rebuilds a node whose type is a new object, so each keeps its type until its scenes change. */
const latest = new WeakMap<SvgElement, { readonly key: string; readonly type: NodeType }>();

const expand: Implicit['expand'] = (patch, node) => {
  const knobs = sceneKnobs(patch, node);
  const key = JSON.stringify(knobs);
  const known = latest.get(node.element);
  const type = known?.key === key ? known.type : scenesOf(knobs);
  latest.set(node.element, { key, type });
  const cables = knobs.map(({ node: to, port: toPort }, index) =>
    implicitCable({ from: node.id, fromPort: `knob-${index}`, to, toPort, amount: 1 }),
  );
  return { type, cables };
};

export const scenes = scenesOf([]);
