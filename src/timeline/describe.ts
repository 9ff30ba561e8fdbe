// Items in words, for screen readers.
import { drumName } from '../../graph/song/drums.ts';
import { keyName } from '../../graph/song/note-words.ts';
import { formatPlace } from '../../graph/song/place.ts';
import { formatNumber } from '../../graph/values/format-value.ts';
import { counted } from '../patcher/panels/describe.ts';
import { targetOf } from './edits/nodes.ts';
import { markText } from './sheets/mark-sheet.tsx';
import type { Sheet } from './sheets/sheet.ts';
import type { Item, Strip } from './strips.ts';
import type { Timeline } from './timeline.ts';

export const rowName = ({ node }: Strip, key: number): string =>
  (node.params.drums && drumName(key)) || keyName(key);

export function describeItem({ bench }: Timeline, sheet: Sheet, strip: Strip, item: Item): string {
  const place = `at ${formatPlace(sheet.grid.metres, item.at)}`;
  const { label } = strip.node;
  if ('value' in item) {
    const shape = item.bend === 'step' ? 'stepped' : item.bend ? 'curved' : 'straight';
    return `${label}: ${formatNumber(item.value, targetOf(bench, strip.node)?.unit)} ${place}, ${shape}`;
  }
  if (!('length' in item)) return `${markText(item)} ${place}`;
  const length = `for ${counted(Number(item.length.toFixed(3)), 'beat')}`;
  if ('key' in item) return `${rowName(strip, item.key)} ${place} ${length}, velocity ${item.velocity}`;
  const details = [
    'notes' in item && counted(item.notes.length, 'note'),
    item.loop > 0 && 'repeats',
    item.muted && 'muted',
  ];
  return [`${label}: ${item.name || 'clip'} ${place} ${length}`, ...details.filter(Boolean)].join(', ');
}

export function describeCursor({ pen }: Timeline, { cursor: { strip, beat }, grid }: Sheet): string {
  const row = strip?.kind === 'note' ? rowName(strip, pen.peek().key) : strip?.node.label;
  return `${row ?? 'Cursor'} at ${formatPlace(grid.metres, beat)}`;
}
