import type { Services } from '../../../audio/host.ts';
import { setParam } from '../../../graph/edits/wiring.ts';
import type { AssetStore } from '../../../graph/files/asset-store.ts';
import type { Patch } from '../../../graph/patch.ts';

/** Embeds a node's recording as a WAV file of floats, which loses nothing, in one step that can be undone. */
export const audioKeeper =
  (patch: Patch, assets: AssetStore): NonNullable<Services['keepAudio']> =>
  async (node, port, sound) => {
    const element = patch.node(node)?.element;
    let id = '';
    if (sound) {
      const { createWavPacker, wavHeader } = await import('../../../audio/files/encode/wav.ts');
      const { sampleRate, channels } = sound;
      const header = wavHeader(
        { sampleRate, channelCount: channels.length, bits: 32 },
        channels[0]?.length ?? 0,
      );
      const file = new Blob([header, createWavPacker(32)(channels)], { type: 'audio/wav' });
      ({ id } = await assets.add(file, { name: `${node}.wav` }));
    }
    // The node may have gone meanwhile, or the whole patch.
    if (element && patch.node(node)?.element === element) {
      patch.document.transact((edit) => setParam(edit, patch, { node, port }, id));
    }
  };
