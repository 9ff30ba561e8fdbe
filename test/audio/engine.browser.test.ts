import { expect, onTestFinished, test, vi } from 'vitest';
import { defineNode } from '../../audio/define-node.ts';
import { createStandardizedContext, standardizedHost } from '../../audio/hosts/standardized.ts';
import { Take } from '../../audio/testing/take.ts';
import { createTransport } from '../../audio/transport.ts';
import { editablePatch, poll, RATE, rig, watchCompiles } from './rig.ts';

const source = (more) =>
  defineNode({ type: 'custom', family: 'source', help: 'For tests.', outputs: { out: 'audio' }, ...more });

test('displays and probes show what plays, heard or not, and leave nothing behind', async () => {
  const { engine, listen } = await rig({
    nodes: {
      tone: ['oscillator', { frequency: 750 }],
      scope: 'analyser',
      unheard: ['vco', { wave: 'sine', frequency: 1500 }],
      wide: 'voices',
      sum: ['add', { b: 0.5 }],
    },
    cables: ['tone > scope * 0.5', 'scope > out', 'wide > sum', 'sum > out * 0'],
  });
  const baseline = engine.audioNodeCount;
  const [meter, scope] = [engine.watch('out'), engine.watch('scope')];
  const probes = ['tone', 'unheard', 'sum'].map((id) => engine.probe(id, 'out'));
  const pitchOf = (samples = new Float32Array(256)) => new Take(samples, RATE).pitch(100);
  await poll(() => meter.read()?.values.right[0]).toBeCloseTo(0.5, 1);
  await poll(() => pitchOf(scope.read()?.traces.wave)).toBeCloseTo(750, 0);
  await poll(() => pitchOf(probes[0].read()?.samples)).toBeCloseTo(750, 0);
  await poll(() => pitchOf(probes[1].read()?.samples)).toBeCloseTo(1500, 0);
  await poll(() => probes[2].read()?.value).toBe(0.5);
  expect((await listen()).amplitudeAt(1500)).toBeLessThan(1e-4);
  for (const reader of [meter, scope, ...probes]) reader.release();
  expect(engine.audioNodeCount).toBe(baseline);
});

test('a display that follows only knobs is kept up, with no cable from its node', async () => {
  const { engine, turn } = await rig({ nodes: { node: ['switch', { select: 2 }] }, cables: [] });
  const display = engine.watch('node');
  await poll(() => display.read()?.values.chosen).toEqual([1]);
  turn('node', 'select', 4);
  await poll(() => display.read()?.values.chosen).toEqual([3]);
});

test('a trace holds the last samples in order', async () => {
  const counter = source({
    modular(_, dsp) {
      const count = dsp.state();
      dsp.trace('odd', count.set(count.add(1).min(100)), 3, count.mod(2).not().and(count.lt(100)));
      return { out: 0 };
    },
  });
  const reader = (await rig({ nodes: { a: 'custom' }, cables: [] }, { types: [counter] })).engine.watch('a');
  await poll(() => [...(reader.read()?.traces.odd ?? [])]).toEqual([95, 97, 99]);
});

test('a table follows its parameter with no compile, until it outgrows its room', async () => {
  const last = source({
    params: { steps: { default: '1 2' } },
    modular: (_, dsp) => ({ out: dsp.table(({ steps }) => steps.split(' ').map(Number)).at(1e6) }),
  });
  const { listen, turn } = await rig(
    { nodes: { a: 'custom' }, cables: ['a > out * 0.125'] },
    { types: [last] },
  );
  const compiles = watchCompiles();
  turn('a', 'steps', '3');
  expect([(await listen()).mean, compiles.length]).toEqual([0.375, 0]);
  turn('a', 'steps', `${'0 '.repeat(500)}4`);
  expect((await listen()).mean).toBe(0.5);
  vi.restoreAllMocks();
});

test('a file shows as loading, the latest request wins, and a failure is named', async () => {
  const player = source({
    params: { file: { default: '', file: 'audio' } },
    modular: (_, dsp) => ({ out: dsp.audio ? dsp.table(dsp.audio.channels[0]).at(299_999) : 0 }),
  });
  const requests = {};
  const loadAudio = (id) =>
    new Promise((resolve, reject) => Object.assign(requests, { [id]: { resolve, reject } }));
  const audio = (level) => ({ sampleRate: RATE, channels: [new Float32Array(300_000).fill(level)] });
  const { engine, listen, turn } = await rig(
    { nodes: { a: 'custom' }, cables: ['a > out'] },
    { types: [player], services: { loadAudio } },
  );
  const ask = async (file) => {
    turn('a', 'file', file);
    await poll(() => requests[file]).toBeDefined();
  };

  await ask('slow');
  await ask('quick');
  expect(engine.statuses.get('a').kind).toBe('loading');
  requests.quick.resolve(audio(0.25));
  requests.slow.resolve(audio(0.75));
  expect([(await listen()).mean, engine.statuses.size]).toEqual([0.25, 0]);
  await ask('broken');
  requests.broken.reject(new Error('No good.'));
  expect([(await listen()).mean, engine.statuses.get('a')]).toEqual([0, { kind: 'error', text: 'No good.' }]);
});

test('a mark for NaN stays while the node is at fault, and goes once it is mended', async () => {
  const { engine, listen, turn, scale } = await rig({
    nodes: { a: ['expression', { formula: '1 / b' }] },
    cables: ['a > out'],
  });
  scale('a', 'out', 0.5);
  await poll(() => engine.statuses.get('a')?.kind).toBe('warning');
  turn('a', 'formula', '1');
  expect([(await listen()).mean, engine.statuses.size]).toEqual([0.5, 0]);
});

test.each([
  ['heard directly', {}, ['filter > out']],
  [
    'behind a gain and a delay',
    { gain: 'gain', delay: ['delay', { time: 0.01 }] },
    ['filter > gain', 'gain > delay', 'delay > out'],
  ],
])('a biquad that has met NaN sounds again once the cause is gone, %s', async (_, more, cables) => {
  const { engine, listen, unwire } = await rig({
    nodes: {
      tone: ['oscillator', { frequency: 100 }],
      wobble: ['oscillator', { frequency: 1000 }],
      filter: ['biquad-filter', { q: 20, frequency: 2000 }],
      ...more,
    },
    cables: ['tone > filter * 0.25', 'wobble > filter.frequency * 2000', ...cables],
  });
  await poll(() => engine.statuses.size).toBe(1);
  unwire('wobble', 'filter');
  await poll(async () => (await listen()).peak).toBeCloseTo(0.25, 2);
});

test('a Web Audio type that lacks a port, or throws at a value, says so and harms nothing else', async () => {
  const lacking = source({ type: 'lacking', webAudio: () => ({}) });
  const fussy = source({
    params: { on: { default: false } },
    webAudio: ({ context, keep }) => ({
      outputs: { out: keep(context.createConstantSource()) },
      params: {
        on(value) {
          if (value) throw new Error('Not that.');
        },
      },
    }),
  });
  const { engine, listen, turn } = await rig(
    { nodes: { a: 'lacking', b: 'custom' }, cables: ['a > out', 'b > out * 0.5'] },
    { types: [lacking, fussy] },
  );
  turn('b', 'on', 'true');
  expect((await listen()).mean).toBe(0.5);
  expect([...engine.statuses.values()].map(({ text }) => text)).toEqual([
    'webAudio gave nothing to connect for its port "out".',
    'Not that.',
  ]);
});

test("a host's node feeds a port until that is undone", async () => {
  const { engine, context, listen } = await rig({
    nodes: { amp: ['vca', { gain: 0.5 }] },
    cables: ['amp > out'],
  });
  const outside = new ConstantSourceNode(context);
  outside.start();
  const undo = engine.feed(outside, 'amp');
  expect((await listen()).mean).toBe(0.5);
  undo();
  expect((await listen()).mean).toBe(0);
  expect(() => engine.feed(outside, 'amp', 'side')).toThrow('has no input "side"');
});

test('the microphone is asked for as it is, heard, closed with its node, and a refusal shows', async () => {
  const microphone = vi.fn();
  const { engine, context, listen, add, wire, remove } = await rig(
    { nodes: {}, cables: [] },
    { services: { microphone } },
  );
  const [voice, line] = [
    new OscillatorNode(context, { frequency: 600 }),
    context.createMediaStreamDestination(),
  ];
  voice.connect(line);
  voice.start();
  microphone
    .mockResolvedValueOnce(line.stream)
    .mockRejectedValueOnce(new DOMException('', 'NotAllowedError'));

  add('mic', 'microphone');
  wire('mic > out * 0.5');
  await poll(async () => (await listen()).amplitudeAt(600)).toBeCloseTo(0.5, 1);
  expect(microphone).toHaveBeenCalledWith({
    echoCancellation: false,
    noiseSuppression: false,
    autoGainControl: false,
  });
  remove('mic');
  add('second', 'microphone');
  await poll(() => engine.statuses.get('second')?.text).toMatch(/refused/);
  await poll(() => line.stream.getTracks()[0].readyState).toBe('ended');
});

test('the load of a playing patch comes back from the audio thread', async () => {
  const { engine } = await rig({
    nodes: { wide: ['voices', { count: 128 }], tone: 'vco', filter: 'ladder' },
    cables: ['wide > tone', 'tone > filter', 'filter > out * 0.01'],
  });
  await poll(() => engine.load).toBeGreaterThan(0);
});

test('the transport makes a context on Play, wires 40 split-and-merge stages in it, and closes it on Stop', async () => {
  const nodes = { stage0: ['constant', { value: 0.25 }] };
  const cables = ['stage40 > out'];
  for (let n = 40; n >= 1; n--) {
    Object.assign(nodes, { [`split${n}`]: 'splitter', [`stage${n}`]: 'merger' });
    cables.push(
      `stage${n - 1} > split${n}`,
      `split${n}.left > stage${n}.right`,
      `split${n}.right > stage${n}.left`,
    );
  }
  const { patch, add, wire } = editablePatch({ nodes, cables });
  const createContext = vi.fn(createStandardizedContext);
  const transport = createTransport({ patch, host: standardizedHost, createContext });
  onTestFinished(transport.stop);
  expect(createContext).not.toHaveBeenCalled();

  await transport.play();
  const { engine, state } = transport;
  const meter = engine.watch('out');
  add('more', ['add', { b: 0.25 }]);
  wire('more > split1');
  await poll(() => meter.read()?.values.left[0]).toBeCloseTo(0.5, 2);
  transport.stop();
  expect([state, transport.state, transport.engine]).toEqual(['playing', 'stopped', undefined]);
  await poll(() => [engine.context.state, engine.audioNodeCount]).toEqual(['closed', 0]);
});

test('a chain of 1,500 Web Audio nodes wakes and goes to rest', async () => {
  const ids = Array.from({ length: 1500 }, (_, n) => `n${n}`);
  const { patch, wire, unwire } = editablePatch({
    nodes: { dc: 'constant', ...Object.fromEntries(ids.map((id) => [id, 'gain'])) },
    cables: ids.map((id, n) => `${id} > ${ids[n + 1] ?? 'out'}`),
  });
  const transport = createTransport({
    patch,
    host: standardizedHost,
    createContext: createStandardizedContext,
  });
  onTestFinished(transport.stop);
  await transport.play();
  const end = transport.engine.probe('n1499', 'out');
  wire('dc > n0');
  await poll(() => end.read()?.value).toBeCloseTo(1, 3);
  unwire('dc', 'n0');
  await poll(() => end.read()?.value).toBe(0);
  expect(transport.engine.failure).toBeUndefined();
});

test('a Play that fails says why, and leaves the transport stopped', async () => {
  const createContext = () => {
    throw new Error('No device.');
  };
  const transport = createTransport({
    patch: editablePatch({ nodes: {}, cables: [] }).patch,
    host: standardizedHost,
    createContext,
  });
  await transport.play();
  expect([transport.state, transport.failure.message]).toEqual(['stopped', 'No device.']);
});
