import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { localName } from '../../../graph/svg/tree.ts';
import { readRun, runsOf, writeRun } from '../artwork/text-runs.ts';
import { PANEL_STYLES } from '../chrome/styles.ts';
import type { Editor } from '../editor.ts';
import { handleKey } from '../input/keys.ts';
import { outermost, selectedArtwork } from '../selection.ts';
import { AnimationFields } from './animation-fields.tsx';
import { Row, Section, SelectField, TextField } from './fields.tsx';
import { PaintFields } from './paint.tsx';
import { read, type Subject, write } from './subject.ts';

interface PropertyProps {
  readonly subject: Subject;
  readonly property: string;
  readonly label: string;
  /** The accessible name, where the label makes sense only under its section's heading. */
  readonly name?: string;
  readonly options?: readonly string[];
  readonly range?: { min?: number; max?: number; step?: number };
  readonly list?: string;
}

function Property({
  subject,
  property,
  label,
  name = label,
  options,
  range,
  list,
}: PropertyProps): JSX.Element {
  const field = {
    label: name,
    value: read(subject, property),
    onChange: (value: string) => write(subject, property, value || 'none'),
  };
  const accepts = (text: string): boolean =>
    CSS.supports(property, text) || (text === '' && property === 'stroke-dasharray');
  return (
    <Row label={label}>
      {options ? (
        <SelectField {...field} options={options} />
      ) : (
        <TextField {...field} range={range} list={list} accepts={accepts} />
      )}
    </Row>
  );
}

const FRACTION = { min: 0, max: 1, step: 0.05 };
const FONTS = ['sans-serif', 'serif', 'monospace', 'system-ui', 'cursive'];

function TextSection({ subject }: { subject: Subject }): JSX.Element {
  const { editor, first } = subject;
  const fontList = useId();
  return (
    <Section title="Text">
      {runsOf(first).map((run, index) => (
        <Row key={index} label={index === 0 ? 'Content' : ' '}>
          <TextField
            label={index === 0 ? 'Text content' : `Text content, part ${index + 1}`}
            value={readRun(run)}
            onChange={(text) =>
              editor.edit((transaction) => writeRun(transaction, run, text), `text ${index}`)
            }
          />
        </Row>
      ))}
      <Property subject={subject} property="font-family" label="Font" list={fontList} />
      <datalist id={fontList}>
        {FONTS.map((font) => (
          <option key={font} value={font} />
        ))}
      </datalist>
      <Property subject={subject} property="font-size" label="Size" name="Font size" range={{ min: 0 }} />
      <Property
        subject={subject}
        property="font-weight"
        label="Weight"
        name="Font weight"
        options={['300', '400', '600', '700']}
      />
      <Property
        subject={subject}
        property="text-anchor"
        label="Anchor"
        name="Text anchor"
        options={['start', 'middle', 'end']}
      />
    </Section>
  );
}

const StrokeSection = ({ subject }: { subject: Subject }): JSX.Element => (
  <Section title="Stroke">
    <PaintFields subject={subject} name="Stroke" />
    {read(subject, 'stroke') !== 'none' && (
      <>
        <Property
          subject={subject}
          property="stroke-width"
          label="Width"
          name="Stroke width"
          range={{ min: 0 }}
        />
        <Property
          subject={subject}
          property="stroke-linecap"
          label="Cap"
          options={['butt', 'round', 'square']}
        />
        <Property
          subject={subject}
          property="stroke-linejoin"
          label="Join"
          options={['miter', 'round', 'bevel']}
        />
        <Property subject={subject} property="stroke-dasharray" label="Dashes" />
        <Property subject={subject} property="stroke-dashoffset" label="Dash offset" range={{}} />
      </>
    )}
  </Section>
);

function Sections({ subject }: { subject: Subject }): JSX.Element {
  const tags = subject.elements.map(localName);
  return (
    <>
      {tags[0] === 'text' && <TextSection subject={subject} />}
      {tags.some((tag) => tag !== 'image' && tag !== 'line') && (
        <Section title="Fill">
          <PaintFields subject={subject} name="Fill" />
          {read(subject, 'fill') !== 'none' && (
            <Property
              subject={subject}
              property="fill-opacity"
              label="Opacity"
              name="Fill opacity"
              range={FRACTION}
            />
          )}
        </Section>
      )}
      {tags.some((tag) => tag !== 'image') && <StrokeSection subject={subject} />}
      <Section title="Whole shape">
        <Property subject={subject} property="opacity" label="Opacity" range={FRACTION} />
      </Section>
      {tags.length === 1 && <AnimationFields subject={subject} />}
    </>
  );
}

/** Paint, text, gradients and animations of the selected artwork. Claimed elements have none. */
export function PropertyPanel({ editor }: { editor: Editor }): JSX.Element {
  const elements = outermost(selectedArtwork(editor));
  const [first] = elements;
  // Reading these signals subscribes the panel to them, so it is drawn again when its values may have
  // changed.
  if (first) void [editor.revision.value, editor.detail.value];
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: shortcuts bubble here from the controls
    <div
      class="ink-panel"
      onKeyDown={(event) => (event.ctrlKey || event.metaKey) && handleKey(editor, event)}
    >
      <style>{PANEL_STYLES}</style>
      {first ? (
        <Sections key={first} subject={{ editor, elements, first }} />
      ) : (
        <p class="ink-empty">Select a shape to paint it.</p>
      )}
    </div>
  );
}
