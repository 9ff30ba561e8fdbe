import type { NodeType } from '../../audio/define-node.ts';
import type { Engine } from '../../audio/engine.ts';
import { SampleCache } from '../../audio/files/sample-cache.ts';
import type { Message } from '../../audio/panel.ts';
import { setParam } from '../../graph/edits/wiring.ts';
import { pictureIdIn } from '../../graph/files/embedded-pictures.ts';
import { namedFiles } from '../../graph/files/named-files.ts';
import type { OpenedPatch } from '../../graph/files/open-patch.ts';
import type { FaceFile } from '../face/files.ts';
import type { Instrument } from '../perform/instrument.ts';

/** The sound of an `<ink-patch>`, which may not even be fetched yet. */
export interface ElementSound {
  readonly engine: Engine | undefined;
  /** Sends `change` when the engine comes or goes. */
  readonly changes: EventTarget;
  play(): Promise<void>;
}

async function decodeFiles({ patch, assets }: OpenedPatch<NodeType>): Promise<Map<string, FaceFile>> {
  const cache = new SampleCache(assets);
  const files = namedFiles(patch, 'audio').map(async ({ name: id }): Promise<[string, FaceFile]> => {
    // A file that cannot be read is one of the player's faults, and its face has no waveform.
    const audio = await cache.load(id).catch(() => undefined);
    return [id, { name: assets.get(id)?.name ?? id, samples: audio?.channels[0] }];
  });
  return new Map(await Promise.all(files));
}

/** An `<ink-patch>` as its picture plays it, until `signal` aborts. */
export async function elementInstrument(
  opened: OpenedPatch<NodeType>,
  sound: ElementSound,
  signal: AbortSignal,
): Promise<Instrument> {
  const { patch, assets } = opened;
  const files = await decodeFiles(opened);
  const urls = new Map<string, string>();
  signal.addEventListener('abort', () => urls.forEach(URL.revokeObjectURL));
  /** The touch that starts the sound is kept until there is an engine to hear it. */
  let waiting: [node: string, message: Message][] | undefined;

  return {
    patch,
    files: (id) => files.get(id),
    watchEngine(listener) {
      const tell = (): void => listener(sound.engine);
      sound.changes.addEventListener('change', tell);
      tell();
      return () => sound.changes.removeEventListener('change', tell);
    },
    set: (param, value) =>
      patch.document.transact((transaction) => setParam(transaction, patch, param, value)),
    edit: (edit) => patch.document.transact(edit),
    send: (node, message) => (waiting ? waiting.push([node, message]) : sound.engine?.send(node, message)),
    wake() {
      if (sound.engine || waiting) return;
      waiting = [];
      void sound.play().then(() => {
        for (const [node, message] of waiting ?? []) sound.engine?.send(node, message);
        waiting = undefined;
      });
    },
    // A finger counts as leave to make a sound only as it lifts.
    release() {
      const context = sound.engine?.context;
      if (context instanceof AudioContext && context.state === 'suspended') void context.resume();
    },
    pictureUrl(href) {
      const asset = assets.get(pictureIdIn(href) ?? '');
      if (asset && !urls.has(href)) urls.set(href, URL.createObjectURL(asset.blob));
      return urls.get(href);
    },
  };
}
