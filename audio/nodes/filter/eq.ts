import { figure } from '../../../drawing/figure.ts';
import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { decibels, hertz } from '../common-params.ts';
import { waveLine, well } from '../display/plot.ts';
import { wholePanel } from '../parts/drawing.ts';
import { integratorGain, stateVariable } from '../parts/filters.ts';
import { gainOf } from '../parts/notes.ts';

const RANGE_DB = 18;
const DRAWN_POINTS = 61;

type Band = 'low' | 'mid' | 'high';
type Settings = Readonly<Record<Band | `${Band}-freq` | 'q', number>>;

/** The gain in decibels of the analogue filters that the recipe follows. */
function responseAt(frequency: number, settings: Settings): number {
  const squared = (band: Band): number => (frequency / settings[`${band}-freq`]) ** 2;
  const shelf = (gain: number, x: number): number => {
    const a = 10 ** (gain / 40);
    return (a ** 2 * (a ** 2 + x ** 2)) / (1 + (a * x) ** 2);
  };
  const [x, boost] = [squared('mid'), 10 ** (settings.mid / 20)];
  const bell = ((1 - x) ** 2 + (x * boost) / settings.q ** 2) / ((1 - x) ** 2 + x / boost / settings.q ** 2);
  return (
    10 * Math.log10(shelf(settings.low, squared('low')) * bell * shelf(settings.high, 1 / squared('high')))
  );
}

export const eq = defineNode({
  type: 'eq',
  title: 'EQ',
  family: 'filter',
  help: 'An equalizer, or tone control: shelves for the bass and the treble, and a bell between them.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    low: decibels(0, -RANGE_DB, RANGE_DB),
    mid: decibels(0, -RANGE_DB, RANGE_DB),
    high: decibels(0, -RANGE_DB, RANGE_DB),
    'low-freq': hertz(200, 30, 1000),
    'mid-freq': hertz(1000, 100, 10_000),
    'high-freq': hertz(4000, 1000, 16_000),
    q: { default: 0.8, min: 0.2, max: 10, taper: 'log', help: 'How narrow the bell is.' },
  },
  panel: {
    height: 52,
    draw(view) {
      const curve = Array.from(
        { length: DRAWN_POINTS },
        (_, point) => responseAt(20 * 1000 ** (point / (DRAWN_POINTS - 1)), view.params) / (RANGE_DB + 2),
      );
      return [
        well(wholePanel(view)),
        figure('path', { class: 'ink-rule', d: `M0 ${view.height / 2}h${view.width}` }),
        waveLine(wholePanel(view), curve),
      ];
    },
  },
  modular(inputs, dsp) {
    // A shelf has half its gain at its frequency, and a cut exactly undoes a boost.
    function shelf(sound: Value, side: 'low' | 'high'): Value {
      const half = gainOf(inputs[side].mul(0.5));
      const tuning = integratorGain(inputs[`${side}-freq`], dsp);
      const bands = stateVariable(
        dsp,
        sound,
        side === 'low' ? tuning.div(half.sqrt()) : tuning.mul(half.sqrt()),
        Math.SQRT2,
      );
      return sound
        .add(bands.band.mul(half.sub(1).mul(Math.SQRT2)))
        .add(bands[side].mul(half.mul(half).sub(1)));
    }

    function bell(sound: Value): Value {
      const gain = gainOf(inputs.mid);
      const damping = dsp.value(1).div(inputs.q.max(0.05).mul(gain.sqrt()));
      return sound.add(
        stateVariable(dsp, sound, integratorGain(inputs['mid-freq'], dsp), damping).band.mul(
          damping.mul(gain.sub(1)),
        ),
      );
    }

    return { out: shelf(bell(shelf(inputs.in, 'low')), 'high') };
  },
});
