import type { Choice } from '../workbench.ts';

/** What it costs to match in each way. The cheapest choice comes first. */
const COST = {
  name: 0,
  keyword: 0.5,
  startOfName: 1,
  wordOfName: 2,
  startOfKeyword: 3,
  group: 4,
  setting: 4.5,
  help: 6,
  slip: 7,
  /** Added for a secondary choice, which must match its name well to get ahead of a match in the help. */
  secondary: 3.5,
};

const wordsOf = (text: string): string[] => text.split(/[^\p{L}\d]+/u);

/** Lower case with no accents, so that "guiro" finds "Güiro". */
const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** With no spaces or hyphens either, so that "pitch shift", "pitch-shift" and "pitchshift" are the same. */
const squeezed = (text: string): string => plain(text).replace(/[\s~-]+/g, '');

/** Whether one letter added, dropped, changed or swapped with the next makes them equal (Damerau-Levenshtein). */
function isOneSlipApart(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  const isSwap = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return isSwap || x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1);
}

function costOfWord(choice: Choice, word: string): number {
  const { label, alias = '', keywords = [], settings = [], detail = '', group = '' } = choice;
  const names = [label, alias].map(squeezed);
  const nameWords = [label, alias].map(plain).flatMap(wordsOf);
  const starts = (text: string): boolean => text.startsWith(word);
  const keyword = keywords.map(squeezed).indexOf(word);

  if (names.includes(word)) return COST.name;
  // An earlier keyword says more about what the thing is.
  if (keyword >= 0) return COST.keyword + (0.4 * keyword) / (keyword + 1);
  if (names.some(starts)) return COST.startOfName;
  if (nameWords.some(starts)) return COST.wordOfName;
  const keywordWords = keywords.flatMap((text) => [squeezed(text), ...wordsOf(plain(text))]);
  if (keywordWords.some(starts)) return COST.startOfKeyword;
  if (wordsOf(plain(group)).some(starts)) return COST.group;
  if (settings.map(squeezed).some(starts)) return COST.setting;
  // "lowpass" should find "low-pass". A help text says first what a thing is for, so early words count more.
  const place = wordsOf(plain(detail).replace(/(\S+)-(\S+)/g, '$1 $2 $1$2')).findIndex(starts);
  if (place >= 0) return COST.help - 1 / (place + 1);
  if (names.some((name) => name.includes(word))) return COST.help;

  // A word of three letters is one slip away from too many others.
  const meant = word.length > 3 ? [...names, ...keywordWords, ...nameWords] : [];
  const costs = meant.filter((other) => other !== word && isOneSlipApart(word, other));
  return COST.slip + Math.min(...costs.map((other) => costOfWord(choice, other)));
}

/** The choices that match the whole query, or else every word of it, best first. */
export function search(choices: readonly Choice[], query: string): Choice[] {
  // In Pure Data, a tilde ends the name of whatever makes sound.
  const words = query
    .split(/[\s~]+/)
    .map(squeezed)
    .filter(Boolean);
  const costOf = (choice: Choice): number => {
    const byWords = words.reduce((sum, word) => sum + costOfWord(choice, word), 0);
    const asOne = words.length > 1 ? costOfWord(choice, words.join('')) : Infinity;
    return Math.min(byWords, asOne) + (choice.secondary ? COST.secondary : 0);
  };
  return choices
    .map((choice) => ({ choice, cost: costOf(choice) }))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost)
    .map(({ choice }) => choice);
}
