// A scene's values are kept on the nodes that they belong to, as `data-scene-2="cutoff=800 drive=2"`, so that
// they survive renaming, copying and packing. A knob that the list leaves out is at its default.
import { setParam } from '../edits/wiring.ts';
import { SCENE } from '../format.ts';
import type { PatchNode, PortRef } from '../node.ts';
import { isPortParam, type NumberParam } from '../node-spec.ts';
import { contentsOf, type Patch } from '../patch.ts';
import type { Transaction } from '../svg/transaction.ts';
import { parseNumber } from '../values/parse-value.ts';

/** Scenes are counted from 1. */
export const SCENE_NUMBERS = [1, 2, 3, 4, 5, 6, 7, 8];

/** A knob that is not the same in all scenes. */
export interface SceneKnob extends PortRef {
  readonly param: NumberParam;
  /** One for each scene. A scene that has not stored it borrows from the nearest that has. */
  readonly values: readonly number[];
}

const knobsOf = ({ spec }: PatchNode): [string, NumberParam][] =>
  Object.entries(spec.params).filter((entry): entry is [string, NumberParam] => isPortParam(entry[1]));

/** The nodes beside `keeper` and in their subpatches, unless those have scenes of their own. */
function nodesUnder(patch: Patch, keeper: PatchNode): PatchNode[] {
  const collect = (scope: PatchNode['scope']): PatchNode[] => {
    const nodes = patch.nodesIn(scope);
    const first = nodes.find(({ spec }) => spec.type === keeper.spec.type);
    if (first && first.element !== keeper.element) return [];
    return nodes.flatMap((node) => {
      const contents = node.spec.role === 'subpatch' && contentsOf(node.element);
      if (contents) return collect(contents);
      return node.spec.type === keeper.spec.type || knobsOf(node).length === 0 ? [] : [node];
    });
  };
  return collect(keeper.scope);
}

/** Nothing, if the node was not there when the scene was stored. */
function storedValue(node: PatchNode, scene: number, name: string, param: NumberParam): number | undefined {
  const words = node.attributes[SCENE + scene]?.split(/\s+/);
  if (!words) return undefined;
  const text = words.find((word) => word.startsWith(`${name}=`))?.slice(name.length + 1);
  const parsed = parseNumber(text ?? '', param.unit);
  return parsed.problem === undefined ? parsed.value : param.default;
}

function fillGaps(stored: readonly (number | undefined)[]): number[] {
  const known = stored.flatMap((value, index) => (value === undefined ? [] : [{ value, index }]));
  return stored.flatMap(
    (_, at) => known.toSorted((a, b) => Math.abs(a.index - at) - Math.abs(b.index - at))[0]?.value ?? [],
  );
}

export const sceneKnobs = (patch: Patch, keeper: PatchNode): SceneKnob[] =>
  nodesUnder(patch, keeper).flatMap((node) =>
    knobsOf(node).flatMap(([port, param]) => {
      const stored = SCENE_NUMBERS.map((scene) => storedValue(node, scene, port, param));
      const differs = new Set(stored.filter((value) => value !== undefined)).size > 1;
      return differs ? [{ node: node.id, port, param, values: fillGaps(stored) }] : [];
    }),
  );

export function storeScene(transaction: Transaction, patch: Patch, keeper: PatchNode, scene: number): void {
  for (const node of nodesUnder(patch, keeper)) {
    const turned = knobsOf(node).filter(([name, param]) => node.params[name] !== param.default);
    const text = turned.map(([name]) => `${name}=${node.params[name]}`).join(' ');
    transaction.set(node.element, { [SCENE + scene]: text });
  }
}

export function clearScene(transaction: Transaction, patch: Patch, keeper: PatchNode, scene: number): void {
  for (const { element } of nodesUnder(patch, keeper))
    transaction.set(element, { [SCENE + scene]: undefined });
}

/** Turns the knobs to where the scene has them. */
export function recallScene(transaction: Transaction, patch: Patch, keeper: PatchNode, scene: number): void {
  for (const node of nodesUnder(patch, keeper)) {
    for (const [port, param] of knobsOf(node)) {
      const value = storedValue(node, scene, port, param);
      if (value !== undefined && value !== node.params[port])
        setParam(transaction, patch, { node: node.id, port }, value);
    }
  }
}
