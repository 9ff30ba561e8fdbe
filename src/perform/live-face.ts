import type { Engine } from '../../audio/engine.ts';
import { hasTravel } from '../../graph/artwork/panel.ts';
import { shareOfValue, valueAtShare } from '../../graph/artwork/pose.ts';
import { isNumberParam, isToggleParam, type ParamValue } from '../../graph/node-spec.ts';
import { containsPoint } from '../../graph/svg/geometry.ts';
import { formatTransform } from '../../graph/svg/matrix.ts';
import { clamp } from '../../graph/values/taper.ts';
import { drawFace } from '../face/draw-face.ts';
import { displayName, type FaceRow, type Node } from '../face/measure.ts';
import type { PlacedNode } from '../face/placement.ts';
import { isActivation, sliderState, take, toggled, turnedBy, valueAfterKey } from './controls/param-keys.ts';
import { onPress, type PointerDrag, pointIn, setAttributes, svgElement, toDom } from './dom.ts';
import type { Instrument } from './instrument.ts';
import { LivePanel } from './live-panel.ts';

/** A node's face, whose knobs turn and whose panel plays. It cannot be moved or cabled. */
export class LiveFace {
  readonly dom: SVGElement;
  readonly #picture = svgElement('g', { 'aria-hidden': 'true' });
  readonly #panel: LivePanel | undefined;
  readonly #targets = new Map<FaceRow, SVGElement>();
  readonly #instrument: Instrument;
  readonly #rows: readonly FaceRow[];
  #node: Node;

  constructor(instrument: Instrument, { node, face, matrix }: PlacedNode, signal: AbortSignal) {
    this.#instrument = instrument;
    this.#node = node;
    this.#rows = face.rows.filter(({ param }) => hasTravel(param));
    this.#panel = face.panel && node.type?.panel && new LivePanel(instrument, node, face.panel);
    const group = {
      transform: formatTransform(matrix),
      role: 'group',
      'aria-label': node.label,
      tabindex: 0,
    };
    this.dom = svgElement('g', { class: 'ink-face', ...group }, this.#picture, this.#panel?.dom ?? '');
    // A subpatch's contents are in the picture underneath, and show through a hole.
    if (face.panel && !this.#panel) {
      const { x, y, width, height } = face.panel;
      const hole = `M-20 -20h${face.width + 40}v${face.height + 40}H-20zM${x} ${y}h${width}v${height}h${-width}z`;
      this.#picture.style.clipPath = `path(evenodd, "${hole}") view-box`;
    }
    // A patch has hundreds of knobs, so a face lists its own only once the pointer or the focus comes to it.
    for (const type of ['pointerenter', 'focusin']) this.dom.addEventListener(type, () => this.#addTargets());
    onPress(this.dom, (event) => this.#pressRow(event) ?? this.#panel?.press(event), signal);
    this.#draw();
  }

  update(): void {
    const node = this.#instrument.patch.node(this.#node.id);
    if (!node || node === this.#node) return;
    this.#node = node;
    this.#draw();
    this.#panel?.update();
  }

  watch(engine: Engine | undefined): (() => void) | undefined {
    return this.#panel?.watch(engine);
  }

  #valueOf({ name, param }: FaceRow): ParamValue {
    return this.#node.params[name] ?? param.default;
  }

  #set({ name }: FaceRow, value: ParamValue): void {
    this.#instrument.set({ node: this.#node.id, port: name }, value);
  }

  #draw(): void {
    this.#picture.replaceChildren(toDom(drawFace(this.#node, this.#instrument.files, false)));
    for (const [row, target] of this.#targets) {
      const value = this.#valueOf(row);
      setAttributes(
        target,
        isToggleParam(row.param)
          ? { role: 'switch', 'aria-checked': String(value) }
          : sliderState(row.param, value),
      );
    }
  }

  #addTargets(): void {
    if (this.dom.lastElementChild?.matches('.ink-targets')) return;
    this.#panel?.addTargets();
    for (const row of this.#rows) {
      const target = svgElement('rect', {
        ...row.box,
        rx: 5,
        tabindex: 0,
        'aria-label': displayName(row.name),
      });
      target.addEventListener('keydown', (event) => {
        const flips = isActivation(event) && !isNumberParam(row.param);
        const value = flips
          ? toggled(row.param, this.#valueOf(row))
          : valueAfterKey(row.param, this.#valueOf(row), event);
        if (value === undefined) return;
        take(event);
        this.#set(row, value);
      });
      this.#targets.set(row, target);
    }
    this.dom.append(svgElement('g', { class: 'ink-targets' }, ...this.#targets.values()));
    this.#draw();
  }

  #pressRow(start: PointerEvent): PointerDrag | undefined {
    const row = this.#rows.find(({ box }) => containsPoint(box, pointIn(this.dom, start)));
    if (!row) return undefined;
    const { param } = row;
    if (!isNumberParam(param)) {
      this.#set(row, toggled(param, this.#valueOf(row)));
      return {};
    }
    let [share, last] = [shareOfValue(param, this.#valueOf(row)), start];
    return {
      move: (event) => {
        const turned = turnedBy(event.clientX - last.clientX, event.clientY - last.clientY, event.shiftKey);
        [share, last] = [clamp(share + turned, 0, 1), event];
        if (turned !== 0) this.#set(row, valueAtShare(param, share));
      },
    };
  }
}
