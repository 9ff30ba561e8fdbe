import type { PatchNode } from '../../graph/node.ts';

/** A node's embedded audio file. It has neither samples nor a problem until it has been decoded. */
export interface FaceFile {
  readonly name: string;
  readonly samples?: Float32Array;
  readonly sampleRate?: number;
  readonly problem?: string;
}

/** Finds a file by its id. Faces that call it are drawn again once the file is decoded. */
export type FaceFiles = (id: string) => FaceFile | undefined;

export function fileOf({ spec, params }: PatchNode, files: FaceFiles): FaceFile | undefined {
  const [name] =
    Object.entries(spec.params).find(([, param]) => 'file' in param && param.file === 'audio') ?? [];
  return name === undefined ? undefined : files(String(params[name]));
}
