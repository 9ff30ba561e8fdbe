import { dataFileParams } from '../../graph/files/data-files.ts';
import type { PatchNode } from '../../graph/node.ts';
import type { DataFile } from '../../graph/node-spec.ts';

/** A node's embedded audio file. It has neither samples nor a problem until it has been decoded. */
export interface FaceFile {
  readonly name: string;
  readonly samples?: Float32Array;
  readonly sampleRate?: number;
  readonly problem?: string;
}

/** Finds a file by its id: sound, unless it has another `kind`. Faces that call it are drawn again once the file is decoded. */
export type FaceFiles = (id: string, kind?: DataFile) => FaceFile | undefined;

export function fileOf({ spec, params }: PatchNode, files: FaceFiles): FaceFile | undefined {
  const [name] =
    Object.entries(spec.params).find(([, param]) => 'file' in param && param.file === 'audio') ?? [];
  if (name !== undefined) return files(String(params[name]));
  // Of other files, only a fault is shown.
  return dataFileParams(spec)
    .map(([key, kind]) => files(String(params[key]), kind))
    .find((file) => file?.problem);
}
