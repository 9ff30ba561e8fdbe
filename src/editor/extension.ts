import type { ComponentChildren, ComponentType } from 'preact';
import type { Diff } from '../../graph/svg/diff.ts';
import type { SvgDocument } from '../../graph/svg/document.ts';
import type { IdRenamer } from '../../graph/svg/edits/references.ts';
import type { Box, Point } from '../../graph/svg/geometry.ts';
import type { Matrix } from '../../graph/svg/matrix.ts';
import type { Transaction } from '../../graph/svg/transaction.ts';
import type { AttributeValues, SvgElement } from '../../graph/svg/tree.ts';
import type { Editor } from './editor.ts';

/** What is under a point. */
export interface Hit {
  readonly element: SvgElement;
  /** Plain data that names a part of the element, such as a port or a knob. */
  readonly part?: { readonly kind: string; readonly [detail: string]: unknown };
}

export interface Pointer {
  /** In document coordinates. */
  readonly point: Point;
  /** In CSS pixels from the canvas's top left corner. */
  readonly screen: Point;
  readonly id: number;
  readonly type: 'mouse' | 'pen' | 'touch';
  readonly shift: boolean;
  readonly alt: boolean;
  /** Ctrl or Command. */
  readonly mod: boolean;
  /** Whether the pointer has strayed from where it last went down by more than a click does. */
  readonly dragged: boolean;
  /** Found when first read, so a drag that does not ask pays nothing. */
  readonly hit: Hit | undefined;
}

/**
 * One use of a mode, such as a drag. All its edits are one undo step. End it with `editor.finish()` or
 * `editor.cancel()`.
 */
export interface Gesture {
  pointerDown?(pointer: Pointer): void;
  pointerMove?(pointer: Pointer): void;
  /** Without this, releasing the pointer finishes the gesture. */
  pointerUp?(pointer: Pointer): void;
  doubleClick?(pointer: Pointer): void;
  /** Runs last, however the gesture ended. Clear your own signals here, and make no edits. */
  exit?(): void;
  /** Goes on through a pinch or a long press, which cancel a plain drag. */
  readonly spansClicks?: boolean;
  /** Pans the view while a drag rests at the canvas's edge. */
  readonly scrollsAtEdge?: boolean;
  /** Take the place of the editor's menu and shortcuts, and are shown as buttons. */
  readonly commands?: readonly Command[];
  /** A line that tells the user what to do next. */
  readonly hint?: string;
  /** SVG to draw over everything, in screen coordinates. It is redrawn when a signal that it reads changes. */
  overlay?(): ComponentChildren;
}

/** A state of the editor's machine. List it in an extension, and start it with `editor.enter`. */
export interface Mode<Input = never> {
  readonly name: string;
  /** A CSS cursor. */
  readonly cursor?: string;
  enter(editor: Editor, input: Input): Gesture;
}

/** A handle on a selected element. */
export interface Anchor {
  /** Its accessible name. */
  readonly label: string;
  /** In the element's own coordinates, as are `stem` and the point given to `moveTo`. */
  readonly point: Point;
  /** Makes this a control point, with a guide line from here. */
  readonly stem?: Point;
  /** Called for each step of a drag, on the anchor as it was when the drag began. */
  moveTo(point: Point, transaction: Transaction): void;
  /** Heads the menu that opens on this anchor. */
  actions?(): readonly MenuItem[];
}

/** How the editor treats a kind of element. What a shape leaves out cannot be done to it. */
export interface Shape {
  matches(element: SvgElement): boolean;
  /**
   * The extension draws the element, its children and its highlight, in a layer. It is picked singly at
   * any depth of groups, and has no paint. It needs `bounds` to be found by a box, "select all" and "fit".
   */
  readonly claimed?: boolean;
  /** In document coordinates. Without this, the element is measured. */
  bounds?(element: SvgElement, editor: Editor): Box | undefined;
  /** Whether a crossing selection box that overlaps the bounds really touches the element. */
  touches?(element: SvgElement, box: Box, editor: Editor): boolean;
  /** Called as a move begins. The result gets the whole offset so far, in the parent's coordinates. */
  move?(element: SvgElement, editor: Editor): (offset: Point) => AttributeValues;
  /** Called as scaling begins. The result gets the whole transform so far, in the parent's coordinates. */
  scale?(element: SvgElement, editor: Editor): (matrix: Matrix) => AttributeValues;
  anchors?(element: SvgElement, editor: Editor): readonly Anchor[];
  /** Runs after each pointer move that drags the element or one of its handles. */
  onPointerMove?(element: SvgElement, pointer: Pointer, editor: Editor): void;
  /** Runs just before the user deletes or cuts the element, or a group that holds it. */
  onRemove?(element: SvgElement, transaction: Transaction, editor: Editor): void;
}

export interface ActionContext {
  readonly editor: Editor;
  /** Where the menu was opened. For a key: the pointer, or else the middle of the view. */
  readonly point: Point;
  readonly hit: Hit | undefined;
}

export interface MenuItem {
  readonly label: string;
  /** A line divides neighbours whose sections differ. */
  readonly section?: string;
  /** Such as `Mod+Shift+Z`, `Delete` or `?`. `Mod` is Ctrl or Command. The menu shows the first. */
  readonly keys?: readonly string[];
  /** Whether the item is on offer. */
  when?(context: ActionContext): boolean;
  checked?(context: ActionContext): boolean;
  run?(context: ActionContext): unknown;
  /** Makes this a submenu, which is left out while it is empty. */
  readonly items?: readonly MenuItem[] | ((context: ActionContext) => readonly MenuItem[]);
}

/** An action with a name and shortcuts. It can stand in a menu as it is. */
export interface Command extends MenuItem {
  readonly id: string;
  /** Stays on offer in the middle of a gesture, as zooming does. */
  readonly duringGesture?: boolean;
  run(context: ActionContext): unknown;
}

/** A property that the panel offers to animate. */
export interface AnimationType {
  readonly label: string;
  readonly attribute: string;
  /** How a frame is edited: with a colour picker, in a number field, or by the path's anchors. */
  readonly input: 'color' | 'number' | 'path';
  when(element: SvgElement, editor: Editor): boolean;
}

/** A plain value that adds to one editor. Earlier extensions come first, and all come before the built-ins. */
export interface Extension {
  readonly shapes?: readonly Shape[];
  readonly modes?: readonly Mode[];
  /** Entries of the menu's "Add" submenu. */
  readonly addItems?: readonly MenuItem[];
  /** Entries of the menu itself. */
  readonly actions?: readonly MenuItem[];
  /** For a key or an id, the first command whose `when` holds is run. */
  readonly commands?: readonly Command[];
  readonly animations?: readonly AnimationType[];
  /**
   * Drawn over the document and under the selection, in a box as large as the canvas. The box has
   * `pointer-events: none`, so turn them on for what should be a hit test's `target`.
   */
  readonly layers?: readonly ComponentType<{ editor: Editor }>[];
  /** Attributes that hold a bare id, such as `data-from`. A paste points them at the fresh ids. A function renames those in any other form. */
  readonly idAttributes?: readonly (string | IdRenamer)[];

  /** Handles on the selected element, beside those of its shape. */
  anchors?(element: SvgElement, editor: Editor): readonly Anchor[];
  /** Runs once, when the editor is made. What it returns runs when the editor is disposed. */
  setup?(editor: Editor): (() => void) | undefined;
  /** Keeps a rule true after each edit, in the same undo step. It does not run for `load`, undo or redo. */
  followUp?(diff: Diff, transaction: Transaction, editor: Editor): void;
  /** `target` is the topmost DOM element at the point. */
  hitTest?(point: Point, target: Element | undefined, editor: Editor): Hit | undefined;
  /** Return true to keep the press from the editor, as after entering a mode of your own. */
  onPointerDown?(pointer: Pointer, editor: Editor): boolean;
  onDoubleClick?(pointer: Pointer, editor: Editor): boolean;
  /** The pointer moved while the mode was `none`, or it left the canvas. */
  onHover?(pointer: Pointer | undefined, editor: Editor): void;
  /** A drag of `elements` is ending. Edits made here join its undo step. */
  onMoveEnd?(elements: readonly SvgElement[], pointer: Pointer, editor: Editor): void;
  /** A key that no command took was pressed outside a gesture. Return true if you took it. */
  onKeyDown?(event: KeyboardEvent, editor: Editor): boolean;
  /** Chooses the elements that a copy, cut or duplicate takes. */
  chooseCopied?(elements: readonly SvgElement[], editor: Editor): readonly SvgElement[];
  /** Edits the document that is about to go to the clipboard. A duplicate skips this and `beforePaste`. */
  afterCopy?(copy: SvgDocument, editor: Editor): void;
  /** Rewrites pasted text before it is parsed. */
  beforePaste?(text: string, editor: Editor): string | Promise<string>;
  /** The elements are in the document, with fresh ids. Edits made here join the paste's undo step. */
  afterPaste?(elements: readonly SvgElement[], editor: Editor): void;
  /** Keeps a picture that the user adds, and gives its `href`. Without this it becomes a `data:` URL. */
  storePicture?(file: File, editor: Editor): Promise<string>;
  /** A trusted URL to draw in place of an `href`. Signals read here redraw the element when they change. */
  resolveHref?(href: string, editor: Editor): string | undefined;
}
