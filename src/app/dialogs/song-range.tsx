// The fields of the export dialog that only a song has.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { NodeType } from '../../../audio/define-node.ts';
import type { ExcerptRange } from '../../../audio/render/excerpt.ts';
import type { Patch } from '../../../graph/patch.ts';
import { type Arrangement, arrangementOf } from '../../../graph/song/arrangement.ts';
import { markerNotation } from '../../../graph/song/marks.ts';
import { formatPlace, parsePlace } from '../../../graph/song/place.ts';
import { barAt, secondsAt, startOfBar } from '../../../graph/song/time.ts';

/** In beats. */
type NamedRange = readonly [name: string, from: number, to: number];

const MOST_MARKERS = 100;

/** The whole song, its loop, and each stretch from a marker to the next. */
function rangesOf({ song, metres, end }: Arrangement): NamedRange[] {
  const lastBarLine = startOfBar(metres, barAt(metres, end - 1e-4) + 1);
  const markers = markerNotation.itemsOf(String(song?.params.markers));
  const ranges: NamedRange[] = [
    ['Whole song', 0, lastBarLine],
    ['Loop', Number(song?.params['loop-start']), Number(song?.params['loop-end'])],
    ...markers
      .slice(0, MOST_MARKERS)
      .map(({ name, at }, index): NamedRange => [name, at, markers[index + 1]?.at ?? lastBarLine]),
  ];
  return ranges.filter(([, from, to]) => from < Math.min(to, end));
}

export function SongRange({ patch }: { patch: Patch<NodeType> }): JSX.Element {
  const arrangement = arrangementOf(patch);
  const ranges = rangesOf(arrangement).map(([name, ...beats]) => {
    const [from = '', to = ''] = beats.map((beat) => formatPlace(arrangement.metres, beat));
    return { name, from, to };
  });
  const [from, to] = [useSignal(ranges[0]?.from), useSignal(ranges[0]?.to)];
  const picked = useSignal(0);
  const isPicked = ranges[picked.value]?.from === from.value && ranges[picked.value]?.to === to.value;
  const pick = (index: number): void => {
    picked.value = index;
    [from.value, to.value] = [ranges[index]?.from, ranges[index]?.to];
  };
  const bar = (label: string, name: string, text: typeof from): JSX.Element => (
    <label>
      {label}
      <input
        name={name}
        value={text.value}
        autocomplete="off"
        onInput={({ currentTarget }) => (text.value = currentTarget.value)}
      />
    </label>
  );

  return (
    <>
      <div class="ink-app-row">
        <label>
          Range
          <select
            value={isPicked ? picked.value : -1}
            onChange={({ currentTarget }) => pick(Number(currentTarget.value))}
          >
            {ranges.map(({ name }, index) => (
              <option key={index} value={index}>
                {name}
              </option>
            ))}
            {!isPicked && <option value={-1}>Other</option>}
          </select>
        </label>
        {bar('From bar', 'from', from)}
        {bar('Up to bar', 'to', to)}
      </div>
      <label class="ink-app-check">
        <input type="checkbox" name="tails" defaultChecked /> Tails: let the last notes ring out
      </label>
      <label class="ink-app-check">
        <input type="checkbox" name="stems" /> Stems: a zip with the mix, and a file for each track
      </label>
    </>
  );
}

/** @throws what is wrong with the fields. */
export function songRangeIn(fields: FormData, patch: Patch<NodeType>): ExcerptRange {
  const { tempos, metres } = arrangementOf(patch);
  const timeIn = (name: string): number => {
    const beat = parsePlace(metres, String(fields.get(name)));
    if (beat === undefined) throw new Error(`"${fields.get(name)}" is not a bar, such as 17 or 17.3.`);
    return secondsAt(tempos, beat);
  };
  const [from, until] = [timeIn('from'), timeIn('to')];
  if (until <= from) throw new Error('The range must end after it starts.');
  return fields.has('tails') ? { from, until } : { from, seconds: until - from };
}
