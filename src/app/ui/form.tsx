import type { ComponentChildren, JSX } from 'preact';

export interface FormProps {
  readonly children: ComponentChildren;
  /** Shown under the fields. */
  readonly problem?: string;
  onSubmit(fields: FormData): void;
}

export function Form({ children, problem, onSubmit }: FormProps): JSX.Element {
  return (
    <form
      class="ink-app-form"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(new FormData(event.currentTarget));
      }}
    >
      {children}
      {problem && <p role="alert">{problem}</p>}
    </form>
  );
}
