import type { Engine, Reader } from '../../../audio/engine.ts';
import type { Display } from '../../../audio/panel.ts';
import { type DrawnControl, readPanelShape } from '../../../graph/artwork/panel.ts';
import { controlShare } from '../../../graph/artwork/pose.ts';
import type { Patch } from '../../../graph/patch.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { eachFrame } from '../dom.ts';
import { PosedShape, type Shares } from './posed-shape.ts';
import { FollowedSignals } from './signals.ts';

/** Keeps the shapes of a panel where their values and signals put them. */
export class Poser {
  shapes: readonly PosedShape[] = [];
  /** The keys and pads that are down, each with the number of fingers on it. */
  readonly held = new Map<DrawnControl, number>();
  /** The document that holds the shapes. */
  readonly svg: SvgDocument;
  readonly #patch: Patch;
  #engine: Engine | undefined;
  #following: AbortController | undefined;
  #signals: FollowedSignals | undefined;
  /** By keyboard node: the notes that sound, whoever plays them. */
  #notes = new Map<string, number[]>();

  readonly #shares: Shares = {
    ofControl: (control) => {
      if (control.param) return controlShare(this.#patch, control);
      return Number(
        Boolean(this.held.get(control) || this.#notes.get(control.node)?.includes(control.note ?? -1)),
      );
    },
    ofFollower: (follower) => this.#signals?.shareOf(follower),
  };

  constructor(patch: Patch, svg = patch.document) {
    this.svg = svg;
    this.#patch = patch;
  }

  /** Reads these elements, in place of any before. Those that `domOf` has no drawing for are left out. */
  take(elements: readonly SvgElement[], domOf: (element: SvgElement) => SVGElement | undefined): void {
    for (const shape of this.shapes) shape.rest();
    this.shapes = elements.flatMap((element) => {
      const dom = domOf(element);
      return dom ? [new PosedShape(this.svg, readPanelShape(this.#patch, element), dom)] : [];
    });
    this.follow(this.#engine);
  }

  /** Call it when a parameter has changed. */
  update(): void {
    for (const shape of this.shapes) shape.update(this.#shares);
  }

  /** Follows an engine's signals on each frame, or with none stops. */
  follow(engine: Engine | undefined): void {
    this.#engine = engine;
    this.#following?.abort();
    this.#signals?.release();
    this.#signals = undefined;
    this.#notes = new Map();
    const followers = this.shapes.flatMap(({ shape }) => shape.followers);
    const keys = this.shapes.flatMap(({ shape }) => shape.controls.filter(({ note }) => note !== undefined));
    if (engine && followers.length + keys.length > 0) {
      const keyboards = new Map<string, Reader<Display>>(keys.map(({ node }) => [node, engine.watch(node)]));
      this.#signals = new FollowedSignals(engine, this.#patch, followers);
      this.#following = new AbortController();
      eachFrame(() => this.#frame(keyboards), this.#following.signal);
    }
    this.update();
  }

  dispose(): void {
    this.#engine = undefined;
    this.take([], () => undefined);
  }

  #frame(keyboards: ReadonlyMap<string, Reader<Display>>): void {
    this.#signals?.read();
    for (const [node, display] of keyboards)
      this.#notes.set(node, Array.from(display.read()?.values.notes ?? []));
    this.update();
  }
}
