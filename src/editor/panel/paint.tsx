import type { JSX } from 'preact';
import { animationOf } from '../../../graph/svg/style/animation.ts';
import { addGradient, gradientOf, stopsOf } from '../artwork/gradient.ts';
import { styleOf } from '../artwork/style.ts';
import { INK } from '../modes/add.ts';
import { ColorField, Row, SelectField, toHex } from './fields.tsx';
import { GradientFields } from './gradient-fields.tsx';
import { read, type Subject, setProperty, write } from './subject.ts';

/** The paint of `fill` or `stroke`: none, a colour or a linear gradient. Any other is shown and left alone. */
export function PaintFields({ subject, name }: { subject: Subject; name: 'Fill' | 'Stroke' }): JSX.Element {
  const { editor, first } = subject;
  const property = name.toLowerCase();
  const value = read(subject, property);
  const gradient = gradientOf(editor, first, property);
  const kind = gradient
    ? 'gradient'
    : value === 'none'
      ? 'none'
      : value.startsWith('url')
        ? 'other'
        : 'colour';

  function changeKind(wanted: string): void {
    const [stop] = gradient ? stopsOf(editor, gradient) : [];
    const current = kind === 'colour' ? value : stop && styleOf(editor, stop, 'stop-color');
    const color = toHex(current ?? INK);
    editor.detail.value = undefined;
    if (wanted !== 'gradient') {
      write(subject, property, wanted === 'none' ? wanted : color);
      return;
    }
    editor.edit((transaction) => {
      const element = addGradient(editor, transaction, subject.elements, [
        color,
        color === '#ffffff' ? INK : '#ffffff',
      ]);
      setProperty(subject, transaction, property, `url(#${element.attributes.id})`);
      // Its frames would hide the gradient.
      for (const animation of subject.elements.flatMap((each) => animationOf(each, property) ?? []))
        transaction.remove(animation);
      editor.detail.value = { element };
    });
  }

  return (
    <>
      <Row label="Paint">
        <SelectField
          label={`${name} paint`}
          value={kind}
          options={['none', 'colour', 'gradient']}
          onChange={changeKind}
        />
      </Row>
      {kind === 'colour' && (
        <Row label="Colour">
          <ColorField
            label={`${name} colour`}
            value={value}
            onChange={(color) => write(subject, property, color)}
          />
        </Row>
      )}
      {gradient && <GradientFields subject={subject} gradient={gradient} />}
    </>
  );
}
