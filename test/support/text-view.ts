import type { Locator } from 'playwright/test';

/** All the text of a code editor, which draws only the lines in view. It is read as a user would, by copying it. */
export async function textOf(field: Locator): Promise<string> {
  await field.press('Control+a');
  return field.evaluate((content) => {
    const clipboardData = new DataTransfer();
    content.dispatchEvent(new ClipboardEvent('copy', { clipboardData, bubbles: true }));
    return clipboardData.getData('text/plain');
  });
}

export async function replaceText(field: Locator, text: string): Promise<void> {
  await field.press('Control+a');
  await field.page().keyboard.insertText(text);
}
