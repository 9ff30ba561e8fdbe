import axe from 'axe-core';
import type { Page } from 'playwright/test';

/** What axe finds of serious or critical impact. It goes in through the debugger, which the page's policy does not govern. */
export async function seriousFaults(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => (Reflect.get(window, 'axe') as typeof axe).run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`);
}
