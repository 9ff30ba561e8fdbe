import type { SvgDocument } from '../svg/document.ts';
import { LIMITS } from '../svg/limits.ts';
import { type Asset, type ReadOptions, readAsset } from './asset.ts';
import { assetBytes } from './asset-bytes.ts';
import { embedFile, forEachParam, idsIn, liftFiles } from './embedded-files.ts';
import { embedPictures, liftPictures, pictureIds } from './embedded-pictures.ts';

/** The files of a patch that is not being edited. */
export type Assets = Pick<AssetStore, 'get' | 'bytesOf' | 'embed'>;

/**
 * The files that a patch embeds. While the patch is open they are here and the document names them by
 * id, so no edit, undo step or autosave ever copies them.
 */
export class AssetStore {
  readonly #assets = new Map<string, Asset>();
  readonly #listeners = new Set<() => void>();

  get(id: string): Asset | undefined {
    return this.#assets.get(id.trim());
  }

  bytesOf(asset: Asset): Uint8Array {
    return assetBytes(asset);
  }

  /** Adds a file. If the same bytes are here already, it gives the asset that holds them. */
  async add(file: Blob, options: ReadOptions & { readonly name?: string } = {}): Promise<Asset> {
    const name = options.name ?? (file instanceof File ? file.name : 'file');
    if (file.size === 0) throw new RangeError(`"${name}" is empty.`);
    if ((file.size * 4) / 3 > LIMITS.bytes) {
      throw new RangeError(`"${name}" is too big to embed: the patch would be over the limit of 256 MB.`);
    }
    const asset = await readAsset(file, name, options);
    this.#keep([asset]);
    return this.#assets.get(asset.id) ?? asset;
  }

  /** Moves the embedded files of a document that was just read into this store. */
  lift(document: SvgDocument): void {
    document.transact((transaction) =>
      this.#keep([...liftFiles(document.top, transaction), ...liftPictures(document.top, transaction)]),
    );
  }

  /** Puts the files that a document names into it. Give it a copy, not the document being edited. */
  embed(copy: SvgDocument, trim = (asset: Asset): Asset => asset): void {
    copy.transact((transaction) => {
      for (const asset of this.#filesOf(copy)) embedFile(trim(asset), copy.root, transaction);
      embedPictures(copy.root, transaction, (id) => this.get(id), copy.idMaker());
    });
  }

  usedBy(document: SvgDocument): Asset[] {
    if (this.#assets.size === 0) return [];
    const pictures = pictureIds(document.top).flatMap((id) => this.get(id) ?? []);
    return [...new Set([...this.#filesOf(document), ...pictures])];
  }

  /** Frees all that a document does not name. Call it when there is no undo step left to bring one back. */
  keepOnly(document: SvgDocument): void {
    const used = new Set(this.usedBy(document));
    for (const asset of this.#assets.values()) if (!used.has(asset)) this.#assets.delete(asset.id);
    this.#changed();
  }

  /** Calls `listener` when assets have come or gone. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #filesOf(document: SvgDocument): Set<Asset> {
    const files = new Set<Asset>();
    forEachParam(document.top, (value) => {
      for (const asset of idsIn(value).map((id) => this.#assets.get(id))) if (asset) files.add(asset);
    });
    return files;
  }

  #keep(assets: readonly Asset[]): void {
    const fresh = assets.filter(({ id }) => !this.#assets.has(id));
    for (const asset of fresh) this.#assets.set(asset.id, asset);
    if (fresh.length > 0) this.#changed();
  }

  #changed(): void {
    for (const listener of [...this.#listeners]) listener();
  }
}
