import type { ReadonlySignal, Signal } from '@preact/signals';
import type { Diff } from '../../graph/svg/diff.ts';
import type { Edit, SvgDocument } from '../../graph/svg/document.ts';
import type { Box, Point } from '../../graph/svg/geometry.ts';
import type { History } from '../../graph/svg/history.ts';
import type { Matrix } from '../../graph/svg/matrix.ts';
import type { SvgElement } from '../../graph/svg/tree.ts';
import type { Withheld } from '../safety/screen.ts';
import type {
  ActionContext,
  AnimationType,
  Command,
  Extension,
  Gesture,
  MenuItem,
  Mode,
  Pointer,
  Shape,
} from './extension.ts';

export type Interaction =
  'menu' | 'zoom' | 'pan' | 'select' | 'boxSelect' | 'move' | 'anchors' | 'remove' | 'copy' | 'paste';

/** The options that may change while an editor runs. */
export interface Settings {
  /** The grid that points snap to, in document units: 1 for integers, 0 for none. */
  readonly snap: number;
  /** Whether a selection box takes what it encloses, or all that it touches. */
  readonly selectionMode: 'window' | 'crossing';
  /** Whether the root's `viewBox` is shown as a page. It never clips. */
  readonly page: boolean;
  /** Whether pictures and styles may be fetched from outside the file. Script never runs. */
  readonly externalResources: boolean;
  /** Each is on unless it is set to false. */
  readonly interactions: Readonly<Partial<Record<Interaction, boolean>>>;
}

export interface EditorOptions extends Partial<Settings> {
  readonly text?: string;
  readonly extensions?: readonly Extension[];
  /** These four replace the built-in lists. An element that has no shape is drawn but cannot be selected. */
  readonly shapes?: readonly Shape[];
  readonly addItems?: readonly MenuItem[];
  readonly actions?: readonly MenuItem[];
  readonly animations?: readonly AnimationType[];
  /** Gets whatever an action, a gesture or a hook throws. The user sees its message in any case. */
  onError?(error: unknown): void;
}

/** `x` and `y` are the document point at the canvas's top left corner. */
export interface Camera extends Point {
  readonly zoom: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Screen coordinates are CSS pixels from the canvas's top left corner. */
export interface View {
  readonly camera: Signal<Camera>;
  /** Zero until a canvas draws the editor. */
  readonly size: Signal<Size>;
  /** The part of the document that is in view. */
  readonly visible: ReadonlySignal<Box>;
  toDocument(screen: Point): Point;
  toScreen(point: Point): Point;
  panBy(screenOffset: Point): void;
  /** Keeps the screen point `about` still. The default is the middle. */
  zoomBy(factor: number, about?: Point): void;
  show(box: Box, maxZoom?: number): void;
}

/** What only a browser can tell about the elements that it draws. */
export interface Surface {
  /** The element as it is drawn. What is set on it is not saved, and may be lost at the element's next edit. */
  domOf(element: SvgElement): SVGElement | undefined;
  /** From the element's own coordinates to the document's. */
  matrixOf(element: SvgElement): Matrix | undefined;
  /** In the element's own coordinates. */
  boxOf(element: SvgElement): Box | undefined;
  touches(element: SvgElement, box: Box): boolean;
  styleOf(element: SvgElement, property: string): string | undefined;
  /** How a style sheet or the `style` attribute sets a property, if either does. */
  priorityOf(element: SvgElement, property: string): 'normal' | 'important' | undefined;
  focus(): void;
}

export type PointerPhase = 'pointerDown' | 'pointerMove' | 'pointerUp' | 'doubleClick';

/** The state machine. A canvas feeds it, and so can a test. */
export interface ModeMachine {
  /** `none`, `pan`, or the name of a mode. */
  readonly mode: ReadonlySignal<string>;
  readonly gesture: ReadonlySignal<Gesture | undefined>;
  /** Ends the current gesture, keeping its edits, and starts one in `mode`. */
  enter<Input>(mode: Mode<Input>, input: Input): void;
  finish(): void;
  /** Takes back the gesture's edits, and its change to the selection. */
  cancel(): void;
  send(phase: PointerPhase, pointer: Pointer): void;
  /** Panning runs beside the current mode, which gets no pointer events meanwhile. */
  setPanning(panning: boolean): void;
}

/** A gradient of the selected element, or one frame of its `<animate>`, that the canvas shows and edits. */
export interface Detail {
  readonly element: SvgElement;
  readonly frame?: number;
}

export interface Editor extends ModeMachine {
  /** The same object for the editor's whole life. */
  readonly document: SvgDocument;
  readonly history: History;
  /** Rises with every change to the document. */
  readonly revision: ReadonlySignal<number>;
  readonly canUndo: ReadonlySignal<boolean>;
  readonly canRedo: ReadonlySignal<boolean>;
  /** One undo step, or part of the current gesture's. Edits in a row with one `mergeKey` share a step. */
  edit(edit: Edit, mergeKey?: string): Diff;
  /**
   * Makes the document read as `source`, keeping the elements that are in both. It forgets the history and
   * fits the view, unless `keepHistory` makes it an undo step.
   * @throws {SvgError} if the text is malformed. The document is then untouched.
   */
  load(source: string | SvgDocument, options?: { keepHistory?: boolean; mergeKey?: string }): void;
  text(): string;
  undo(): void;
  redo(): void;

  readonly selection: ReadonlySignal<ReadonlySet<SvgElement>>;
  select(elements: Iterable<SvgElement>): void;
  /** Set it to work inside one element, in its coordinates. Only claimed elements are then shown. */
  readonly scope: Signal<SvgElement | undefined>;
  /** Where new elements go: the scope, or else the root. */
  container(): SvgElement;

  readonly view: View;
  /** Brings elements into view, or else everything. With no canvas yet, it waits for one. */
  fit(elements?: Iterable<SvgElement>): void;
  shapeOf(element: SvgElement): Shape | undefined;
  /** In document coordinates. */
  boundsOf(element: SvgElement): Box | undefined;
  /** From the element's own coordinates to the document's. */
  matrixOf(element: SvgElement): Matrix;
  /** The nearest point of the grid. */
  snap(point: Point): Point;

  readonly settings: ReadonlySignal<Settings>;
  configure(settings: Partial<Settings>): void;
  allows(interaction: Interaction): boolean;
  /** In order of precedence, the built-in ones included. */
  readonly extensions: readonly Extension[];
  readonly commands: readonly Command[];
  /** The context that a key or a button gives to a command. */
  context(): ActionContext;
  /** Runs a command by its id, and tells whether one was on offer. */
  run(id: string): boolean;
  /** The open context menu. */
  readonly menu: Signal<ActionContext | undefined>;
  /** The pointer's last place over the canvas, in screen coordinates. */
  readonly pointerAt: Signal<Point | undefined>;
  /** A line that the canvas shows for a few seconds. */
  readonly notice: Signal<string | undefined>;
  /** Runs `action`. If it throws or rejects, the gesture is cancelled and the user is told. */
  attempt(action: () => unknown): void;

  readonly withheld: ReadonlySignal<readonly Withheld[]>;
  /** Whether the document's animations run. */
  readonly playing: Signal<boolean>;
  readonly detail: Signal<Detail | undefined>;
  /** Set while a canvas draws this editor. */
  readonly surface: Signal<Surface | undefined>;
  dispose(): void;
}
