import { expect, test } from '../../support/app.ts';

test('the page has no inline script and a strict policy, as a header and as a tag', async ({ page }) => {
  const response = await page.goto('./');
  const tag = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
  for (const policy of [tag, response?.headers()['content-security-policy']]) {
    expect(policy).toContain("default-src 'none'; script-src 'self' blob: 'wasm-unsafe-eval';");
  }
  await expect(page.locator('script:not([src])')).toHaveCount(0);
});

test('a violation of the policy is caught by these tests', async ({ page, problems }) => {
  await page.goto('./');
  await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));
  });
  await expect.poll(() => problems.length).toBe(2);
  expect(await page.title()).not.toBe('ran');
  problems.length = 0;
});
