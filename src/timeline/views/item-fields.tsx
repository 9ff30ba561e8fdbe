import type { JSX } from 'preact';
import { formatNumber } from '../../../graph/values/format-value.ts';
import { changeSelected, commit, mapped, selectedIn } from '../edits/items.ts';
import { targetOf } from '../edits/nodes.ts';
import { markText } from '../sheets/mark-sheet.tsx';
import type { Item, Strip } from '../strips.ts';
import type { Timeline } from '../timeline.ts';
import { Chooser, Field } from './controls.tsx';
import { metreIn, numberIn } from './typed-values.ts';

const SHAPES = { Straight: 0, 'Slow start': 0.5, 'Fast start': -0.5, Stepped: 'step' } as const;

/** They show the first selected item, and set all that are like it. */
export function ItemFields({
  timeline,
  strip,
  item,
}: {
  timeline: Timeline;
  strip: Strip;
  item: Item;
}): JSX.Element {
  const set = (values: Partial<Item>): void =>
    commit(
      timeline,
      mapped(selectedIn(timeline), (each, { kind }) =>
        kind === strip.kind ? ({ ...each, ...values } as Item) : each,
      ),
    );
  const unit = targetOf(timeline.bench, strip.node)?.unit;
  const seconds = (label: string, name: 'fadeIn' | 'fadeOut', value: number): JSX.Element => (
    <Field
      label={label}
      width={6}
      text={formatNumber(value, 's')}
      commit={(text) => set({ [name]: numberIn(text, 0, 3600, 's') })}
    />
  );
  return (
    <span>
      {'name' in item && (
        <Field label="Name" width={12} text={item.name} commit={(name) => set({ name: name.trim() })} />
      )}
      {'file' in item && (
        <Field
          label="Gain"
          width={6}
          text={formatNumber(item.gain, 'dB')}
          commit={(text) => set({ gain: numberIn(text, -120, 48, 'dB') })}
        />
      )}
      {'file' in item && seconds('Fade in', 'fadeIn', item.fadeIn)}
      {'file' in item && seconds('Fade out', 'fadeOut', item.fadeOut)}
      {'velocity' in item && (
        <Field
          label="Velocity"
          width={3}
          text={String(item.velocity)}
          commit={(text) => set({ velocity: Math.round(numberIn(text, 1, 127)) })}
        />
      )}
      {'tempo' in item && (
        <Field
          label="New tempo"
          unit="bpm"
          text={String(item.tempo)}
          commit={(text) => set({ tempo: numberIn(text, 1, 1000, 'bpm') })}
        />
      )}
      {'unit' in item && (
        <Field label="New metre" text={markText(item)} commit={(text) => set(metreIn(text))} />
      )}
      {'value' in item && (
        <Field
          label="Value"
          width={8}
          text={formatNumber(item.value, unit)}
          commit={(text) => set({ value: numberIn(text, -1e9, 1e9, unit) })}
        />
      )}
      {'value' in item && (
        <Chooser
          label="On to the next point"
          options={Object.keys(SHAPES) as (keyof typeof SHAPES)[]}
          value={
            item.bend === 'step'
              ? 'Stepped'
              : item.bend > 0
                ? 'Slow start'
                : item.bend < 0
                  ? 'Fast start'
                  : 'Straight'
          }
          choose={(shape) =>
            changeSelected(timeline, 'point', (point) => ({ ...point, bend: SHAPES[shape] }))
          }
        />
      )}
    </span>
  );
}
