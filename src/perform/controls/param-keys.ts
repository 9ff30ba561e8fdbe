// What a control for a parameter says to a screen reader, and how keys and drags change it.
import { shareOfValue, valueAtShare } from '../../../graph/artwork/pose.ts';
import { isChoiceParam, isNumberParam, type Param, type ParamValue } from '../../../graph/node-spec.ts';
import type { AttributeValues } from '../../../graph/svg/tree.ts';
import { formatValue } from '../../../graph/values/format-value.ts';
import { nudged } from '../../../graph/values/taper.ts';

/** How far each key turns a knob, as a share of its travel. */
export const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowUp: 0.01,
  ArrowRight: 0.01,
  ArrowDown: -0.01,
  ArrowLeft: -0.01,
  PageUp: 0.1,
  PageDown: -0.1,
  End: 1,
  Home: -1,
};

const PIXELS_FOR_FULL_TRAVEL = 220;
const FINE = 0.1;

export const isActivation = (event: KeyboardEvent): boolean =>
  (event.key === 'Enter' || event.key === ' ') && !event.ctrlKey && !event.metaKey;

export function take(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

/** The share by which a drag of so many pixels turns a knob: up or right turns it up. */
export const turnedBy = (right: number, down: number, isFine: boolean): number =>
  ((right - down) / PIXELS_FOR_FULL_TRAVEL) * (isFine ? FINE : 1);

export function sliderState(param: Param, value: ParamValue): AttributeValues {
  const [min, max, now] = isNumberParam(param)
    ? [param.min, param.max, Number(value)]
    : [0, 1, shareOfValue(param, value)];
  return {
    role: 'slider',
    'aria-valuemin': Math.min(min, now),
    'aria-valuemax': Math.max(max, now),
    'aria-valuenow': now,
    'aria-valuetext': formatValue(value, param),
  };
}

/** The value after a key, if the key is one that sliders take. */
export function valueAfterKey(param: Param, value: ParamValue, event: KeyboardEvent): ParamValue | undefined {
  const step = KEY_STEPS[event.key];
  if (step === undefined)
    return event.key === 'Delete' || event.key === 'Backspace' ? param.default : undefined;
  if (isNumberParam(param)) return nudged(param, Number(value), event.shiftKey ? step * FINE : step);
  const stride = isChoiceParam(param) && Math.abs(step) < 1 ? 1 / (param.options.length - 1) : 1;
  return valueAtShare(param, shareOfValue(param, value) + Math.sign(step) * stride);
}

/** The other end of a knob or a switch, or the next of a list of options. */
export function toggled(param: Param, value: ParamValue): ParamValue {
  if (!isChoiceParam(param)) return valueAtShare(param, shareOfValue(param, value) < 0.5 ? 1 : 0);
  return param.options[param.options.indexOf(String(value)) + 1] ?? valueAtShare(param, 0);
}
