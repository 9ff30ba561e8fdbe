import { expect, test } from './fixtures.ts';

const SQUARE = 'y="100" width="100" height="100"';

test('paint takes effect whether the old value came from an attribute, a style or a class', async ({
  drawing,
}) => {
  await drawing.open(`<style>.c { fill: red } .d { fill: red !important }</style>
    <rect id="attribute" x="0" ${SQUARE} fill="red"/>
    <rect id="style" x="110" ${SQUARE} style="fill: red; opacity: .9"/>
    <rect id="class" x="220" ${SQUARE} class="c"/>
    <rect id="important" x="330" ${SQUARE} class="d"/>
    <g><rect id="member" x="440" ${SQUARE} fill="red"/></g>`);
  await drawing.showBeside('PropertyPanel');
  await drawing.drag([700, 300], [0, 50]);
  await expect(drawing.field('Fill colour')).toHaveValue('#ff0000');
  await drawing.field('Fill colour').fill('#008000');
  for (const rect of await drawing.drawn('rect').all())
    await expect(rect).toHaveCSS('fill', 'rgb(0, 128, 0)');
  expect(await drawing.attributes('attribute')).toMatchObject({ fill: '#008000' });
  expect(await drawing.attributes('style')).toMatchObject({ style: 'fill: #008000; opacity: .9' });
  await drawing.keys('Control+z');
  await expect(drawing.drawn('#class')).toHaveCSS('fill', 'rgb(255, 0, 0)');
});

test('stroke, opacity and text are set from the panel', async ({ drawing }) => {
  await drawing.open('<text id="t" x="100" y="150" style="font: 40px serif">Old</text>', { panel: true });
  await drawing.button('Properties').click();
  await drawing.click([130, 135]);
  await drawing.field('Stroke paint').selectOption('colour');
  await drawing.field('Cap').selectOption('round');
  await drawing.field('Join').selectOption('bevel');
  const typed = {
    'Stroke colour as text': 'navy',
    'Stroke width': '2.5',
    Dashes: '4 2',
    'Dash offset': '3',
    Opacity: '0.5',
    'Fill opacity': '0.25',
    Font: 'monospace',
    'Font size': '60',
    'Text content': 'New & old',
  };
  for (const [name, value] of Object.entries(typed)) await drawing.field(name).fill(value);
  await drawing.field('Dashes').fill('dotted');
  await expect(drawing.field('Dashes')).toHaveAttribute('aria-invalid', 'true');

  const drawn = {
    stroke: 'rgb(0, 0, 128)',
    'stroke-width': '2.5px',
    'stroke-linecap': 'round',
    'stroke-linejoin': 'bevel',
    'stroke-dasharray': '4px, 2px',
    'stroke-dashoffset': '3px',
    opacity: '0.5',
    'fill-opacity': '0.25',
    'font-family': 'monospace',
    'font-size': '60px',
  };
  for (const [name, value] of Object.entries(drawn)) await expect(drawing.drawn('#t')).toHaveCSS(name, value);
  await expect(drawing.drawn('#t')).toHaveText('New & old');
});

test('a linear gradient is made, and its ends and stops are edited', async ({ drawing }) => {
  await drawing.open('<rect id="r" x="100" y="100" width="200" height="100" fill="black"/>');
  await drawing.showBeside('PropertyPanel');
  await drawing.click([200, 120]);
  await drawing.field('Fill paint').selectOption('gradient');
  await expect(drawing.drawn('#r')).toHaveCSS('fill', 'url("#gradient")');
  await drawing.button('Add stop').click();
  await expect(drawing.field('Stop 2 colour')).toHaveValue('#808080');
  await drawing.dragHandle('Stop 2', [-50, 0]);
  await drawing.dragHandle('Gradient end', [-40, 50]);
  await drawing.field('Stop 2 colour').fill('#ff0000');
  await drawing.field('Stop 3 position in percent').fill('90');
  await drawing.button('Remove stop 1').click();
  expect(await drawing.content()).toContain(
    '<linearGradient id="gradient" x1="0" y1="0.5" x2="0.8" y2="1"><stop offset="0.25" stop-color="#ff0000"/><stop offset="0.9" stop-color="#ffffff"/></linearGradient>',
  );
});

test('animations are edited frame by frame, and play and pause', { tag: '@slow' }, async ({ drawing }) => {
  await drawing.open('<path id="p" d="M100 100H200V200Z" fill="red" stroke="black"/>');
  await drawing.showBeside('PropertyPanel');
  const path = drawing.drawn('#p');
  await drawing.click([180, 120]);
  await drawing.button('Animate fill').click();
  await drawing.button('Add frame').click();
  await drawing.field('Frame 2 value').fill('#0000ff');
  await expect(path).toHaveCSS('fill', 'rgb(0, 0, 255)');
  await drawing.button('Frame 1').click();
  await expect(path).toHaveCSS('fill', 'rgb(255, 0, 0)');
  await drawing.button('Remove frame 3').click();
  await drawing.field('Duration in seconds').fill('600');
  expect(await drawing.content()).toContain(
    '<animate attributeName="fill" values="#ff0000;#0000ff" dur="600s"',
  );
  await drawing.button('Remove animation').click();

  await drawing.button('Animate stroke').click();
  await drawing.field('Frame 2 value').fill('#00ff00');
  await expect(path).toHaveCSS('stroke', 'rgb(0, 255, 0)');
  await drawing.button('Remove animation').click();

  await drawing.button('Animate shape').click();
  await drawing.dragHandle('Point 3', [50, 50]);
  await expect.poll(() => drawing.box('#p')).toEqual([100, 100, 150, 150]);
  expect((await drawing.attributes('p'))?.d).toBe('M100 100H200V200Z');
  expect(await drawing.content(), 'browsers only tween between the same commands').toContain(
    'values="M 100 100 L 200 100 L 200 200 Z;M 100 100 L 200 100 L 250 250 Z"',
  );
  await drawing.button('Remove animation').click();

  await drawing.button('Animate dash offset').click();
  await drawing.field('Frame 2 value').fill('1000');
  await drawing.button('Frame 1').click();
  const offset = () => path.evaluate((element) => getComputedStyle(element).strokeDashoffset);
  await expect.poll(offset).toBe('0px');
  await drawing.button('Run animations').click();
  await expect.poll(offset).not.toBe('0px');
  await drawing.button('Pause animations').click();
  const nextFrame = () => drawing.page.evaluate(() => new Promise(requestAnimationFrame));
  await nextFrame();
  const pausedAt = await offset();
  await nextFrame().then(nextFrame);
  expect(await offset()).toBe(pausedAt);
});

test('with no frame chosen, the first is shown and edited, and a new point joins every frame', async ({
  drawing,
}) => {
  await drawing.open('<path id="p" d="M100 100L200 100L200 200Z" fill="red"/>');
  await drawing.showBeside('PropertyPanel');
  await drawing.click([180, 120]);
  await drawing.button('Animate shape').click();
  await drawing.dragHandle('Point 3', [100, 0]);
  await drawing.click([500, 400]);
  await expect.poll(() => drawing.box('#p')).toEqual([100, 100, 100, 100]);
  await drawing.click([180, 120]);
  await drawing.dragHandle('Point 3', [0, 100]);
  await expect.poll(() => drawing.box('#p')).toEqual([100, 100, 100, 200]);
  await drawing.menu([200, 300], 'Insert point');
  const first = 'M 100 100 L 200 100 L 200 200 L 200 300 Z';
  expect(await drawing.content()).toContain(`values="${first};M 100 100 L 200 100 L 250 150 L 300 200 Z"`);
  expect((await drawing.attributes('p'))?.d).toBe(first);
});

test('a gradient runs once across a group, level lines included, and takes the place of an animation', async ({
  drawing,
}) => {
  await drawing.open(
    `<g stroke="black"><rect ${SQUARE} x="100" fill="red"/><line x1="250" y1="150" x2="400" y2="150"/></g>`,
  );
  await drawing.showBeside('PropertyPanel');
  await drawing.click([150, 150]);
  await expect(drawing.button('Animate fill'), 'its member has its own').toHaveCount(0);
  await drawing.button('Animate stroke').click();
  await drawing.field('Stroke paint').selectOption('gradient');
  const content = await drawing.content();
  expect(content).toContain('gradientUnits="userSpaceOnUse" x1="100" y1="150" x2="400" y2="150"');
  expect(content).not.toContain('<animate');
  await expect(drawing.button('Animate stroke')).toHaveCount(0);
  await drawing.field('Fill colour as text').fill('00ff00');
  await expect(drawing.drawn('rect')).toHaveCSS('fill', 'rgb(0, 255, 0)');
});
