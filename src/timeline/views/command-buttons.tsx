import type { JSX } from 'preact';
import { formatKeys } from '../../editor/index.ts';
import type { SheetCommand } from '../commands/command.ts';
import type { Timeline } from '../timeline.ts';
import { focusSheet, TimelineButton } from './controls.tsx';

export function CommandButtons({
  timeline,
  commands,
}: {
  timeline: Timeline;
  commands: readonly SheetCommand[];
}): JSX.Element {
  const buttons = commands.map(({ label, button, keys: [keys], when = true, pressed, run }) =>
    button && when ? (
      <TimelineButton
        key={label}
        label={/^\W/.test(button) ? label : button}
        text={button}
        hint={keys ? `${label} (${formatKeys(keys)})` : label}
        pressed={pressed}
        onClick={() => {
          // The button may be gone afterwards, and the focus with it.
          focusSheet(document.activeElement);
          timeline.bench.editor.attempt(run);
        }}
      />
    ) : null,
  );
  return <>{buttons}</>;
}
