import { describe, expect, test, vi } from 'vitest';
import { record } from '../../../audio/testing/index.ts';
import { RATE, renderWithEdits, rig, watchCompiles } from '../rig.ts';

// Each edit here moves the level by 0.2 or more. The sine and the fades take steps of up to 0.025.
const SMOOTH = 0.04;

describe.each([
  [
    'Web Audio',
    { tone: ['oscillator', { frequency: 100 }], amp: 'gain', filter: 'biquad-filter', choice: 'type' },
  ],
  ['modular', { tone: ['vco', { wave: 'sine', frequency: 100 }], amp: 'vca', filter: 'svf', choice: 'mode' }],
  ['mixed', { tone: ['vco', { wave: 'sine', frequency: 100 }], amp: 'gain', filter: 'svf', choice: 'mode' }],
])('%s nodes', (_, { choice, ...types }) => {
  test('take every kind of edit with no click', async () => {
    // An offset, so that no edit can hide in a zero crossing.
    const nodes = { ...types, offset: ['add', { b: 0.4 }], spare: types.amp };
    const { across, listen, ...patch } = await rig({
      nodes,
      cables: ['tone > amp * 0.2', 'offset > amp', 'amp > filter', 'filter > out'],
    });
    const steps = [
      [() => patch.turn('amp', 'gain', 0.5), 0.2],
      [() => patch.scale('offset', 'amp', 2), 0.4],
      [() => patch.wire('amp > out * 0.5'), 0.6],
      [() => patch.turn('filter', choice, 'highpass'), 0.2],
      [() => patch.set('filter', { 'data-bypass': 'true' }), 0.6],
      [
        () => [patch.unwire('filter', 'out'), patch.wire('filter > spare'), patch.wire('spare > out * -1')],
        -0.2,
      ],
      [() => [patch.add('wide', ['voices', { count: 3 }]), patch.wire('wide > amp.gain * 0')], -0.6],
      [() => patch.remove('spare'), 0.6],
      [() => patch.remove('out'), 0],
    ];
    for (const [index, [edit, mean]] of steps.entries()) {
      const take = await across(edit);
      expect(take.largestStep, `edit ${index}`).toBeLessThan(SMOOTH);
      expect(take.slice(-0.04).mean, `edit ${index}`).toBeCloseTo(mean, 2);
    }
  });

  test('free all that they held', async () => {
    const { engine, listen, ...patch } = await rig({ nodes: {}, cables: [] });
    const baseline = engine.audioNodeCount;
    for (const [id, type] of Object.entries({ ...types, wide: 'voices' })) patch.add(id, type);
    for (const cable of [
      'wide > tone.frequency',
      'tone > amp',
      'amp > filter',
      'filter > amp * 0.1',
      'filter > out * 0.1',
    ])
      patch.wire(cable);
    expect((await listen()).rms).toBeGreaterThan(0.01);
    for (const id of ['wide', 'amp', 'tone', 'filter']) patch.remove(id);
    expect((await listen()).peak).toBe(0);
    expect(engine.audioNodeCount).toBe(baseline);
    engine.dispose();
    expect(engine.audioNodeCount).toBe(0);
  });
});

test('a move touches nothing, a knob compiles nothing, and a cable compiles only what is near it', async () => {
  const nodes = {};
  const cables = [];
  for (let n = 0; n < 20; n++) {
    Object.assign(nodes, {
      [`tone${n}`]: ['expression', { formula: `sin(${1000 + n} * t)` }],
      [`filter${n}`]: 'svf',
    });
    cables.push(`tone${n} > filter${n}`, `filter${n} > out * 0.01`);
  }
  const compiles = watchCompiles();
  const { across, set, turn, scale, wire } = await rig({ nodes, cables });
  const bytesOf = () => compiles.reduce((sum, size) => sum + size, 0);
  const whole = bytesOf();
  compiles.length = 0;
  const post = vi.spyOn(MessagePort.prototype, 'postMessage');

  await across(() => set('tone0', { transform: 'translate(5 5)', 'data-label': 'Bass' }));
  expect(post).not.toHaveBeenCalled();
  await across(() => [turn('filter3', 'cutoff', 300), scale('tone3', 'filter3', 0.5)]);
  expect([post.mock.calls.length, compiles.length]).toEqual([1, 0]);
  await across(() => wire('tone9 > filter9.cutoff'));
  expect(compiles.length).toBe(1);
  expect(bytesOf()).toBeLessThan(whole / 4);
  compiles.length = 0;
  await across(() => wire('tone8 > filter8.cutoff'));
  expect(bytesOf(), 'an equal node needs only the kernels that run two at once').toBeLessThan(whole / 3);
  compiles.length = 0;
  await across(() => wire('tone7 > filter7.cutoff'));
  expect(compiles).toEqual([]);
  vi.restoreAllMocks();
});

test('a new cable between modular nodes fades in with its program, and waits for no further message', async () => {
  const { across, wire } = await rig({ nodes: { dc: ['add', { b: 1 }] }, cables: [] });
  await across(() => wire('dc > out * 0.25'));
  const post = vi.spyOn(MessagePort.prototype, 'postMessage');
  const take = await across(() => wire('dc > out * 0.5'));
  expect(post.mock.calls.flat(2).map(({ type }) => type)).toEqual(['mark', 'swap']);
  expect(take.slice(-0.04).mean).toBe(0.75);
  expect(take.largestStep).toBeCloseTo(0.5 / (0.008 * RATE), 5);
  vi.restoreAllMocks();
});

test('through swaps mid-note and into a subpatch, phases, envelopes, filters and echoes carry on to the last bit', async () => {
  const source = {
    nodes: {
      wide: ['voices', { count: 3 }],
      gate: ['lfo', { wave: 'square', frequency: 9 }],
      shape: 'adsr',
      tone: 'vco',
      hiss: 'noise',
      amp: ['vca', { gain: 0 }],
      filter: 'ladder',
      echo: ['delay-line', { time: 0.07 }],
      other: ['oscillator', { frequency: 123 }],
    },
    cables: [
      ...[
        'wide > tone.pitch * 4',
        'gate > shape',
        'tone > amp',
        'hiss > amp * 0.1',
        'shape > amp.gain',
        'amp > filter',
      ],
      ...['filter > echo', 'echo > echo * 0.5', 'echo > out * 0.1', 'other > out * 0.1'],
    ],
  };
  // None is heard, but they move the nodes to other kernels, and to other nodes of the worklet.
  const edited = await renderWithEdits(source, 0.5, [
    [0.1, ({ add, wire }) => [add('sweep', 'lfo'), wire('sweep > filter.cutoff * 0')]],
    [
      0.2,
      ({ add, wire }) => [add('detour', 'gain'), wire('amp > detour'), wire('detour > filter.resonance * 0')],
    ],
    [0.3, ({ remove }) => [remove('detour'), remove('sweep')]],
    [0.4, ({ pack }) => pack('tone', 'amp', 'filter', 'other')],
  ]);

  const untouched = await record(source);
  expect(untouched.slice(0.3).rms).toBeGreaterThan(0.075);
  expect(edited.distanceTo(untouched)).toBe(0);
});

test('a cable keeps its amount when a subpatch is made around it while a program compiles', async () => {
  const { across, add, pack } = await rig({ nodes: { dc: ['add', { b: 1 }] }, cables: ['dc > out * 0.125'] });
  const take = await across(async () => {
    add('other', 'vco');
    // The update has begun by then, and waits for the audio thread.
    await new Promise((resolve) => queueMicrotask(() => queueMicrotask(() => queueMicrotask(resolve))));
    pack('dc');
  });
  expect(new Set(take.samples)).toEqual(new Set([0.125]));
});

test('edits that come faster than programs compile end in the last of them', async () => {
  const { listen, engine, add, wire, turn, remove } = await rig({ nodes: {}, cables: [] });
  for (let n = 0; n < 20; n++) {
    add(`n${n}`, n % 2 ? ['expression', { formula: '1' }] : 'constant');
    wire(`n${n} > out * 0.25`);
    await new Promise((resolve) => setTimeout(resolve, n % 5));
    turn(`n${n}`, ...(n % 2 ? ['formula', '2'] : ['value', -0.5]));
    if (n >= 2) remove(`n${n - 2}`);
  }
  expect((await listen()).mean).toBeCloseTo(0.375, 5);
  expect(engine.failure).toBeUndefined();
});

test('a sequencer that is added while the clock runs falls in with the bar', async () => {
  const source = { nodes: { clock: ['clock', { tempo: 300 }] }, cables: ['clock > out * 0'] };
  const take = await renderWithEdits(source, 0.6, [
    [
      0.07,
      ({ add, wire }) => [add('steps', ['stepper', { patterns: '0.125 0.25 0.5 1' }]), wire('steps > out')],
    ],
    [0.27, ({ wire }) => wire('clock > steps.clock')],
  ]);
  // A step is 50 ms long, so the seventh starts at 0.3 s.
  expect([0.32, 0.37, 0.42, 0.47].map((time) => take.at(time))).toEqual([0.5, 1, 0.125, 0.25]);
});

test.each([
  ['a mode', ({ turn }) => turn('filter', 'mode', 'notch')],
  ['a Web Audio type', ({ turn }) => turn('biquad', 'type', 'allpass')],
  ['the voice count', ({ turn }) => turn('wide', 'count', 8)],
])('a change of %s crossfades, with no dip', async (_, edit) => {
  // Both forms of each node give the same steady level, and only the first voice sounds.
  const { across, ...edits } = await rig({
    nodes: {
      wide: ['voices', { count: 3 }],
      first: ['expression', { formula: '0.5 * (a == 0)' }],
      filter: ['svf', { cutoff: 5000 }],
      biquad: ['biquad-filter', { frequency: 10_000 }],
    },
    cables: ['wide > first.a', 'first > filter', 'filter > biquad', 'biquad > out'],
  });
  const take = await across(() => edit(edits));
  expect(Math.min(...take.samples)).toBeGreaterThan(0.49);
  expect(take.peak).toBeLessThan(0.51);
});

test('a live take equals the render, with voices that sleep and slow signals', async () => {
  const source = {
    nodes: {
      clock: ['clock', { tempo: 200 }],
      notes: ['sequencer', { patterns: 'C3 . . . . G4 . .' }],
      shape: ['adsr', { release: 0.02 }],
      sweep: ['lfo', { frequency: 2 }],
      tone: 'vco',
      filter: 'svf',
      amp: ['vca', { gain: 0 }],
      room: 'reverb',
    },
    cables: [
      ...['clock > notes.clock', 'notes.gate > shape', 'notes.pitch > tone.pitch', 'tone > filter'],
      ...[
        'sweep > filter.cutoff * 500',
        'filter > amp',
        'shape > amp.gain',
        'amp > room * 0.3',
        'room > out',
      ],
    ],
  };
  const [live, rendered] = [await renderWithEdits(source, 1, []), await record(source, { seconds: 1 })];
  expect(rendered.rms).toBeGreaterThan(0.01);
  expect(live.distanceTo(rendered)).toBe(0);
});
