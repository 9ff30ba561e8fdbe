import type { Page } from 'playwright/test';
import { type At, expect, test } from './fixtures.ts';

test.use({ hasTouch: true });

/** Each call says where all the fingers now are. */
async function fingers(page: Page) {
  const session = await page.context().newCDPSession(page);
  const send =
    (type: 'touchStart' | 'touchMove' | 'touchEnd') =>
    (...points: At[]) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: points.map(([x, y], id) => ({ x, y, id })),
      });
  return { down: send('touchStart'), move: send('touchMove'), up: send('touchEnd') };
}

const TWO =
  '<rect id="a" x="100" y="100" width="100" height="100"/><rect id="b" x="380" y="280" width="40" height="40"/>';

test('a finger drags, and two pinch and pan without losing the selection', async ({ drawing, page }) => {
  await drawing.open(TWO, { interactions: { menu: false } });
  const touch = await fingers(page);
  await touch.down([150, 150]);
  await touch.move([190, 180]);
  await touch.up();
  await expect.poll(() => drawing.box('#a')).toEqual([140, 130, 100, 100]);
  const text = await drawing.text();

  // The first finger comes down on another shape, and has begun to drag it.
  await touch.down([400, 315]);
  await touch.move([400, 290]);
  await touch.down([400, 290], [500, 290]);
  await touch.move([350, 290], [550, 290]);
  await expect.poll(() => drawing.box('#a')).toEqual([-170, -30, 200, 200]);
  await touch.move([550, 390], [750, 390]);
  await touch.up();
  await expect.poll(() => drawing.box('#a')).toEqual([30, 70, 200, 200]);
  await expect(drawing.canvas).toHaveAttribute('data-mode', 'none');
  expect(await drawing.selected()).toEqual(['a']);
  expect(await drawing.text()).toBe(text);
});

test('a long press opens the menu', async ({ drawing, page }) => {
  await drawing.open(TWO);
  const touch = await fingers(page);
  await touch.down([150, 150]);
  await expect(page.getByRole('menu')).toBeVisible();
  await touch.up();
  await drawing.item('Delete').tap();
  await expect(drawing.drawn('rect')).toHaveId('b');
});
