// A script of its own, which a module carries only if its patch takes MIDI.
import type { ControllerSetup } from '../../node-type.ts';
import { keyboardController } from '../../nodes/play/keyboard-controller.ts';
import { CONTROL_CHANGE, channelMessage, MAX_DATA, PROGRAM_CHANGE } from '../../nodes/play/midi.ts';
import type { Message } from '../../panel.ts';
import type { HostedNode } from '../image.ts';

export type MidiListener = (message: Message) => void;
export type Listen = typeof listen;

/** The host is the only device, so a node hears it whichever device it names. */
export function listen({ hosted, params, voices }: HostedNode, set: ControllerSetup['set']): MidiListener {
  const filter = { device: '', channel: String(params.channel) };
  if (hosted.role === 'notes') {
    const settings = { ...filter, legato: params.legato === true, mpe: params.mpe === true };
    const keys = keyboardController({ id: '', params: settings, voices, set, services: {}, report() {} });
    return (message) => keys.receive?.(message);
  }
  return (message) => {
    const { kind, first = 0, second = 0 } = channelMessage(message, filter) ?? {};
    if (hosted.role === 'controller' && kind === CONTROL_CHANGE && first === params.controller)
      set('value', second / MAX_DATA, { glide: true });
    if (hosted.role === 'program' && kind === PROGRAM_CHANGE && first < hosted.count)
      set('program', first + 1);
  };
}
