import { effect } from '@preact/signals';
import type { Workspace } from '../workspace.ts';
import type { Notices } from './notices.ts';

export function watchDropouts({ patcher: { sound } }: Workspace, notices: Notices): void {
  effect(() => {
    const count = sound.dropouts.value;
    if (count === 0) return;
    const advice =
      sound.load.peek() > 0.5
        ? 'The patch may be too much for this computer: try fewer voices.'
        : 'Other programs may be keeping the computer busy.';
    const text = `The sound dropped out${count === 1 ? '' : ` ${count} times`}. ${advice}`;
    notices.show({ topic: 'dropouts', tone: 'brief', text });
  });
}
