import type { Page } from 'playwright/test';

/** Composes `text`, and presses a key both as Chromium reports it and as Safari does, after the composition. */
export async function pressWhileComposing(page: Page, key: string, text: string) {
  const session = await page.context().newCDPSession(page);
  const press = () =>
    session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, windowsVirtualKeyCode: 229 });
  await session.send('Input.imeSetComposition', { text, selectionStart: 1, selectionEnd: 1 });
  await press();
  await session.send('Input.insertText', { text });
  await press();
}
