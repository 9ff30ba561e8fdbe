export type { Diff } from '../../graph/svg/diff.ts';
export type { Box, Point } from '../../graph/svg/geometry.ts';
export type { Matrix } from '../../graph/svg/matrix.ts';
export type { Transaction } from '../../graph/svg/transaction.ts';
export { createElement, type SvgElement } from '../../graph/svg/tree.ts';
export type { Withheld } from '../safety/screen.ts';
export { addPicture } from './artwork/pictures.ts';
export { defaultActions, defaultAddItems, defaultAnimations, shapes } from './built-ins.ts';
export { pasteText } from './clipboard/paste.ts';
export { removeElements } from './commands/edit.ts';
export { createEditor } from './create-editor.ts';
export type { Camera, Editor, EditorOptions, Interaction, Settings, View } from './editor.ts';
export type {
  ActionContext,
  Anchor,
  AnimationType,
  Command,
  Extension,
  Gesture,
  Hit,
  MenuItem,
  Mode,
  Pointer,
  Shape,
} from './extension.ts';
export { chooseFiles } from './input/choose-files.ts';
export { formatKeys, handleKey, isComposing, isFromField } from './input/keys.ts';
export { boxSelect } from './modes/box-select.tsx';
export { asOneStep } from './one-step.ts';
export { PropertyPanel } from './panel/property-panel.tsx';
export { moveByTransform, scaleByTransform } from './shapes/by-transform.ts';
export { SourcePane, type SourcePaneProps } from './source/source-pane.tsx';
export { type MountedEditor, mountEditor, SvgEditor, type SvgEditorProps } from './svg-editor.tsx';
