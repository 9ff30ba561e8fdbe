import { setParam } from '../../../../graph/edits/wiring.ts';
import { clearScene, recallScene, SCENE_NUMBERS, storeScene } from '../../../../graph/implicit/scenes.ts';
import type { ParamValues } from '../../../../graph/node-spec.ts';
import type { Box } from '../../../../graph/svg/geometry.ts';
import { clamp } from '../../../../graph/values/taper.ts';
import type { Panel, PanelActions, PanelView } from '../../../panel.ts';
import { boxes, caption, reading } from '../../parts/drawing.ts';
import { columnOf } from '../../sequence/grid.ts';

interface Settings {
  readonly scene: number;
  readonly stored: string;
  readonly names: string;
}

const [ROW, GAP, COLUMNS, LONGEST_NAME] = [24, 3, 4, 7];

const rowAt = ({ width }: PanelView<Settings>, row: number): Box => ({
  x: 0,
  y: row * (ROW + GAP),
  width,
  height: ROW,
});

const padOf = (view: PanelView<Settings>, scene: number): Box =>
  columnOf(rowAt(view, Math.floor((scene - 1) / COLUMNS)), (scene - 1) % COLUMNS, COLUMNS, GAP);

const buttonOf = (view: PanelView<Settings>, index: number): Box => columnOf(rowAt(view, 2), index, 2, GAP);

const storedScenes = ({ stored }: Settings): number[] =>
  SCENE_NUMBERS.filter((scene) => stored.includes(`${scene}`));

const chosenScene = ({ scene }: Settings): number => clamp(Math.round(scene), 1, SCENE_NUMBERS.length);

const nameOf = ({ names }: Settings, scene: number): string =>
  names.split(',')[scene - 1]?.trim() || `${scene}`;

/** Does `work` on a scene and sets the node's own parameters, in one transaction. */
const act =
  (work: typeof storeScene, scene: number, values: ParamValues) =>
  ({ edit, send }: PanelActions<Settings>): void => {
    edit((transaction, patch, node) => {
      work(transaction, patch, node, scene);
      for (const [port, value] of Object.entries(values))
        setParam(transaction, patch, { node: node.id, port }, value);
    });
    send({ type: 'set', name: 'program', value: 0 });
  };

export const scenesPanel: Panel<Settings> = {
  width: 200,
  height: 3 * ROW + 2 * GAP,
  draw(view) {
    const { params } = view;
    const [stored, chosen] = [storedScenes(params), chosenScene(params)];
    const lookOf = (scene: number): string =>
      stored.includes(scene) ? (scene === chosen ? 'ink-area' : 'ink-cell') : 'ink-well';
    return [
      ...SCENE_NUMBERS.flatMap((scene) => [
        ...boxes(lookOf(scene), [padOf(view, scene)], 3),
        stored.includes(scene)
          ? caption(
              padOf(view, scene),
              [...nameOf(params, scene)].slice(0, LONGEST_NAME).join(''),
              'ink-text',
            )
          : caption(padOf(view, scene), '+'),
      ]),
      ...[`Store in ${chosen}`, `Clear ${chosen}`].flatMap((text, index) => [
        ...boxes('ink-well', [buttonOf(view, index)], 3),
        caption(buttonOf(view, index), text),
      ]),
    ];
  },
  animate: (view) => boxes('ink-trace', [padOf(view, Math.round(reading(view.display, 'position')) || 1)], 3),
  controls(view) {
    const { params } = view;
    const [stored, chosen] = [storedScenes(params), chosenScene(params)];
    const standAt = (scene: number): ParamValues => ({ scene, base: scene, morph: 0 });
    const store = (scene: number): ReturnType<typeof act> =>
      act(storeScene, scene, {
        ...standAt(scene),
        stored: [...new Set([...stored, scene])].sort().join(' '),
      });
    return [
      ...SCENE_NUMBERS.map((scene) => ({
        label: stored.includes(scene) ? `Recall scene ${nameOf(params, scene)}` : `Store scene ${scene}`,
        state: stored.includes(scene) && scene === chosen,
        box: padOf(view, scene),
        press: stored.includes(scene) ? act(recallScene, scene, standAt(scene)) : store(scene),
      })),
      { label: `Store the knobs in scene ${chosen}`, box: buttonOf(view, 0), press: store(chosen) },
      {
        label: `Clear scene ${chosen}`,
        box: buttonOf(view, 1),
        press: act(clearScene, chosen, { stored: stored.filter((scene) => scene !== chosen).join(' ') }),
      },
    ];
  },
};
