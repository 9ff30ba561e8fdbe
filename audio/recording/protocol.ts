export const RECORDER_NAME = 'inkpatch-recorder';

export interface RecordedBlock {
  /** Left and right. */
  readonly channels: readonly Float32Array[];
  /** The context's frame at which the recording began. */
  readonly firstFrame: number;
  readonly isLast: boolean;
}
