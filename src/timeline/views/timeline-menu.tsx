import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Menu } from '../../editor/chrome/menu.tsx';
import { formatKeys } from '../../editor/index.ts';
import type { SheetCommand } from '../commands/command.ts';
import type { OpenMenu, Timeline } from '../timeline.ts';

/** Answers a right click or the menu key. A finger's long press is left to start a selection box. */
export function openMenu(timeline: Timeline, event: MouseEvent, list: () => readonly SheetCommand[]): void {
  event.preventDefault();
  if (timeline.bench.editor.gesture.peek()) return;
  const commands = list().filter(
    ({ when = true, button, inMenu }) => when && (inMenu ?? button !== undefined),
  );
  if (commands.length > 0) timeline.menu.value = { x: event.clientX, y: event.clientY, commands };
}

export function TimelineMenu({ timeline, menu }: { timeline: Timeline; menu: OpenMenu }): JSX.Element {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const rows = menu.commands.map(({ label, keys: [keys], pressed, run }) => ({
    label,
    hint: keys && formatKeys(keys),
    checked: pressed,
    run: () => timeline.bench.editor.attempt(run),
  }));
  const close = (returnsFocus: boolean): void => {
    timeline.menu.value = undefined;
    if (returnsFocus) timeline.focusRequests.value++;
  };
  return (
    <div style={{ position: 'fixed', left: `${menu.x + 1}px`, top: `${menu.y + 1}px` }}>
      <div ref={setAnchor} />
      {anchor && (
        <Menu label="Timeline" rows={rows} anchor={anchor} side="beside" focus="menu" onClose={close} />
      )}
    </div>
  );
}
