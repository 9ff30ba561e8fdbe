import type { Choice } from '../workbench.ts';

/** A secondary choice must match its name well to get ahead of one that matches only in its help. */
const SECONDARY = 3.5;

const wordsOf = (text: string): string[] => text.split(/[^\p{L}\d]+/u);

/** Lower is better. A name counts for more than a word in the help. */
function rank({ label, alias = '', keywords = [], detail = '', group = '' }: Choice, word: string): number {
  const names = [label, alias].map((name) => name.toLowerCase());
  const startsAWord = (text: string): boolean => wordsOf(text).some((part) => part.startsWith(word));
  if (names.includes(word)) return 0;
  if (names.some((name) => name.startsWith(word))) return 1;
  if (names.some(startsAWord)) return 2;
  if (startsAWord(group.toLowerCase())) return 4;
  if (keywords.some((keyword) => keyword.startsWith(word))) return 4.5;
  // "lowpass" should find "low-pass".
  const parts = wordsOf(detail.toLowerCase().replace(/(\S+)-(\S+)/g, '$1 $2 $1$2'));
  const place = parts.findIndex((part) => part.startsWith(word));
  // A help text says first what the node is for, and then goes into details.
  if (place >= 0) return 6 - 1 / (place + 1);
  return names.some((name) => name.includes(word)) ? 6 : Infinity;
}

/** The choices that match every word, best first. */
export function search(choices: readonly Choice[], query: string): Choice[] {
  // In Pure Data, a tilde ends the name of whatever makes sound.
  const words = query
    .toLowerCase()
    .split(/[\s~]+/)
    .filter(Boolean);
  return choices
    .map((choice) => ({
      choice,
      score: words.reduce((sum, word) => sum + rank(choice, word), choice.secondary ? SECONDARY : 0),
    }))
    .filter(({ score }) => score < Infinity)
    .sort((a, b) => a.score - b.score)
    .map(({ choice }) => choice);
}
