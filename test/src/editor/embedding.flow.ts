import { createRequire } from 'node:module';
import type { Interaction } from '../../../src/editor/index.ts';
import { type Drawing, expect, svg, test } from './fixtures.ts';

const ONE = svg('<rect id="a" x="100" y="100" width="100" height="100"/>');

test('the component takes text, reports each change and says when it has drawn', async ({
  drawing,
  page,
}) => {
  const calls = await page.evaluateHandle((first) => {
    const { preact, inkpatch } = window;
    const log = { ready: [] as unknown[], texts: [] as string[], show };
    function show(text: string) {
      const editor = preact.h(inkpatch.SvgEditor, {
        text,
        onReady: (ready) => log.ready.push(ready.view.toScreen({ x: 150, y: 150 })),
        onChange(changed) {
          log.texts.push(changed);
          show(changed);
        },
      });
      preact.render(editor, document.querySelector('#editor') as Element);
    }
    show(first);
    return log;
  }, ONE);
  await drawing.drag([500, 400], [520, 400]);
  await drawing.keys('Control+z');
  expect(await calls.evaluate(({ ready, texts }) => ({ ready, texts }))).toEqual({
    ready: [{ x: 500, y: 400 }],
    texts: [ONE.replace('x="100"', 'x="110"'), ONE.replace('x="100"', 'x="120"'), ONE],
  });
  await calls.evaluate(({ show }, text) => show(text), ONE.replace('width="100"', 'width="30"'));
  expect(await drawing.box('#a')).toEqual([450, 350, 30, 100]);
  await calls.evaluate(({ show }) => show('<svg><g></svg>'));
  await expect(page.getByText(/^Line 1, column \d+/)).toBeVisible();
  await expect(drawing.drawn('#a')).toBeVisible();
});

test.describe(() => {
  test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

  const ATTEMPTS: Record<Interaction, (drawing: Drawing) => Promise<unknown>> = {
    menu: (drawing) => drawing.menu([150, 150]),
    zoom: (drawing) => drawing.keys('+'),
    pan: (drawing) => drawing.drag([150, 150], [150, 152], 'Space'),
    select: (drawing) => drawing.click([500, 500]),
    boxSelect: (drawing) => drawing.drag([50, 50], [400, 400], 'Shift'),
    move: (drawing) => drawing.drag([150, 150], [170, 170]),
    anchors: (drawing) => drawing.drag([198, 198], [198, 158]),
    remove: (drawing) => drawing.keys('Delete'),
    copy: (drawing) => drawing.keys('Control+c'),
    paste: (drawing) => drawing.keys('Control+d'),
  };

  test('each interaction has a switch', { tag: '@slow' }, async ({ drawing, page }) => {
    const text = await drawing.open(
      '<rect id="a" x="100" y="100" width="100" height="100"/><circle cx="300" cy="300" r="9"/>',
    );
    const state = () =>
      page.evaluate(async () => {
        const { editor } = window;
        const { height, x } = editor.document.byId('a')?.attributes ?? {};
        const { menu, view, selection, document } = editor;
        return [
          !!menu.value,
          view.camera.value,
          selection.value.size,
          x,
          height,
          document.root.children.length,
          await navigator.clipboard.readText(),
        ];
      });
    for (const [name, attempt] of Object.entries(ATTEMPTS)) {
      for (const allowed of [false, true]) {
        await page.evaluate(
          async ([source, interactions]) => {
            const { editor } = window;
            editor.load(source, { keepHistory: true });
            editor.configure({ interactions });
            editor.select(editor.document.root.children.filter((child) => child.name === 'rect') as never);
            editor.menu.value = undefined;
            editor.view.camera.value = { x: 0, y: 0, zoom: 1 };
            editor.surface.value?.focus();
            await navigator.clipboard.writeText('');
          },
          [text, { [name]: allowed }] as const,
        );
        const before = await state();
        await attempt(drawing);
        if (allowed) await expect.poll(state, name).not.toEqual(before);
        else expect(await state(), name).toEqual(before);
      }
    }
  });
});

test('the host replaces the lists, and builds a shape on a built-in one', async ({ drawing, page }) => {
  const log = await page.evaluateHandle(
    (text) => {
      const { mountEditor, shapes, defaultActions, defaultAddItems } = window.inkpatch;
      const events: string[] = [];
      window.editor = mountEditor(document.querySelector('#editor') as Element, {
        text,
        shapes: [
          {
            ...shapes.rect,
            onPointerMove: (element) => events.push(`at ${element.attributes.x}`),
            onRemove: (element) => events.push(`removed ${element.attributes.id}`),
          },
        ],
        addItems: defaultAddItems.filter(({ label }) => label === 'Line'),
        actions: [
          { label: 'Fail', when: ({ hit }) => !hit, run: () => JSON.parse('{') },
          ...defaultActions.filter(({ label }) => label === 'Delete'),
        ],
        animations: [{ label: 'Width', attribute: 'width', input: 'number', when: () => true }],
        onError: () => events.push('error'),
      }).editor;
      window.editor.view.camera.value = { x: 0, y: 0, zoom: 1 };
      return events;
    },
    ONE.replace('</svg>', '<circle cx="400" cy="150" r="50"/></svg>'),
  );

  await drawing.click([400, 150]);
  expect(await drawing.selected()).toEqual([]);
  await drawing.menu([600, 400], 'Add shape');
  await expect(page.getByRole('menuitem')).toHaveText(['Add shape', 'Line', 'Fail']);
  await drawing.item('Fail').click();
  await drawing.drag([150, 150], [170, 150]);
  await drawing.button('Properties').click();
  await expect(page.getByRole('button', { name: /^Animate/ })).toHaveText(['Animate width']);
  await drawing.menu([150, 150], 'Delete');
  expect(await log.jsonValue()).toEqual(['error', 'at 110', 'at 120', 'removed a']);
});

test('custom properties colour the anchors, the selection box and the background', async ({
  drawing,
  page,
}) => {
  await page.addStyleTag({
    content:
      '#editor { --ink-anchor-fill: red; --ink-anchor-stroke: blue; --ink-selection-box: lime; --ink-background: black }',
  });
  await drawing.open(ONE);
  await drawing.press([50, 50], [300, 300]);
  await expect(page.locator('.ink-band')).toHaveCSS('stroke', 'rgb(0, 255, 0)');
  await page.mouse.up();
  await expect(page.locator('.ink-anchor').first()).toHaveCSS('fill', 'rgb(255, 0, 0)');
  await expect(page.locator('.ink-anchor').first()).toHaveCSS('stroke', 'rgb(0, 0, 255)');
  await expect(drawing.canvas).toHaveCSS('background-color', 'rgb(0, 0, 0)');
});

test('mounting and unmounting leaves nothing behind', async ({ drawing, page }) => {
  const session = await page.context().newCDPSession(page);
  const documents = await page.evaluateHandle(() => [] as WeakRef<object>[]);
  async function cycle() {
    const mounted = await documents.evaluateHandle((all, text) => {
      const it = window.inkpatch.mountEditor(document.querySelector('#editor') as Element, { text });
      all.push(new WeakRef(it.editor.document));
      return it;
    }, ONE);
    await drawing.drag([500, 400], [520, 400]);
    await drawing.menu([500, 400]);
    await mounted.evaluate(({ unmount }) => unmount());
    await mounted.dispose();
  }
  async function remains() {
    await page.mouse.click(1200, 700);
    await session.send('HeapProfiler.collectGarbage');
    const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
    return {
      nodes,
      jsEventListeners,
      editors: await documents.evaluate((all) => all.filter((each) => each.deref()).length),
    };
  }
  await cycle();
  const first = await remains();
  for (let count = 0; count < 4; count++) await cycle();
  // A library may hold on to the last thing that it drew, but nothing may pile up.
  await expect
    .poll(async () =>
      Object.entries(await remains()).filter(([name, count]) => count > first[name as 'nodes']),
    )
    .toEqual([]);
  expect(first.editors).toBeLessThanOrEqual(1);
});

test('the editor, its menu and its panels pass axe, light and dark', { tag: '@slow' }, async ({
  drawing,
  page,
}) => {
  await drawing.open('<text x="100" y="150" font-size="50" stroke="red">Text</text>', {
    tools: true,
    panel: true,
  });
  await drawing.showBeside('SourcePane');
  await drawing.button('Properties').click();
  await drawing.click([130, 135]);
  await drawing.field('Fill paint').selectOption('gradient');
  await drawing.button('Animate stroke').click();
  await drawing.menu([500, 300], 'Options');
  await page.route('**/axe.js', (route) =>
    route.fulfill({ path: createRequire(import.meta.url).resolve('axe-core') }),
  );
  await page.addScriptTag({ url: 'axe.js' });
  for (const scheme of ['light', 'dark']) {
    const violations = await page.evaluate(async (colorScheme) => {
      document.documentElement.style.colorScheme = colorScheme;
      const { axe } = window as unknown as { axe: typeof import('axe-core') };
      return (await axe.run('main')).violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`);
    }, scheme);
    expect(violations).toEqual([]);
  }
});
