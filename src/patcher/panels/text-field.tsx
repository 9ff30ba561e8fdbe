import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isComposing } from '../../editor/index.ts';

interface Props {
  readonly label: string;
  readonly text: string;
  readonly multiline?: boolean;
  /** Takes the focus as it appears, with its text selected or the caret after it. */
  readonly focus?: 'all' | 'end';
  /** Only Enter commits, and it does so even if the text is as it was offered. */
  readonly needsEnter?: boolean;
  /** Returns what is wrong with the text, if it was not taken. */
  commit(text: string): string | undefined;
  /** Runs after Enter has been taken, and after Escape. */
  done?(): void;
}

/** Whether this is a `TextField` that shows the document's value, with nothing typed over it. */
export const isSettled = (target: EventTarget | null): boolean =>
  (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) &&
  target.value === target.dataset.text;

/** Commits on Enter and on leaving. Text that is refused stays, with the reason under it. */
export function TextField({ label, text, multiline, focus, needsEnter, commit, done }: Props): JSX.Element {
  const id = useId();
  const field = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const [problem, setProblem] = useState<string>();
  const isDirty = useRef(focus === 'end' || needsEnter === true);
  const latest = useRef(commit);
  latest.current = commit;

  const revert = (): void => {
    if (field.current) field.current.value = text;
    setProblem(undefined);
  };
  const submit = (): boolean => {
    const refusal = isDirty.current ? latest.current(field.current?.value ?? '') : undefined;
    isDirty.current = refusal !== undefined;
    setProblem(refusal);
    return refusal === undefined;
  };

  useLayoutEffect(revert, [text]);
  useLayoutEffect(() => {
    if (focus) field.current?.focus({ preventScroll: true });
    if (focus === 'all') field.current?.select();
  }, []);

  const props = {
    ref: field,
    'aria-label': label,
    'aria-invalid': problem !== undefined,
    'aria-describedby': problem && id,
    'data-text': text,
    autocomplete: 'off',
    spellcheck: false,
    onInput() {
      isDirty.current = true;
    },
    onBlur: needsEnter ? undefined : submit,
    onKeyDown(event: KeyboardEvent) {
      if (isComposing(event)) return;
      if (event.key === 'Escape') {
        isDirty.current = false;
        revert();
        done?.();
      } else if (event.key === 'Enter' && !(multiline && event.shiftKey)) {
        if (submit()) done?.();
      } else return;
      event.preventDefault();
    },
  };
  return (
    <>
      {multiline ? <textarea rows={5} {...props} /> : <input type="text" {...props} />}
      {problem && (
        <p id={id} class="ink-problem" role="alert">
          {problem}
        </p>
      )}
    </>
  );
}
