const LAST_SECONDS = 0.1;
const CHECK_MS = 50;
/**
 * A context whose device was unplugged may say that it runs while its clock stands still, so the wait has a
 * limit.
 */
const MOST_CHECKS = 40;

/**
 * Closes a context once its processors have had the time to say that they are done. Chromium keeps one
 * that has not, and with it the whole context, for as long as the page is open.
 */
export async function closeContext(context: AudioContext): Promise<void> {
  const until = context.currentTime + LAST_SECONDS;
  for (let check = 0; check < MOST_CHECKS; check++) {
    if (context.state !== 'running' || context.currentTime >= until) break;
    await new Promise((resolve) => setTimeout(resolve, CHECK_MS));
  }
  if (context.state !== 'closed') await context.close();
}
