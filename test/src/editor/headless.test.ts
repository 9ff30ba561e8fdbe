import { expect, test, vi } from 'vitest';
import { parseTransform, transformBox } from '../../../graph/svg/matrix.ts';
import {
  createEditor,
  type Editor,
  type Extension,
  type Mode,
  moveByTransform,
  type Pointer,
  pasteText,
} from '../../../src/editor/index.ts';

const boxes: Extension = {
  idAttributes: ['data-to'],
  shapes: [
    {
      matches: ({ attributes }) => 'data-box' in attributes,
      claimed: true,
      bounds: (element, editor) =>
        transformBox(editor.matrixOf(element), { x: 0, y: 0, width: 10, height: 10 }),
      move: moveByTransform,
    },
  ],
};

const TEXT = `<svg>
  <g id="layer" transform="scale(2)">
    <g id="inner" data-box="" transform="translate(10 10)"><g id="nested" data-box=""/></g>
    <rect x="40" y="40" width="5" height="5"/>
  </g>
  <g id="outer" data-box="" transform="translate(200 0)"/>
</svg>`;

const pointer = (editor: Editor, x: number, y: number, id = ''): Pointer => {
  const element = editor.document.byId(id);
  const point = { x, y };
  return {
    point,
    screen: point,
    id: 1,
    type: 'mouse',
    shift: false,
    alt: false,
    mod: false,
    dragged: true,
    hit: element && { element },
  };
};

function drag(editor: Editor, from: Pointer, to: Pointer) {
  editor.send('pointerDown', from);
  editor.send('pointerMove', to);
  editor.send('pointerUp', to);
}

const selected = (editor: Editor) => [...editor.selection.value].map(({ attributes }) => attributes.id);

test("a claimed element is picked singly inside a group, moves in the group's units, and counts in its bounds", () => {
  const editor = createEditor({ text: TEXT, extensions: [boxes] });
  expect(editor.boundsOf(editor.document.byId('layer'))).toEqual({ x: 20, y: 20, width: 70, height: 70 });
  drag(editor, pointer(editor, 0, 0), pointer(editor, 50, 50));
  expect(selected(editor)).toEqual(['inner']);
  drag(editor, pointer(editor, 25, 25, 'inner'), pointer(editor, 35, 25));
  expect(editor.text()).toBe(TEXT.replace('translate(10 10)', 'translate(15 10)'));

  editor.run('select-all');
  editor.run('nudge-right-far');
  expect(editor.boundsOf(editor.document.byId('inner'))?.x, 'once, though its group is selected too').toBe(
    40,
  );
});

test('inside a scope, selection and paste keep to that element and its coordinates', async () => {
  const editor = createEditor({ text: TEXT, extensions: [boxes] });
  editor.scope.value = editor.document.byId('inner');
  editor.run('select-all');
  expect(selected(editor)).toEqual(['nested']);
  await pasteText(editor, '<g id="outer" data-box=""/><g id="link" data-box="" data-to="outer"/>', {
    x: 105,
    y: 5,
  });
  const link = editor.document.byId('link');
  expect(link?.parent).toBe(editor.scope.value);
  expect(link?.attributes['data-to']).toBe('outer-2');
  expect(parseTransform(link?.attributes.transform)).toMatchObject({ a: 1, e: 100, f: 0 });
});

test('edits at the end of a move, and follow-ups, join its undo step', () => {
  const marks: Extension = {
    onMoveEnd: ([element], _, editor) =>
      editor.edit((transaction) => transaction.set(element, { dropped: '' })),
    followUp: (_, transaction, editor) => transaction.set(editor.document.root, { followed: '' }),
  };
  const editor = createEditor({ text: TEXT, extensions: [boxes, marks] });
  expect(editor.text(), 'loading runs no follow-up').toBe(TEXT);
  drag(editor, pointer(editor, 0, 0, 'outer'), pointer(editor, 5, 5));
  expect(editor.text()).toMatch(/followed.*dropped/s);
  editor.undo();
  expect([editor.text(), editor.canUndo.value, editor.canRedo.value]).toEqual([TEXT, false, true]);
});

test("an extension's mode lasts across clicks and a pan, and a throw in it rewinds it and no more", () => {
  const clicks: Mode<string> = {
    name: 'count-clicks',
    enter(editor, attribute) {
      let count = 0;
      return {
        pointerUp() {
          editor.edit((transaction) => transaction.set(editor.document.root, { [attribute]: ++count }));
          if (count === 3) throw new Error('Too many.');
        },
      };
    },
  };
  const onError = vi.fn();
  const editor = createEditor({ text: TEXT, extensions: [boxes, { modes: [clicks] }], onError });
  const click = () => editor.send('pointerUp', pointer(editor, 0, 0));
  editor.enter(clicks, 'n');
  click();
  editor.setPanning(true);
  expect(editor.mode.value).toBe('pan');
  click();
  editor.setPanning(false);
  click();
  expect([editor.mode.value, editor.document.root.attributes.n]).toEqual(['count-clicks', '2']);
  click();
  expect([editor.mode.value, editor.text(), editor.notice.value]).toEqual(['none', TEXT, 'Too many.']);
  expect(onError).toHaveBeenCalledOnce();

  drag(editor, pointer(editor, 0, 0, 'outer'), pointer(editor, 5, 5));
  expect(editor.text()).toContain('translate(205 5)');
  expect(() => editor.enter({ ...clicks, name: 'unlisted' }, '')).toThrow(
    'No extension lists the mode "unlisted".',
  );
});

test("an extension's command comes before the built-in one while it is on offer", () => {
  const run = vi.fn();
  const commands = [{ id: 'select-all', label: 'Mine', when: () => run.mock.calls.length === 0, run }];
  const editor = createEditor({ text: '<rect id="r" width="1" height="1"/>', extensions: [{ commands }] });
  editor.run('select-all');
  expect(selected(editor)).toEqual([]);
  editor.run('select-all');
  expect(selected(editor)).toEqual(['r']);
});

test('malformed text leaves the document, and the list of withheld markup follows edits', () => {
  const editor = createEditor({ text: '<g id="g"><rect onclick="x()"/><image href="far.png"/></g>' });
  const details = () => editor.withheld.value.map(({ kind, detail }) => `${kind} ${detail}`);
  expect(() => editor.load('<g>')).toThrow(/^Line 1, column/);
  expect(details()).toEqual(['script onclick', 'external far.png']);
  editor.edit((transaction) => transaction.remove(editor.document.byId('g')));
  expect(details()).toEqual([]);
  editor.undo();
  editor.configure({ externalResources: true });
  expect(details()).toEqual(['script onclick']);
});

test('a group whose members come from an entity is not ungrouped', () => {
  const text = `<!DOCTYPE svg [<!ENTITY member "<rect/>">]><svg><g id="g">&member;</g></svg>`;
  const editor = createEditor({ text });
  editor.select([editor.document.byId('g')]);
  editor.run('ungroup');
  expect([editor.text(), editor.notice.value]).toEqual([text, expect.stringContaining('entity')]);
});
