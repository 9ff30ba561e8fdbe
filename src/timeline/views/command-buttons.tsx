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
        // A name holds the words and numbers that are seen, so that it can be spoken to a voice control.
        label={/^\w/.test(button) ? button : /\d/.test(button) ? `${label}: ${button}` : label}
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
