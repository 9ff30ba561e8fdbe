// Gives a panel's controls their pointers, keys, roles and names.
import { type DrawnControl, isButton, titleOf } from '../../../graph/artwork/panel.ts';
import { controlShare, controlValue, valueAtShare } from '../../../graph/artwork/pose.ts';
import { minus } from '../../../graph/svg/geometry.ts';
import type { AttributeValues } from '../../../graph/svg/tree.ts';
import { noteName } from '../../../graph/values/format-value.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { displayName } from '../../face/measure.ts';
import { onPress, type PointerDrag, pointIn, setAttributes } from '../dom.ts';
import type { Instrument } from '../instrument.ts';
import type { PosedShape } from '../posing/posed-shape.ts';
import type { Poser } from '../posing/poser.ts';
import { isActivation, sliderState, take, toggled, turnedBy, valueAfterKey } from './param-keys.ts';

export const CONTROL_MARK = 'data-ink-control';

const [NOTE_OFF, NOTE_ON, VELOCITY, A4] = [0x80, 0x90, 100, 69];

export class DrawnControls {
  readonly #instrument: Instrument;
  readonly #poser: Poser;
  readonly #shapes: Map<Element, PosedShape>;
  readonly #root: ShadowRoot;

  /** `stage` holds the poser's shapes, in `root`. */
  constructor(instrument: Instrument, poser: Poser, root: ShadowRoot, stage: Element, signal: AbortSignal) {
    this.#instrument = instrument;
    this.#poser = poser;
    this.#root = root;
    this.#shapes = new Map(
      poser.shapes.flatMap((posed) => (posed.shape.controls[0] ? [[posed.dom, posed]] : [])),
    );
    for (const posed of this.#shapes.values()) this.#listenToKeys(posed, signal);
    onPress(stage, (event) => this.#press(event), signal);
    const reset = (event: Event): void => {
      const { clientX, clientY } = event as MouseEvent;
      for (const control of this.#shapeAt(root.elementFromPoint(clientX, clientY))?.shape.controls ?? []) {
        if (control.param && !isButton(control.motion)) instrument.set(control, control.param.default);
        event.stopPropagation();
      }
    };
    stage.addEventListener('dblclick', reset, { signal });
    this.describe();
  }

  /** Call it when a parameter has changed. */
  describe(): void {
    for (const { dom, shape } of this.#shapes.values()) {
      const [control] = shape.controls as [DrawnControl];
      const name = titleOf(shape.element) ?? this.#nameOf(control);
      setAttributes(dom, {
        [CONTROL_MARK]: control.motion,
        tabindex: 0,
        'aria-label': name,
        ...this.#stateOf(control),
      });
    }
  }

  #nameOf({ node, port, param, note }: DrawnControl): string {
    if (note !== undefined) return noteName(note - A4);
    return param ? displayName(port) : (this.#instrument.patch.node(node)?.label ?? node);
  }

  #stateOf(control: DrawnControl): AttributeValues {
    const { patch } = this.#instrument;
    const { param, motion } = control;
    if (!param || motion === 'press') return { role: 'button' };
    if (motion === 'toggle')
      return { role: 'switch', 'aria-checked': String(controlShare(patch, control) >= 0.5) };
    return {
      ...sliderState(param, controlValue(patch, control)),
      'aria-orientation': motion === 'y' ? 'vertical' : undefined,
    };
  }

  #shapeAt(target: EventTarget | null): PosedShape | undefined {
    const dom = target instanceof Element && target.closest(`[${CONTROL_MARK}]`);
    return dom ? this.#shapes.get(dom) : undefined;
  }

  /** Puts a hand on a shape's controls, or takes it off. */
  #hold({ shape }: PosedShape, isDown: boolean): void {
    const { patch, set, send, wake, release } = this.#instrument;
    const { held } = this.#poser;
    for (const control of shape.controls) {
      const { node, param, motion, note } = control;
      const hands = (held.get(control) ?? 0) + (isDown ? 1 : -1);
      held.set(control, hands);
      if (hands !== Number(isDown)) continue;
      if (isDown && motion === 'press') wake();
      if (param && motion === 'press') set(control, valueAtShare(param, hands));
      if (param && motion === 'toggle') {
        if (isDown) set(control, toggled(param, controlValue(patch, control)));
      } else if (note !== undefined)
        send(node, { type: 'midi', data: [isDown ? NOTE_ON : NOTE_OFF, note, VELOCITY] });
      // A button or an XY pad opens its gate under a finger, whichever of its parameters the shape sets.
      else if (patch.node(node)?.spec.outputs.gate) send(node, { type: 'set', name: 'touch', value: hands });
    }
    if (!isDown) release();
    this.#poser.update();
  }

  #isIntercepted({ shape }: PosedShape): boolean {
    return shape.controls.some((control) => control.param && this.#instrument.intercept?.(control));
  }

  #press(event: PointerEvent): PointerDrag | undefined {
    const pressed = this.#shapeAt(event.target);
    if (!pressed) return undefined;
    pressed.dom.focus({ preventScroll: true, focusVisible: false });
    if (this.#isIntercepted(pressed)) return {};
    this.#hold(pressed, true);
    if (pressed.shape.controls.every(({ param }) => !param)) return this.#glideFrom(pressed);
    const drags = pressed.shape.controls.map((control) => this.#drag(pressed, control, event));
    return {
      move(next) {
        for (const drag of drags) drag(next);
      },
      end: () => this.#hold(pressed, false),
    };
  }

  /** A finger that slides off a key or a pad plays the next one that it meets. */
  #glideFrom(first: PosedShape): PointerDrag {
    let current = first;
    return {
      move: ({ clientX, clientY }) => {
        const under = this.#shapeAt(this.#root.elementFromPoint(clientX, clientY));
        if (!under || under === current || under.shape.controls.some(({ param }) => param)) return;
        this.#hold(current, false);
        current = under;
        this.#hold(current, true);
      },
      end: () => this.#hold(current, false),
    };
  }

  /** A fader stays under the finger. A dial turns as the knobs on a face do. */
  #drag({ dom }: PosedShape, control: DrawnControl, start: PointerEvent): (event: PointerEvent) => void {
    const { param, motion, travel } = control;
    const length = minus(travel[1], travel[0]);
    let [share, last] = [controlShare(this.#instrument.patch, control), start];
    return (event) => {
      if (!param || isButton(motion)) return;
      if (motion === 'turn') {
        share = clamp(
          share + turnedBy(event.clientX - last.clientX, event.clientY - last.clientY, event.shiftKey),
          0,
          1,
        );
      } else {
        const moved = minus(pointIn(dom.parentElement, event), pointIn(dom.parentElement, last));
        share +=
          ((moved.x * length.x + moved.y * length.y) / (length.x ** 2 + length.y ** 2) || 0) *
          (event.shiftKey ? 0.1 : 1);
      }
      if (event.clientX !== last.clientX || event.clientY !== last.clientY)
        this.#instrument.set(control, valueAtShare(param, share));
      last = event;
    };
  }

  #listenToKeys(posed: PosedShape, signal: AbortSignal): void {
    const { dom, shape } = posed;
    const { patch, set } = this.#instrument;
    const sliders = shape.controls.filter(({ motion }) => !isButton(motion));
    let isDown = false;
    const hold = (down: boolean): void => {
      if (down !== isDown) this.#hold(posed, down);
      isDown = down;
    };
    const onKeyDown = (event: KeyboardEvent): void => {
      if (isActivation(event)) {
        take(event);
        if (!this.#isIntercepted(posed)) hold(true);
        return;
      }
      // Of an XY pad's two controls, each takes the arrows of its own direction.
      const axis = /Left|Right/.test(event.key) ? 'x' : 'y';
      const control = sliders.find(({ motion }) => motion === axis) ?? sliders[0];
      const value = control?.param && valueAfterKey(control.param, controlValue(patch, control), event);
      if (!control || value === undefined) return;
      take(event);
      set(control, value);
    };
    // A screen reader sends a click with no press before it.
    const onClick = ({ detail }: MouseEvent): void => {
      for (const down of detail === 0 && !isDown ? [true, false] : []) hold(down);
    };
    dom.addEventListener('keydown', onKeyDown, { signal });
    dom.addEventListener('keyup', (event) => isActivation(event) && hold(false), { signal });
    dom.addEventListener('blur', () => hold(false), { signal });
    dom.addEventListener('click', onClick, { signal });
    signal.addEventListener('abort', () => hold(false));
  }
}
