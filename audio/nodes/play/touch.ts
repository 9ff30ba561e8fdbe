import type { Controller, ControllerSetup } from '../../node-type.ts';
import type { PanelActions } from '../../panel.ts';

/** A click or a key may let go at once, and an envelope needs time to open. */
const SHORTEST_TOUCH = 0.02;

/** The panel's half of a gate that is open under a finger. */
export const touch =
  (value: 0 | 1) =>
  ({ send }: Pick<PanelActions, 'send'>): void =>
    send({ type: 'set', name: 'touch', value });

/** The other half, which the recipe reads with `dsp.live('touch')`. */
export const touchController = ({ set }: ControllerSetup<unknown>): Controller<unknown> => ({
  receive(message) {
    if (message.type === 'panic') set('touch', 0);
    else if (message.type === 'set')
      set('touch', message.value, { hold: message.value ? SHORTEST_TOUCH : 0 });
  },
});
