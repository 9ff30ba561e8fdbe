import type { JSX } from 'preact';
import { round } from '../../../graph/svg/geometry.ts';
import { createElement, type SvgElement } from '../../../graph/svg/tree.ts';
import { moveStop, offsetOf, stopsOf } from '../artwork/gradient.ts';
import { styleOf, styleValues } from '../artwork/style.ts';
import { IconButton } from '../chrome/icon.tsx';
import { ColorPicker, Row, TextButton, TextField, toHex } from './fields.tsx';
import type { Subject } from './subject.ts';

export function GradientFields({
  subject,
  gradient,
}: {
  subject: Subject;
  gradient: SvgElement;
}): JSX.Element {
  const { editor } = subject;
  const stops = stopsOf(editor, gradient);
  const colorOf = (stop: SvgElement): string => styleOf(editor, stop, 'stop-color') ?? 'black';
  const onCanvas = editor.detail.value?.element === gradient;

  /** In the middle of the widest gap, in the colour that is there already. */
  function addStop(): void {
    const gaps = stops.slice(1).map((next, index) => ({ previous: stops[index] ?? next, next }));
    const width = ({ previous, next }: (typeof gaps)[number]): number => offsetOf(next) - offsetOf(previous);
    const [gap] = gaps.sort((a, b) => width(b) - width(a));
    const offset = gap ? round(offsetOf(gap.previous) + width(gap) / 2) : 1;
    const color = gap
      ? toHex(`color-mix(in srgb, ${colorOf(gap.previous)}, ${colorOf(gap.next)})`)
      : '#ffffff';
    const stop = createElement('stop', { offset, 'stop-color': color });
    editor.edit((transaction) => transaction.insert(stops[0]?.parent ?? gradient, stop, gap?.next));
  }

  const preview = stops.map((stop) => `${toHex(colorOf(stop))} ${offsetOf(stop) * 100}%`).join();
  return (
    <>
      <div class="ink-gradient" style={{ background: `linear-gradient(to right, ${preview})` }} />
      {stops.map((stop, index) => {
        const name = `Stop ${index + 1}`;
        return (
          <Row key={stop} label={name}>
            <ColorPicker
              label={`${name} colour`}
              value={colorOf(stop)}
              onChange={(color) =>
                editor.edit(
                  (transaction) => transaction.set(stop, styleValues(editor, stop, { 'stop-color': color })),
                  `${name} colour`,
                )
              }
            />
            <TextField
              label={`${name} position in percent`}
              range={{ min: 0, max: 100 }}
              value={String(round(offsetOf(stop) * 100, 1))}
              onChange={(percent) =>
                editor.edit((transaction) => moveStop(transaction, stops, index, Number(percent) / 100), name)
              }
            />
            <IconButton
              icon="close"
              label={`Remove stop ${index + 1}`}
              disabled={stops.length <= 2}
              onClick={() => editor.edit((transaction) => transaction.remove(stop))}
            />
          </Row>
        );
      })}
      <Row>
        <TextButton label="Add stop" onClick={addStop} />
        <TextButton
          label="Edit on canvas"
          pressed={onCanvas}
          onClick={() => {
            editor.detail.value = onCanvas ? undefined : { element: gradient };
          }}
        />
      </Row>
    </>
  );
}
