import { parseSvg } from '../svg/parse.ts';
import { serializeSvg } from '../svg/serialize.ts';
import type { AssetStore } from './asset-store.ts';

/** A document's text, with the files that it names put into it. */
export function embedInText(text: string, assets: AssetStore): string {
  const copy = parseSvg(text);
  assets.embed(copy);
  return serializeSvg(copy);
}
