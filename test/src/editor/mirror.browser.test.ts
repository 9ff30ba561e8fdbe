import fc from 'fast-check';
import { expect, test } from 'vitest';
import { closest, createElement, type SvgElement, walk } from '../../../graph/svg/tree.ts';
import { withoutFetches } from '../../../src/safety/css.ts';
import { mount } from './mount.ts';

const START = `<!DOCTYPE svg [<!ENTITY two "<rect/><circle/>">]><svg viewBox="0 0 9 9">
  <style>rect { fill: red }</style>
  <g><rect/>&two;<g class="claimed"><path/></g><script/></g>
  <text>a <tspan>b</tspan> c</text>
  <switch><line/><ellipse/></switch>
</svg>`;

const outline = (node: Node): unknown => {
  node.normalize();
  if (!(node instanceof Element)) return node.textContent;
  return [
    node.localName,
    Object.fromEntries([...node.attributes].map(({ name, value }) => [name, value])),
    [...node.childNodes].map(outline),
  ];
};

test('after any edits, and after undoing them, the canvas holds what a fresh one would', () => {
  const [edited, fresh] = [mount(START), mount('')];
  const { editor } = edited;
  const step = fc.tuple(
    fc.constantFrom('move', 'add', 'remove', 'claim', 'free', 'text'),
    fc.nat(),
    fc.nat(),
  );
  const expectInStep = () => {
    fresh.editor.load('');
    fresh.editor.load(editor.text());
    expect(outline(edited.drawn())).toEqual(outline(fresh.drawn()));
  };
  fc.assert(
    fc.property(fc.array(fc.array(step, { maxLength: 4 }), { maxLength: 4 }), (transactions) => {
      for (const steps of transactions) {
        editor.edit((transaction) => {
          for (const [kind, first, second] of steps) {
            const all: SvgElement[] = [];
            walk(editor.document.root, (element) => all.push(element));
            const [a, b] = [all[first % all.length], all[second % all.length]];
            if (kind === 'add')
              transaction.insert(b, createElement('g', {}, [createElement('rect')]), b.children[0]);
            else if (a === editor.document.root) continue;
            else if (kind === 'remove') transaction.remove(a);
            else if (kind === 'text') transaction.setText(a, 'new');
            else if (kind !== 'move') transaction.set(a, { class: kind === 'claim' ? 'claimed' : undefined });
            else if (!closest(b, (ancestor) => ancestor === a)) transaction.insert(b, a, b.children.at(-1));
          }
        });
        expectInStep();
      }
      while (editor.canUndo.value) editor.undo();
      expectInStep();
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('an edit to one element touches one attribute of the canvas', () => {
  const { editor, drawn } = mount(
    `<svg>${'<rect width="1" height="1"/>'.repeat(50)}<rect id="it" width="1" height="1"/></svg>`,
  );
  const observer = new MutationObserver(() => {});
  observer.observe(drawn(), { subtree: true, childList: true, attributes: true });
  editor.select([editor.document.byId('it')]);
  editor.run('nudge-right');
  expect(
    observer.takeRecords().map(({ target, attributeName }) => `${(target as Element).id} ${attributeName}`),
  ).toEqual(['it x']);
});

test("however CSS is spelled, the browser's own parser finds no outside address in what is left of it", () => {
  const spelled = (word: string) =>
    fc
      .tuple(
        ...[...word].map((letter) => {
          const hex = letter.charCodeAt(0).toString(16);
          return fc.constantFrom(
            letter,
            letter,
            letter.toUpperCase(),
            `\\${hex} `,
            `\\0000${hex}`,
            `\\${hex}\r\n`,
            `\\${letter}`,
          );
        }),
      )
      .map((parts) => parts.join(''));
  const noise = fc.constantFrom('', '', ' ', '\n', '/**/', '/*"*/', '\\@namespace ');
  const address = fc.constantFrom('far', '"far"', "'far'", '" far"', `"'#far"`, '\\66 ar', '"far" 1x');
  const value = fc.tuple(
    noise,
    fc.constantFrom('url', 'image-set', '-webkit-image-set').chain(spelled),
    noise,
    address,
  );
  const addressesIn = (text: string) => {
    const { style } = document.createElement('div');
    style.cssText = `list-style: ${text}`;
    return style.listStyleImage.match(/url\("(?!#)/g) ?? [];
  };
  let live = 0;
  fc.assert(
    fc.property(value, ([before, name, inside, target]) => {
      const text = `${before}${name}(${inside}${target})`;
      live += addressesIn(text).length;
      expect(addressesIn(withoutFetches(text).css)).toEqual([]);
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(live, 'the inputs are ones that would fetch').toBeGreaterThan(200);
});

test('<use> elements that multiply past the limit are left out, and the user is told', () => {
  // The levels themselves are kept off the canvas, since drawing up to the limit takes seconds.
  const levels = Array.from(
    { length: 12 },
    (_, level) => `<g id="l${level + 1}">${`<use href="#l${level}"/>`.repeat(10)}</g>`,
  );
  const { editor, drawn } = mount(
    `<svg><defs class="claimed"><rect id="l0"/>${levels.join('')}</defs><use id="few" href="#l2"/><use id="all" href="#l12"/></svg>`,
  );
  expect([...drawn().querySelectorAll(':scope > use')].map(({ id }) => id)).toEqual(['few']);
  expect(editor.notice.value).toContain('200,000 elements');
});
