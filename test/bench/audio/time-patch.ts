/** How long a page takes to render a patch, and the level of the second half. */
export const timePatch = (
  page,
  text: string,
  seconds: number,
): Promise<{ milliseconds: number; level: number }> =>
  page.evaluate((args) => window.timePatch(...args), [text, seconds]);
