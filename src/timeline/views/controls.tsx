import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { messageOf } from '../../../common/errors.ts';
import { TextField } from '../../patcher/panels/text-field.tsx';

/** On a grid of 16. */
const ICONS = {
  rewind: 'M4 3.5v9M12.5 3.5v9L6 8z',
  start: 'M5 3v10l8-5z',
  pause: 'M4.5 3.5h2v9h-2zM9.5 3.5h2v9h-2z',
  record: 'M4 8a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  loop: 'M3 8V7a2.5 2.5 0 0 1 2.5-2.5H13m-2-2l2 2-2 2M13 8v1a2.5 2.5 0 0 1-2.5 2.5H3m2 2l-2-2 2-2',
  metronome: 'M6.5 2.5h3l3 11h-9zM8 10l5-6',
  draw: 'M3 13l.7-3L11 2.7 13.3 5 6 12.3zM9.5 4.2l2.3 2.3',
  minus: 'M3.5 8h9',
  plus: 'M8 3.5v9M3.5 8h9',
  fit: 'M2.5 4v8m11-8v8M5 8h6M6.5 6.2L4.7 8l1.8 1.8m3-3.6L11.3 8 9.5 9.8',
};
const FILLED = ['rewind', 'start', 'pause', 'record'];

/** Gives the keyboard to the lanes or the piano roll of the timeline that `part` is in. */
export const focusSheet = (part: Element | null): void =>
  part
    ?.closest('.ink-timeline')
    ?.querySelector<HTMLElement>('.ink-scroller .ink-sheet')
    ?.focus({ preventScroll: true });

interface ButtonProps {
  /** Its name. With no `text` or `icon`, it shows this too. */
  readonly label: string;
  readonly text?: string;
  readonly icon?: keyof typeof ICONS;
  readonly hint?: string;
  readonly pressed?: boolean;
  readonly look?: string;
  onClick(): void;
}

export function TimelineButton({
  label,
  text,
  icon,
  hint,
  pressed,
  look,
  onClick,
}: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={look}
      aria-label={label}
      title={hint ?? label}
      aria-pressed={pressed}
      onClick={({ detail, currentTarget }) => {
        // After a click with the pointer, Space should start the song, and not press this button again.
        if (detail > 0) focusSheet(currentTarget);
        onClick();
      }}
    >
      {icon && (
        <svg viewBox="0 0 16 16" aria-hidden="true" fill={FILLED.includes(icon) ? 'currentColor' : 'none'}>
          <path d={ICONS[icon]} />
        </svg>
      )}
      {text ?? (icon ? '' : label)}
    </button>
  );
}

interface FieldProps {
  readonly label: string;
  /** What stands before it. The default is its label. */
  readonly caption?: string;
  readonly unit?: string;
  readonly text: string;
  /** In characters. */
  readonly width?: number;
  /** Throws what is wrong with the text, if it is not taken. */
  commit(text: string): void;
}

export function Field({ label, caption = label, unit, text, width = 5, commit }: FieldProps): JSX.Element {
  const tryCommit = (typed: string): string | undefined => {
    try {
      return void commit(typed);
    } catch (error) {
      return messageOf(error);
    }
  };
  // The keys go back to the sheet, where the next one is most likely meant.
  const done = (): void => focusSheet(document.activeElement);
  return (
    <span class="ink-timeline-field" style={{ '--characters': width }}>
      {caption && <span aria-hidden="true">{caption}</span>}
      <TextField label={label} text={text} commit={tryCommit} done={done} />
      {unit && <span aria-hidden="true">{unit}</span>}
    </span>
  );
}

interface ChooserProps<Option> {
  readonly label: string;
  readonly caption?: string;
  readonly options: readonly Option[];
  readonly value: Option;
  choose(option: Option): void;
}

export function Chooser<Option extends string>({
  label,
  caption = label,
  options,
  value,
  choose,
}: ChooserProps<Option>): JSX.Element {
  const entries = useMemo(
    () =>
      options.map((option) => (
        <option key={option} value={option}>
          {option.replaceAll('-', ' ')}
        </option>
      )),
    [options.join()],
  );
  return (
    <span class="ink-timeline-field">
      {caption && <span aria-hidden="true">{caption}</span>}
      <select
        aria-label={label}
        value={value}
        onChange={({ currentTarget }) => choose(options[currentTarget.selectedIndex] ?? value)}
      >
        {entries}
      </select>
    </span>
  );
}
