import { expect, test } from 'vitest';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { panelFaults, panelShapes } from '../../../graph/artwork/panel.ts';
import {
  controlShare,
  drawControlsInPlace,
  pivotOf,
  poseAt,
  posedMatrix,
} from '../../../graph/artwork/pose.ts';
import { importAsSubpatch } from '../../../graph/edits/import-subpatch.ts';
import { Patch } from '../../../graph/patch.ts';
import { parseTransform, transformPoint } from '../../../graph/svg/matrix.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { withArtwork } from './shapes.ts';

const NODES = {
  k: ['knob', { value: 0.75 }],
  keys: 'keyboard',
  sum: 'expression',
  it: ['outline', { shape: 's' }],
};
const text = (attributes) =>
  withArtwork(`<rect id="s" x="10" y="10" width="20" height="20" ${attributes}/>`, NODES);
const open = (attributes) => new Patch(parseSvg(text(attributes)), builtInNodes, panelFaults);

/** Where the middle of the shape's top edge stands at a share of its travel. */
function topAt(patch, share) {
  const [{ element, controls }] = panelShapes(patch);
  const pose = poseAt(controls[0], share ?? controlShare(patch, controls[0]));
  const matrix = posedMatrix(
    parseTransform(element.attributes.transform),
    pivotOf(patch.document, element),
    pose,
  );
  return Object.values(transformPoint(matrix, { x: 20, y: 10 })).map(
    (value) => Math.round(value * 10) / 10 + 0,
  );
}

test.each([
  ['data-travel="0 120"', [20, 10], [30, 20]],
  ['data-travel="0 120" data-pivot="0.5 1"', [20, 10], [40, 30]],
  ['data-motion="x"', [20, 10], [95, 10]],
  ['data-motion="y" data-travel="-20 60"', [20, 30], [20, -30]],
])(
  'a control with %s stands where its value puts it, and saving keeps its travel',
  (attributes, lowest, now) => {
    const patch = open(`data-control="k.value" ${attributes}`);
    expect([topAt(patch, 0), topAt(patch)]).toEqual([lowest, now]);
    patch.document.transact((edit) => drawControlsInPlace(edit, patch));
    const drawn = transformPoint(parseTransform(patch.document.byId('s').attributes.transform), {
      x: 20,
      y: 10,
    });
    expect(Object.values(drawn)).toEqual(now.map((value) => expect.closeTo(value, 2)));
    expect([topAt(patch, 0), topAt(patch)]).toEqual([lowest, now]);
    expect(patch.document.transact((edit) => drawControlsInPlace(edit, patch))).toEqual([]);
  },
);

test.each([
  ['data-control="gone.value"', 'data-control: there is no node "gone"'],
  ['data-control="k.volume"', 'data-control: "k" has no parameter "volume"; it has value'],
  ['data-control="k.constructor"', 'has no parameter "constructor"'],
  ['data-control="sum.formula"', '"formula" is text'],
  ['data-control="k.value" data-motion="spin"', '"spin" is not one of turn, x, y, press, toggle'],
  ['data-control="keys.gate" data-note="H9"', '"H9" is not a note'],
  ['data-show="k.in"', 'data-show: "k" has no output "in"; it has out'],
])('%s is a fault', (attributes, message) => {
  expect(open(attributes).faults.map((fault) => fault.message)).toEqual([expect.stringContaining(message)]);
});

test("another program's use of the same attributes is no fault", () => {
  expect(open('data-control="slider" data-show="true" data-note="remember"').faults).toEqual([]);
});

test('a patch that is inserted into a copy of itself stays linked to its own shapes', () => {
  const attributes = 'data-control="k.value" data-show="k.out keys.gate" data-face="keys"';
  const host = open(attributes);
  const subpatch = importAsSubpatch(parseSvg(text(attributes)), host, { x: 0, y: 0 });
  host.document.transact((edit) => edit.insert(host.document.root, subpatch));
  expect(host.document.byId('s-2').attributes).toMatchObject({
    'data-control': 'k-2.value',
    'data-show': 'k-2.out keys-2.gate',
    'data-face': 'keys-2',
  });
  expect(host.node('it-2').params.shape).toBe('s-2');
});
