// A node type's own panel (keys, steps, a scope), drawn and played with no view library.
import type { Engine } from '../../audio/engine.ts';
import type { Display, PanelActions, PanelControl, PanelView } from '../../audio/panel.ts';
import { type Box, centerOf, containsPoint, type Point } from '../../graph/svg/geometry.ts';
import { panelView, tintOf } from '../face/draw-face.ts';
import type { Node } from '../face/measure.ts';
import { ARROWS, neighbour } from '../face/neighbour.ts';
import { isActivation, take } from './controls/param-keys.ts';
import { type PointerDrag, pointIn, setAttributes, svgElement, toDom } from './dom.ts';
import type { Instrument } from './instrument.ts';

export class LivePanel {
  readonly dom: SVGElement;
  readonly #still = svgElement('g', { 'aria-hidden': 'true' });
  readonly #moving = svgElement('g', { 'aria-hidden': 'true' });
  readonly #targets = svgElement('g', { class: 'ink-targets' });
  readonly #instrument: Instrument;
  readonly #box: Box;
  readonly #actions: PanelActions;
  #node: Node;
  #display: Display | undefined;
  #hasTargets = false;

  constructor(instrument: Instrument, node: Node, box: Box) {
    this.#instrument = instrument;
    this.#node = node;
    this.#box = box;
    this.#actions = {
      set(values) {
        for (const [port, value] of Object.entries(values)) {
          const param = { node: node.id, port };
          if (value !== undefined && !instrument.intercept?.(param)) instrument.set(param, value);
        }
      },
      edit: (change) => instrument.edit((transaction) => change(transaction, instrument.patch, this.#node)),
      send(message) {
        instrument.wake();
        instrument.send(node.id, message);
      },
    };
    const place = { transform: `translate(${box.x} ${box.y})`, color: tintOf(node) };
    this.dom = svgElement('g', place, this.#still, this.#moving, this.#targets);
    this.#draw();
  }

  /** Draws it again, if its node has changed. */
  update(): void {
    const node = this.#instrument.patch.node(this.#node.id);
    if (!node || node === this.#node) return;
    this.#node = node;
    this.#draw();
  }

  /** Gives its controls names and the keyboard. */
  addTargets(): void {
    this.#hasTargets = true;
    this.#drawTargets();
  }

  /** Returns what to call on each frame, if there is anything that moves. */
  watch(engine: Engine | undefined): (() => void) | undefined {
    this.#moving.replaceChildren();
    this.#display = undefined;
    if (!engine || !this.#node.type?.panel?.animate) return undefined;
    const reader = engine.watch(this.#node.id);
    return () => {
      const display = reader.read();
      this.#display = display;
      const figures = display && this.#node.type?.panel?.animate?.({ ...this.#view(), display });
      this.#moving.replaceChildren(...(figures ?? []).map(toDom));
    };
  }

  press(event: PointerEvent): PointerDrag | undefined {
    const controlAt = (point: Point): PanelControl | undefined =>
      this.#controls().findLast(({ box }) => containsPoint(box, point));
    const start = pointIn(this.dom, event);
    const pressed = controlAt(start);
    if (!pressed) return undefined;
    let control = pressed;
    control.press?.(this.#actions, start);
    return {
      move: (next) => {
        const point = pointIn(this.dom, next);
        const under = control.glides ? controlAt(point) : undefined;
        if (!under?.glides || under.label === control.label) return control.drag?.(this.#actions, point);
        control.release?.(this.#actions);
        control = under;
        control.press?.(this.#actions, point);
      },
      end: () => {
        control.release?.(this.#actions);
        this.#instrument.release();
      },
    };
  }

  #view(): PanelView {
    return panelView(this.#node, this.#box, this.#instrument.files);
  }

  #controls(): PanelControl[] {
    return this.#node.type?.panel?.controls?.({ ...this.#view(), display: this.#display }) ?? [];
  }

  #draw(): void {
    this.#still.replaceChildren(...(this.#node.type?.panel?.draw(this.#view()) ?? []).map(toDom));
    if (this.#hasTargets) this.#drawTargets();
  }

  /** Targets are kept from one drawing to the next, so that the focus stays. The panel is one tab stop. */
  #drawTargets(): void {
    const [controls, { children }] = [this.#controls(), this.#targets];
    while (children.length > controls.length) this.#targets.lastChild?.remove();
    controls.forEach(({ label, state, box }, index) => {
      setAttributes(children[index] ?? this.#targets.appendChild(this.#target(index)), {
        ...box,
        'aria-label': typeof state === 'string' ? `${label}: ${state}` : label,
        'aria-pressed': typeof state === 'boolean' ? String(state) : undefined,
      });
    });
  }

  #target(index: number): SVGElement {
    const target = svgElement('rect', { role: 'button', tabindex: index === 0 ? 0 : -1 });
    let held: PanelControl | undefined;
    const letGo = (): void => {
      held?.release?.(this.#actions);
      held = undefined;
    };
    target.addEventListener('keydown', (event) => {
      const controls = this.#controls();
      const [control, arrow] = [controls[index], ARROWS[event.key]];
      if (!control) return;
      if (arrow) {
        const next = this.#targets.children[neighbour(controls, control, arrow)];
        if (next instanceof SVGElement) next.focus({ preventScroll: true });
      } else if (isActivation(event)) {
        if (!held) control.press?.(this.#actions, centerOf(control.box));
        held ??= control;
      } else if (/^[-+=]$/.test(event.key)) control.step?.(this.#actions, event.key === '-' ? -1 : 1);
      else return;
      take(event);
    });
    target.addEventListener('keyup', (event) => isActivation(event) && letGo());
    target.addEventListener('blur', letGo);
    return target;
  }
}
