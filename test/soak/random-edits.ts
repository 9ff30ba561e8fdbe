import { portsOf } from '../../graph/connector.ts';
import { centerOf } from '../../graph/svg/geometry.ts';
import { transformPoint } from '../../graph/svg/matrix.ts';
import { selectionAsText } from '../../src/editor/clipboard/copy.ts';
import { pasteText } from '../../src/editor/index.ts';
import { curvePoint } from '../../src/face/cable.ts';
import { placePort } from '../../src/face/placement.ts';
import type { PatcherModel } from '../../src/patcher/create-patcher.ts';

/** Their outputs follow from their inputs alone, so two engines must agree on them exactly. */
export const MEMORYLESS = ['constant', 'gain', 'vca', 'add', 'multiply', 'voices', 'inlet', 'outlet'];

const MOST_NODES = 40;

/** Edits a patcher as a restless user would: by pointer events on its canvas, and by its commands. */
export function randomEdits(patcher: PatcherModel, seed: number) {
  const { editor, patch, scene } = patcher;
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const oneOf = (items) => [...items][Math.floor(random() * [...items].length)];
  const anywhere = () => ({ x: random() * 2200, y: random() * 1400 });
  const anyNode = () => oneOf(scene.nodes.value.values())?.placed.value;
  const types = [...patch.types.keys()].filter((type) => !['microphone', 'inlet', 'outlet'].includes(type));

  function drag(from, to) {
    const canvas = document.querySelector('.ink-canvas');
    const { left, top } = canvas.getBoundingClientRect();
    const send = (type, point) => {
      const { x, y } = editor.view.toScreen(point);
      canvas.dispatchEvent(
        new PointerEvent(type, { clientX: left + x, clientY: top + y, isPrimary: true, bubbles: true }),
      );
    };
    send('pointerdown', from);
    send('pointermove', to);
    if (random() < 0.05) editor.run('cancel');
    send('pointerup', to);
    // A press that did not move starts a cable or opens a list. This user then changes their mind.
    if (editor.mode.value === 'add-connector') editor.run('cancel');
    patcher.popup.value = undefined;
  }

  function anyPort(end) {
    const placed = anyNode();
    const port = placed && oneOf(portsOf(placed.node, end).slice(0, random() < 0.6 ? 1 : undefined));
    return port ? placePort(placed, end, port) : anywhere();
  }

  const onSome = (most, action) => () => {
    editor.select(
      Array.from({ length: 1 + Math.floor(random() * most) }, () => anyNode()?.node.element ?? []).flat(),
    );
    return editor.selection.value.size > 0 && action();
  };
  const remove = onSome(3, () => editor.run('delete'));
  const growing = (action) => () => (patch.nodes.size < MOST_NODES ? action() : remove());
  const add = growing(() => {
    const pool =
      random() < 0.6 ? ['constant', 'constant', 'gain', 'vca', 'add', 'multiply', 'output'] : types;
    patcher.addNode(oneOf(pool), anywhere());
  });
  const wire = () => drag(anyPort('from'), anyPort('to'));

  const edits = [
    ...[add, add, add, add, wire, wire, wire, wire, wire, remove],
    function unwire() {
      const curve = oneOf(scene.cables.value.values())?.curve.value;
      if (curve) drag(curvePoint(curve, random()), random() < 0.5 ? anywhere() : anyPort('to'));
    },
    ...Array(3).fill(function turn() {
      const placed = anyNode();
      const row = placed && oneOf(placed.face.rows);
      if (!row) return;
      const start = transformPoint(placed.matrix, centerOf(row.box));
      drag(start, { x: start.x, y: start.y + (random() - 0.5) * 160 });
    }),
    function move() {
      const box = anyNode()?.box;
      if (box) drag({ x: box.x + 40, y: box.y + 10 }, anywhere());
    },
    growing(onSome(4, () => editor.run(oneOf(['make-subpatch', 'make-subpatch', 'group'])))),
    onSome(1, () => editor.run(oneOf(['unpack-subpatch', 'enter-subpatch', 'bypass']))),
    function leave() {
      editor.select([]);
      editor.run('leave-subpatch');
    },
    growing(onSome(3, () => pasteText(editor, selectionAsText(editor)))),
    ...[editor.undo, editor.undo, editor.redo],
    () => random() < 0.2 && editor.load(patcher.parse(patcher.serialize()), { keepHistory: true }),
  ];

  return async () => {
    // Now and then close enough for modulated knobs to be probed.
    editor.view.camera.value = { x: 0, y: 0, zoom: state % 512 < 256 ? 0.42 : 0.6 };
    await oneOf(edits)();
  };
}
