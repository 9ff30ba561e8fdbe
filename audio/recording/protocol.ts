export const RECORDER_NAME = 'inkpatch-recorder';

export interface Batch {
  /** Left and right. */
  readonly channels: readonly Float32Array[];
  readonly isLast: boolean;
}
