import { loadTypesOf } from '../../../audio/nodes/load.ts';
import { Take } from '../../../audio/testing/take.ts';
import { openPatch } from '../../../graph/files/open-patch.ts';
import { serializeSvg } from '../../../graph/svg/serialize.ts';
import { allImporters } from '../../../src/import/importers.ts';
import { renderPatch } from '../../../src/player/render-patch.ts';

/** Opens another program's file as the app and the command line do. */
export async function imported(content: BlobPart, soundfont?: File) {
  const warnings: string[] = [];
  const opened = await openPatch(
    new Blob([content]),
    loadTypesOf,
    allImporters({ warn: (text) => warnings.push(text), soundfont }),
  );
  const nodesOf = (type: string) => [...opened.patch.nodes.values()].filter(({ spec }) => spec.type === type);

  async function hear(seconds: number, sampleRate = 48_000) {
    opened.assets.embed(opened.patch.document);
    const buffer = await renderPatch(serializeSvg(opened.patch.document), { seconds, sampleRate });
    const [left, right] = [0, 1].map((side) => new Take(buffer.getChannelData(side), sampleRate));
    return { left, right };
  }
  return { ...opened, warnings, nodesOf, hear };
}
