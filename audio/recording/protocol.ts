export const RECORDER_NAME = 'inkpatch-recorder';

export interface Batch {
  /** Left and right. */
  readonly channels: readonly Float32Array[];
  /** The context's frame at which the recording began. */
  readonly firstFrame: number;
  readonly isLast: boolean;
}
