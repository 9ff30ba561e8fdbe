import type { Patch } from '../../graph/patch.ts';
import type { Services } from '../host.ts';
import type { NodeType } from '../node-type.ts';
import { writeC } from './c/write-c.ts';
import { type Image, makeImage } from './image.ts';
import { writeModule } from './module/write-module.ts';
import { parametersOf } from './parameters.ts';
import { writePlugin } from './plugin/write-plugin.ts';
import { type CompiledPatch, type Exported, type Target, USUAL_RATES } from './target.ts';

const WRITERS: Record<Target, (patch: CompiledPatch) => Exported | Promise<Exported>> = {
  module: writeModule,
  c: writeC,
  plugin: writePlugin,
};

export interface ExportOptions {
  readonly target: Target;
  readonly title: string;
  /** Loads the patch's samples. */
  readonly services?: Services;
  readonly rates?: readonly number[];
  readonly earlierParameters?: readonly string[];
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?(done: number): void;
}

/**
 * Recipes fold the sample rate into their constants and the sizes of their delay lines, so the patch is
 * compiled once for each rate, and each target then shares what those programs have in common.
 * @throws {ExportRefusal} naming each node that cannot be exported.
 */
export async function exportPatch(patch: Patch<NodeType>, options: ExportOptions): Promise<Exported> {
  const { target, title, services = {}, rates = USUAL_RATES, earlierParameters = [] } = options;
  const images: Image[] = [];
  for (const sampleRate of rates) {
    options.signal?.throwIfAborted();
    images.push(await makeImage(patch, { sampleRate, services, followsHost: target !== 'module' }));
    options.onProgress?.(images.length / (rates.length + 1));
    // A page draws its progress, and hears of a cancel, only between tasks.
    if (options.onProgress) await new Promise((resolve) => setTimeout(resolve));
  }
  return WRITERS[target]({ title, parameters: parametersOf(patch), images, earlierParameters });
}
