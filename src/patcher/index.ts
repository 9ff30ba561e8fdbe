export { defineNode, type NodeType } from '../../audio/define-node.ts';
export * from '../../audio/dsp/tools/index.ts';
export type { PatcherHandle, PatcherOptions } from './create-patcher.ts';
export { type MountedPatcher, mountPatcher, Patcher, type PatcherProps } from './patcher.tsx';
