export const STEPS = 30;
export const SETTLE_MS = 300;

/** The main thread's CPU time for each step, with its frame, and with whatever is put off until the steps end. */
export async function timeSteps(page, step, count = STEPS) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async () => {
    await page.waitForTimeout(SETTLE_MS);
    const { metrics } = await session.send('Performance.getMetrics');
    return 1000 * metrics.find(({ name }) => name === 'TaskDuration').value;
  };
  const before = await busy();
  for (let index = 1; index <= count; index++) {
    await step(index);
    await page.evaluate('new Promise(requestAnimationFrame)');
  }
  const time = (await busy()) - before;
  await session.detach();
  return time / count;
}

export const boxOf = (page, selector) =>
  page.evaluate((wanted) => document.querySelector(wanted).getBoundingClientRect().toJSON(), selector);

export async function timeDrag(page, selector, { down = 0.15, button = 'left' } = {}) {
  const box = await boxOf(page, selector);
  const [x, y] = [box.x + box.width / 2, box.y + box.height * down];
  await page.mouse.move(x, y);
  await page.mouse.down({ button });
  const time = await timeSteps(page, (step) => page.mouse.move(x, y + 4 + step));
  await page.mouse.up({ button });
  return { time, moved: (await boxOf(page, selector)).y - box.y };
}
