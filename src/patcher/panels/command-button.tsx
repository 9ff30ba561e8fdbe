import type { JSX } from 'preact';
import type { Workbench } from '../workbench.ts';

/** A button for one of the editor's commands, while that is on offer. */
export function CommandButton({
  bench: { editor },
  id,
}: {
  bench: Workbench;
  id: string;
}): JSX.Element | null {
  const command = editor.commands.find((candidate) => candidate.id === id);
  if (!command || command.when?.(editor.context()) === false) return null;
  const run = (): void => {
    // The button may be gone afterwards, and the focus with it.
    editor.surface.peek()?.focus();
    editor.run(id);
  };
  return (
    <button type="button" onClick={run}>
      {command.label}
    </button>
  );
}
