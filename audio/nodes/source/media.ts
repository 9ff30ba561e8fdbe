import { messageOf } from '../../../common/errors.ts';
import { defineNode } from '../../define-node.ts';
import type { Media } from '../../host.ts';
import { mediaPanel } from './media-panel.ts';

/** A live stream has no length. */
const lengthOf = ({ duration }: HTMLMediaElement): number => (Number.isFinite(duration) ? duration : 0);

const onlyLive = (file: string): string => `"${file}" only plays live, so this node is silent.`;

export const media = defineNode({
  type: 'media',
  family: 'source',
  help: 'Streams a long audio or video file, which the patch links to and does not embed.',
  outputs: { out: 'audio' },
  params: {
    file: { default: '', file: 'link', help: "A file's name, or an http or https address." },
    level: { default: 1, min: 0, max: 2, taper: 'square' },
    loop: { default: false },
  },
  // There is one stream, however many voices set its level.
  mixes: true,
  panel: mediaPanel,
  standIn: async () =>
    (await import('../stand-ins/routing.ts')).silent(({ file }) =>
      file ? onlyLive(String(file)) : undefined,
    ),
  webAudio({ context, params: { file }, services, signal, keep, report }) {
    const out = keep(context.createGain());
    let stream: Media | undefined;
    let loops = false;

    const fail = (text: string): void => {
      if (!signal.aborted) report({ kind: 'error', text });
    };
    const resume = (element: HTMLMediaElement): void => {
      // A file that cannot be read has its own event, and a pause before the start is no fault.
      element.play().catch((error) => error.name === 'NotAllowedError' && fail(messageOf(error)));
    };

    const open = async (): Promise<void> => {
      if (!services.openMedia || 'startRendering' in context) {
        return report({ kind: 'warning', text: onlyLive(file) });
      }
      stream = await services.openMedia(file, signal, fail);
      const { element } = stream;
      signal.throwIfAborted();
      report({ kind: 'loading', text: `Loading "${file}".` });
      element.oncanplay = () => report();
      element.onerror = () => fail(`"${file}" cannot be read or decoded.`);
      element.loop = loops;
      keep((context as AudioContext).createMediaElementSource(element)).connect(out);
      resume(element);
    };
    if (file) open().catch((error) => fail(messageOf(error)));

    return {
      outputs: { out },
      params: {
        level: out.gain,
        loop(value) {
          loops = value;
          if (stream) stream.element.loop = value;
        },
      },
      display() {
        if (!stream) return { values: { paused: [1] } };
        const { element } = stream;
        const values = {
          time: [element.currentTime],
          length: [lengthOf(element)],
          paused: [Number(element.paused)],
        };
        return { values, picture: stream.picture() };
      },
      receive(message) {
        if (!stream || message.type !== 'set') return;
        const { element } = stream;
        if (message.name === 'position') element.currentTime = message.value * lengthOf(element);
        if (message.name === 'skip') element.currentTime += message.value * lengthOf(element);
        if (message.name === 'toggle') element.paused ? resume(element) : element.pause();
      },
    };
  },
});
