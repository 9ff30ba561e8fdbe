import { messageOf } from '../../../common/errors.ts';
import { defineNode } from '../../define-node.ts';

const REASONS: Readonly<Record<string, string>> = {
  NotAllowedError: 'The microphone was refused. Allow it for this page, then press Play again.',
  NotFoundError: 'No microphone was found.',
  NotReadableError: 'The microphone cannot be opened. Another program may be using it.',
};

const NO_MICROPHONE = 'There is no microphone here, so this node is silent.';

export const microphone = defineNode({
  type: 'microphone',
  keywords: ['adc', 'input'],
  family: 'source',
  help: 'Live sound from the microphone or line input. The browser asks for it on Play.',
  outputs: { out: 'audio' },
  // These are made for speech, and spoil music.
  params: {
    'echo-cancellation': { default: false },
    'noise-suppression': { default: false },
    'auto-gain': { default: false },
  },
  hosted: { role: 'input' },
  standIn: async () => (await import('../stand-ins/routing.ts')).silent(() => NO_MICROPHONE),
  webAudio({ context, params, services, signal, keep, report }) {
    const out = keep(context.createGain());

    const listen = async (): Promise<void> => {
      if (!services.microphone || 'startRendering' in context) {
        return report({ kind: 'warning', text: NO_MICROPHONE });
      }
      report({ kind: 'loading', text: 'Waiting for the microphone.' });
      const stream = await services.microphone({
        echoCancellation: params['echo-cancellation'],
        noiseSuppression: params['noise-suppression'],
        autoGainControl: params['auto-gain'],
      });
      const close = (): void => {
        for (const track of stream.getTracks()) track.stop();
      };
      if (signal.aborted) return close();
      signal.addEventListener('abort', close);
      for (const track of stream.getTracks()) {
        track.onended = () => report({ kind: 'error', text: 'The microphone was disconnected.' });
      }
      keep((context as AudioContext).createMediaStreamSource(stream)).connect(out);
      report();
    };

    listen().catch((error) => report({ kind: 'error', text: REASONS[error?.name] ?? messageOf(error) }));
    return { outputs: { out } };
  },
});
