import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { animationOf, framesOf, frameValues, parseSeconds } from '../../../graph/svg/style/animation.ts';
import { type AttributeValues, createElement, type SvgElement } from '../../../graph/svg/tree.ts';
import { IconButton } from '../chrome/icon.tsx';
import type { Editor } from '../editor.ts';
import type { AnimationType } from '../extension.ts';
import { ColorPicker, Row, Section, TextButton, TextField, toHex } from './fields.tsx';
import { isOverruledWithin, read, type Subject } from './subject.ts';

function valueNow(subject: Subject, { attribute, input }: AnimationType): string {
  if (input === 'path') return subject.first.attributes[attribute] ?? '';
  const value = read(subject, attribute) || subject.first.attributes[attribute] || '0';
  return input === 'color' ? toHex(value) : value;
}

function showFrame(editor: Editor, element: SvgElement, frame: number): void {
  batch(() => {
    editor.playing.value = false;
    editor.detail.value = { element, frame };
  });
}

function Frames({
  subject,
  type,
  animation,
}: {
  subject: Subject;
  type: AnimationType;
  animation: SvgElement;
}): JSX.Element {
  const { editor } = subject;
  const frames = framesOf(animation, valueNow(subject, type));
  const detail = editor.detail.value;
  const set = (values: AttributeValues, mergeKey?: string): unknown =>
    editor.edit((transaction) => transaction.set(animation, values), mergeKey);
  const setFrames = (next: readonly string[], shown: number, mergeKey?: string): void => {
    set(frameValues(animation, next), mergeKey);
    showFrame(editor, animation, Math.min(shown, next.length - 1));
  };

  return (
    <Section title={`${type.label} animation`}>
      <Row label="Seconds">
        <TextField
          label="Duration in seconds"
          range={{ min: 0.01 }}
          value={String(parseSeconds(animation.attributes.dur) ?? '')}
          onChange={(seconds) => set({ dur: `${seconds}s` }, 'duration')}
        />
      </Row>
      {frames.map((value, index) => {
        const label = `Frame ${index + 1}`;
        const field = {
          label: `${label} value`,
          value,
          onChange: (next: string) => setFrames(frames.with(index, next), index, label),
        };
        return (
          <Row key={index}>
            <TextButton
              label={label}
              pressed={detail?.element === animation && detail.frame === index}
              onClick={() => showFrame(editor, animation, index)}
            />
            {type.input === 'color' && <ColorPicker {...field} />}
            {type.input === 'number' && <TextField {...field} range={{}} />}
            <IconButton
              icon="close"
              label={`Remove frame ${index + 1}`}
              disabled={frames.length <= 2}
              onClick={() => setFrames(frames.toSpliced(index, 1), index)}
            />
          </Row>
        );
      })}
      <Row>
        <TextButton
          label="Add frame"
          onClick={() => setFrames([...frames, frames.at(-1) ?? valueNow(subject, type)], frames.length)}
        />
        <TextButton
          label="Remove animation"
          onClick={() => editor.edit((transaction) => transaction.remove(animation))}
        />
      </Row>
    </Section>
  );
}

export function AnimationFields({ subject }: { subject: Subject }): JSX.Element | null {
  const { editor, first } = subject;
  const types = editor.extensions
    .flatMap((extension) => extension.animations ?? [])
    .filter((type) => type.when(first, editor));
  if (types.length === 0) return null;
  const canAnimate = ({ attribute }: AnimationType): boolean =>
    !animationOf(first, attribute) &&
    !read(subject, attribute).startsWith('url') &&
    !isOverruledWithin(subject, attribute);

  function animate(type: AnimationType): void {
    const value = valueNow(subject, type);
    const animation = createElement('animate', {
      attributeName: type.attribute,
      values: `${value};${value}`,
      dur: '2s',
      repeatCount: 'indefinite',
    });
    editor.edit((transaction) => transaction.insert(first, animation));
    showFrame(editor, animation, 1);
  }

  const playing = editor.playing.value;
  return (
    <Section title="Animation">
      <div class="ink-field-row ink-wrap">
        <IconButton
          icon={playing ? 'pause' : 'play'}
          label={playing ? 'Pause animations' : 'Run animations'}
          onClick={() =>
            batch(() => {
              editor.detail.value = undefined;
              editor.playing.value = !playing;
            })
          }
        />
        {types.map(
          (type) =>
            canAnimate(type) && (
              <TextButton
                key={type}
                label={`Animate ${type.label.toLowerCase()}`}
                onClick={() => animate(type)}
              />
            ),
        )}
      </div>
      {types.map((type) => {
        const animation = animationOf(first, type.attribute);
        return animation && <Frames key={animation} subject={subject} type={type} animation={animation} />;
      })}
    </Section>
  );
}
