import { describe, expect, test } from 'vitest';
import { builtInNodes } from '../../../../audio/nodes/index.ts';
import { decibels, record } from '../../../../audio/testing/index.ts';
import { followCircuit } from '../../../../graph/follow-circuit.ts';
import { Patch } from '../../../../graph/patch.ts';
import { parseSvg } from '../../../../graph/svg/parse.ts';
import { withArtwork } from '../../../graph/artwork/shapes.ts';

const out = ['output', { level: 1 }];
const GAIN = 0.5;

const trip = (artwork, port, params = {}, options = {}) =>
  record(
    withArtwork(artwork, { it: ['outline', { shape: 's', ...params }], out }, [`it.${port} > out * ${GAIN}`]),
    options,
  );

describe('outline', () => {
  test.each([
    '<circle id="s" cx="300" cy="-20" r="45"/>',
    '<g transform="rotate(30) scale(3 1)"><ellipse id="s" rx="10" ry="30"/></g>',
    '<rect id="s" width="50" height="50" rx="99"/>',
    '<path id="s" d="m0 0a20 20 0 1 0 20 20a20 20 0 0 0-20-20z"/>',
    '<defs><circle id="c" r="5"/></defs><use id="s" href="#c" x="9"/>',
  ])('%s is a sine', async (shape) => {
    const take = await trip(shape, 'x');
    expect(take.amplitudeAt(110) / GAIN).toBeCloseTo(1, 3);
    for (const harmonic of [2, 3, 4, 5]) expect(decibels(take.amplitudeAt(110 * harmonic))).toBeLessThan(-85);
  });

  test('spans its longer side, and has up positive', async () => {
    const shape = '<polygon id="s" points="0,0 80,20 0,20"/>';
    const [x, y] = [await trip(shape, 'x', { frequency: 10 }), await trip(shape, 'y', { frequency: 10 })];
    expect([x.peak / GAIN, x.at(0.1) / GAIN, y.at(0.1) / GAIN]).toEqual(
      [1, -1, 0.25].map((v) => expect.closeTo(v, 2)),
    );
  });

  test('goes along a line and back, which is a triangle wave', async () => {
    const take = await trip('<line id="s" x2="70"/>', 'x');
    for (const n of [1, 3, 5])
      expect(take.amplitudeAt(110 * n) / GAIN).toBeCloseTo(8 / (Math.PI * n) ** 2, 3);
  });

  test.each([
    [1237, 44_100],
    [5333, 48_000],
    [9001, 96_000],
  ])('a star at %d Hz has no aliases at %d Hz', async (frequency, sampleRate) => {
    const star = '<polygon id="s" points="50,0 79,90 2,35 98,35 21,90"/>';
    const { amplitudes, binWidth } = (await trip(star, 'y', { frequency }, { sampleRate }))
      .slice(0.05)
      .spectrum();
    const strays = amplitudes.filter(
      (_, bin) =>
        Math.abs(bin * binWidth - frequency * Math.round((bin * binWidth) / frequency)) > 8 * binWidth,
    );
    expect(decibels(Math.max(...strays) / Math.max(...amplitudes))).toBeLessThan(-90);
  });
});

describe('curve', () => {
  const read = async (artwork, places, params = {}) => {
    const nodes = {
      ramp: ['expression', { formula: 't * 10 - 0.5' }],
      it: ['curve', { shape: 's', ...params }],
      out,
    };
    const take = await record(withArtwork(artwork, nodes, ['ramp > it', `it > out * ${GAIN}`]), {
      seconds: 0.25,
    });
    return places.map((place) => Number((take.at((place + 0.5) / 10) / GAIN).toFixed(3)));
  };

  test.each([
    ['<polyline id="s" points="10,60 30,10 110,60"/>', [-0.3, 0.1, 0.2, 0.6, 1.4], [0, 0.5, 1, 0.5, 0]],
    ['<path id="s" d="M0 0Q50 0 100 -100"/>', [0.2, 0.5, 0.9], [0.04, 0.25, 0.81]],
    ['<line id="s" x2="10" y2="10" transform="scale(-3 1)"/>', [0.25, 1], [0.25, 1]],
    ['<circle id="s" r="10"/>', [0.2, 0.5], [0.9, 1]],
    ['<path id="s" d="M0 10V0H5V5H10V10"/>', [0, 0.49, 0.51, 1], [1, 1, 0.5, 0]],
  ])('reads %s', async (shape, places, heights) => expect(await read(shape, places)).toEqual(heights));

  test('takes its edges from a frame, and holds beyond the line', async () => {
    const artwork = '<rect id="f" width="100" height="100"/><line id="s" x1="20" y1="80" x2="60" y2="40"/>';
    expect(await read(artwork, [0, 0.4, 0.9], { frame: 'f' })).toEqual([0.2, 0.4, 0.6]);
  });
});

describe('a named shape', () => {
  const open = (artwork) =>
    new Patch(parseSvg(withArtwork(artwork, { it: ['outline', { shape: 's' }] })), builtInNodes);

  test('reaches the sound as a parameter, and is a fault while it is missing', () => {
    const patch = open('<g id="g"><line id="s" x2="10"/></g>');
    const { document } = patch;
    const heard = [];
    followCircuit(patch, { rewire: () => heard.push('rewire'), setParam: (...change) => heard.push(change) });
    document.transact((edit) => edit.set(document.byId('g'), { transform: 'translate(0 5)' }));
    document.transact((edit) => edit.remove(document.byId('s')));
    expect(heard).toEqual(['rewire', ['it', 'path', 'M 0 5 L 10 5'], ['it', 'path', '']]);
    expect(patch.faults.map(({ message }) => message)).toEqual(['Node "it": the shape "s" is missing']);
  });

  test('that uses itself is refused', () => {
    expect(open('<g id="s"><use href="#s"/><use href="#s"/></g>').faults[0].message).toMatch(
      /"s" is nested over/,
    );
  });
});
