export type { Box, Point } from '../../graph/svg/geometry.ts';
export type { Matrix } from '../../graph/svg/matrix.ts';
export type { Camera, Editor, EditorOptions, Interaction, Settings, View, Withheld } from './editor.ts';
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
