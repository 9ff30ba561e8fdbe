import { defineNode } from '../../define-node.ts';
import type { Display } from '../../panel.ts';
import { well } from '../display/plot.ts';
import { boxes, caption, reading, wholePanel } from '../parts/drawing.ts';
import {
  ALL_SOUND_OFF,
  CONTROL_CHANGE,
  channelMessage,
  controllerNumber,
  MAX_DATA,
  midiFilter,
} from './midi.ts';

const lastMoved = (display: Display | undefined): number | undefined => display?.values.moved?.[0];

export const midiCc = defineNode({
  type: 'midi-cc',
  title: 'MIDI CC',
  family: 'play',
  help: 'Follows a knob, fader, pedal or mod wheel of a MIDI controller, from 0 to 1.',
  midi: 'input',
  outputs: { out: 'control' },
  params: {
    controller: controllerNumber('Its number: 1 is the mod wheel.'),
    ...midiFilter,
  },
  panel: {
    height: 22,
    draw: (view) => [well(wholePanel(view))],
    animate(view) {
      const [box, moved] = [wholePanel(view), lastMoved(view.display)];
      return [
        ...boxes('ink-area', [{ ...box, width: box.width * reading(view.display, 'value') }], 3),
        ...(moved === undefined || moved === view.params.controller
          ? []
          : [caption(box, `Use controller ${moved}`)]),
      ];
    },
    controls: (view) => [
      {
        label: 'Use the controller that was moved last',
        box: wholePanel(view),
        press: ({ set }) => set({ controller: lastMoved(view.display) ?? view.params.controller }),
      },
    ],
  },
  hosted: { role: 'controller' },
  controller({ params, set }) {
    let settings = params;
    let moved: number[] = [];
    return {
      receive(message) {
        const midi = channelMessage(message, settings);
        if (midi?.kind !== CONTROL_CHANGE || midi.first >= ALL_SOUND_OFF) return;
        moved = [midi.first];
        // Gliding hides the 128 steps, which a filter would turn into a zip.
        if (midi.first === settings.controller) set('value', midi.second / MAX_DATA, { glide: true });
      },
      update(next) {
        settings = next;
      },
      display: () => ({ moved }),
    };
  },
  modular(_, dsp) {
    const out = dsp.live('value');
    dsp.show('value', out);
    return { out };
  },
});
