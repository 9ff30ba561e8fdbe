import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { test as base, expect, svg } from './fixtures.ts';

// The editor must hold by itself, on a page that has no policy.
base.use({ bypassCSP: true });

/** A server of the test's own on another port, which is another origin, and the paths asked of it. */
const test = base.extend<{ outside: { url: string; asked: string[] } }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  outside: async ({}, use) => {
    const asked: string[] = [];
    const server = createServer((request, response) => {
      asked.push(request.url ?? '');
      response.writeHead(404).end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked });
    server.close().closeAllConnections();
  },
});

const BOX = 'width="100" height="100"';

test('nothing in a file runs or navigates, and all of it is kept', async ({ drawing, page }) => {
  const mark = "document.title='ran'";
  const text = await drawing.open(
    svg(
      `<script>${mark}</script>
      <h:script xmlns:h="http://www.w3.org/1999/xhtml">${mark}</h:script>
      <rect ${BOX} onclick="${mark}" onpointerdown="${mark}"/>
      <image href="data:," onerror="${mark}"/>
      <a xmlns:x="http://www.w3.org/1999/xlink" x:href=" java&#9;script:${mark}"><rect x="100" ${BOX}/></a>
      <a href="/elsewhere"><rect x="200" ${BOX}/></a>
      <a><set attributeName="href" to="javascript:${mark}"/><rect x="300" ${BOX}/></a>
      <a><set attributeName="href" to="#here"/><rect x="400" ${BOX}/></a>
      <rect x="500" ${BOX}><set attributeName="onclick" to="${mark}"/></rect>
      <foreignObject ${BOX}><iframe xmlns="http://www.w3.org/1999/xhtml" srcdoc="x"/></foreignObject>`,
      `onload="${mark}"`,
    ),
  );
  const address = page.url();
  await page.evaluate(() => Object.assign(window.editor.playing, { value: true }));
  for (let x = 50; x < 600; x += 100) await drawing.click([x, 50]);
  await drawing.drawn('a').evaluateAll((links) => {
    for (const link of links)
      link.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true }));
  });
  await expect(drawing.drawn(':is(script, foreignObject, iframe, [onclick], [onload], a[href])')).toHaveCount(
    0,
  );
  expect([await page.title(), page.url(), await drawing.text()]).toEqual(['Editor', address, text]);
  const kinds = await page.evaluate(() => window.editor.withheld.value.map(({ kind }) => kind));
  expect(new Set(kinds)).toEqual(new Set(['script', 'link', 'html']));
});

test('nothing is fetched until the user allows it', async ({ drawing, page, outside: { url, asked } }) => {
  await drawing.open(`
    <style>@import "${url}/import"; @\\69mport url(${url}/escaped-import);
      @font-face { font-family: Far; src: url('${url}/font') }
      #a { mask-image: u\\72 l(${url}/escaped) }
      #b { mask-image: image-set("${url}/set" 1x) }
      #c { --far: URL( "${url}/variable" ); mask-image: var(--far) }</style>
    <rect id="a" ${BOX}/><rect id="b" ${BOX}/><rect id="c" ${BOX}/>
    <text y="20" font-family="Far">text</text>
    <image ${BOX} href="${url}/image"/>
    <image ${BOX}><set attributeName="href" to="${url}/animated"/></image>
    <filter id="f"><feImage href="${url}/filter"/></filter><rect ${BOX} filter="url(#f)"/>
    <rect ${BOX} mask="url(${url}/attribute)"/>
    <rect ${BOX} style="mask-image: url(${url}/style)"/>`);
  await drawing.drag([50, 50], [90, 90]);
  await drawing.picture();
  // Requests leave in order, so once this one is answered, any that the file made would have been seen.
  await page.evaluate((address) => fetch(address, { mode: 'no-cors' }), `${url}/marker`);
  expect(asked.splice(0)).toEqual(['/marker']);
  const details = () => page.evaluate(() => window.editor.withheld.value.map(({ detail }) => detail));
  expect(await details()).toEqual(
    expect.arrayContaining([`${url}/image`, `${url}/escaped`, `${url}/import`]),
  );

  await page.evaluate(() => window.editor.configure({ externalResources: true }));
  const all = [
    '/import',
    '/escaped-import',
    '/font',
    '/escaped',
    '/set',
    '/variable',
    '/image',
    '/filter',
    '/attribute',
    '/style',
  ];
  await expect.poll(() => asked).toEqual(expect.arrayContaining(all));
  expect(await details()).toEqual([`${url}/animated`]);
});

test("a file's styles and ids reach neither the page nor a second editor, and the page's do not reach it", async ({
  drawing,
  page,
}) => {
  const painted = (color: string, css: string) =>
    svg(`<style>${css}</style><linearGradient id="g"><stop stop-color="${color}"/></linearGradient>
      <rect id="side" width="10rem" height="100" fill="url(#g)"/><text y="150">text</text>`);
  await page.addStyleTag({ content: 'html { font-size: 10px; letter-spacing: 9px } rect { stroke: lime }' });
  await drawing.open(
    painted(
      'red',
      ':root { --w: 7 } *, :host { stroke-width: var(--w) } :host, main, div { display: none !important }',
    ),
  );
  await page.evaluate(
    (text) => window.inkpatch.mountEditor(document.querySelector('#side') as Element, { text }),
    painted('blue', ''),
  );
  const [first, second] = [drawing.drawn('rect').first(), drawing.drawn('rect').last()];
  await expect(first).toBeVisible();
  await expect(first).toHaveCSS('stroke-width', '7px');
  await expect(first).toHaveCSS('stroke', 'none');
  await expect(first).toHaveCSS('width', '160px');
  await expect(drawing.drawn('text').first()).toHaveCSS('letter-spacing', 'normal');
  await expect(second).toHaveCSS('stroke-width', '1px');
  expect(await page.evaluate(() => document.querySelectorAll('#side, #g').length)).toBe(1);

  await drawing.click([50, 50]);
  await drawing.keys('Control+a', 'Delete');
  await expect(drawing.drawn('rect')).toHaveCount(1);
});

test("a file's own font is drawn, under a name that the page cannot meet", async ({ drawing, page }) => {
  await drawing.open(`<style>@font-face { font-family: "Own Face"; src: local("Liberation Mono"), local("DejaVu Sans Mono"), local("Courier New") }</style>
    <text id="narrow" y="50" font-family="Own Face, serif">iiii</text><text id="wide" y="99" style="font: 16px 'Own Face'">mmmm</text>`);
  const length = (id: string) =>
    drawing.drawn(id).evaluate((text: SVGTextElement) => text.getComputedTextLength());
  await expect.poll(async () => (await length('#narrow')) / (await length('#wide'))).toBeCloseTo(1);
  const families = () => page.evaluate(() => [...document.fonts].map(({ family }) => family));
  expect(await families()).toEqual([expect.stringMatching(/ink-\w+-Own Face/)]);
  await page.evaluate(() => window.editor.load('<rect/>'));
  expect(await families()).toEqual([]);
});
