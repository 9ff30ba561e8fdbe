/**
 * Memoises a reader of text. Results are kept in two generations of `budget` characters each, and the
 * older is dropped when the newer is full, so what is still in use stays and the rest cannot pile up.
 */
export function remember<Result>(read: (text: string) => Result, budget = 2 ** 23): (text: string) => Result {
  let older = new Map<string, Result>();
  let newer = new Map<string, Result>();
  let used = 0;
  return (text) => {
    if (newer.has(text)) return newer.get(text) as Result;
    const result = older.has(text) ? (older.get(text) as Result) : read(text);
    if (used > budget) [older, newer, used] = [newer, new Map(), 0];
    newer.set(text, result);
    used += text.length + 64;
    return result;
  };
}
