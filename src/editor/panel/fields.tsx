import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';

interface FieldProps {
  readonly label: string;
  readonly value: string;
  onChange(value: string): void;
}

export const Row = ({ label, children }: { label?: string; children: ComponentChildren }): JSX.Element => (
  <div class="ink-field-row">
    {label && (
      <span class="ink-field-label" aria-hidden="true">
        {label}
      </span>
    )}
    {children}
  </div>
);

export const Section = ({ title, children }: { title: string; children: ComponentChildren }): JSX.Element => (
  <fieldset>
    <legend>{title}</legend>
    {children}
  </fieldset>
);

export const TextButton = (props: { label: string; pressed?: boolean; onClick(): void }): JSX.Element => (
  <button type="button" class="ink-button ink-outlined" aria-pressed={props.pressed} onClick={props.onClick}>
    {props.label}
  </button>
);

interface TextFieldProps extends FieldProps {
  readonly range?: { min?: number; max?: number; step?: number };
  readonly list?: string;
  accepts?(text: string): boolean;
}

/** Applies each valid value as it is typed, and keeps the typed spelling until the focus leaves. */
export function TextField({ label, value, range, list, accepts, onChange }: TextFieldProps): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const inRange = (number: number): boolean =>
    number >= (range?.min ?? -Infinity) && number <= (range?.max ?? Infinity);
  const isValid = (text: string): boolean =>
    range ? text !== '' && inRange(Number(text)) : (accepts?.(text) ?? true);
  const kind = range
    ? ({ type: 'number', step: 'any', ...range } as const)
    : ({ type: 'text', list } as const);
  return (
    <input
      {...kind}
      aria-label={label}
      aria-invalid={draft !== undefined && !isValid(draft)}
      spellcheck={false}
      value={draft ?? value}
      onInput={({ currentTarget: { value: text } }) => {
        setDraft(text);
        if (isValid(text)) onChange(text);
      }}
      onBlur={() => setDraft(undefined)}
    />
  );
}

export function SelectField({
  label,
  value,
  options,
  onChange,
}: FieldProps & { options: readonly string[] }): JSX.Element {
  return (
    <select aria-label={label} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
      {[...new Set([...options, value])].map((option) => (
        <option key={option} value={option}>
          {option.charAt(0).toUpperCase() + option.slice(1)}
        </option>
      ))}
    </select>
  );
}

/** Any CSS colour as `#rrggbb`, which is all that a colour picker takes. */
export function toHex(color: string): string {
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  if (!context) return '#000000';
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  const channels = [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

export const ColorPicker = ({ label, value, onChange }: FieldProps): JSX.Element => (
  <input
    type="color"
    aria-label={label}
    value={toHex(value)}
    onInput={({ currentTarget }) => onChange(currentTarget.value)}
  />
);

const withHash = (text: string): string => (/^[\da-f]{6}$/i.test(text) ? `#${text}` : text);

/** A picker, and beside it the colour as text. */
export const ColorField = (props: FieldProps): JSX.Element => (
  <>
    <ColorPicker {...props} />
    <TextField
      {...props}
      label={`${props.label} as text`}
      value={props.value.startsWith('rgb(') ? toHex(props.value) : props.value}
      accepts={(text) => CSS.supports('color', withHash(text))}
      onChange={(text) => props.onChange(withHash(text))}
    />
  </>
);
