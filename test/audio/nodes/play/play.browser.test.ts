import { describe, expect, test } from 'vitest';
import type { TimedMessage } from '../../../../audio/render/render.ts';
import type { ParamValues } from '../../../../graph/node-spec.ts';
import { formula, hear, midi, notesOf, playLive, probe, RATE } from '../rig.ts';

const on = (time: number, note: number, velocity = 127, device?: string) =>
  midi(time, [0x90, note, velocity], device);
const off = (time: number, note: number, device?: string) => midi(time, [0x80, note, 0], device);
const pedal = (time: number, value: number) => midi(time, [0xb0, 64, value]);

const keys = (params: ParamValues, messages: TimedMessage[], ports = ['keys.pitch', 'keys.gate']) =>
  probe({ keys: ['keyboard', params] }, [], ports, 0.5, { messages });

/** Which of some notes sound in the last tenth of a second. */
async function sounding(voices: number, messages: TimedMessage[]) {
  const take = await hear(
    { keys: ['keyboard', { voices }], osc: ['vco', { wave: 'sine' }], amp: ['vca', { gain: 0 }] },
    ['keys.pitch > osc.pitch', 'osc > amp', 'keys.gate > amp.gain', 'amp > out * 0.1'],
    0.5,
    { messages },
  );
  return [72, 76, 79, 83].filter((note) => take.slice(0.4).amplitudeAt(440 * 2 ** ((note - 69) / 12)) > 0.09);
}

describe('keyboard', () => {
  test('gives a note its pitch, gate and velocity at the very sample', async () => {
    const [pitch, gate] = await keys({ voices: 1, octave: 1 }, [on(0.1, 60), off(0.2, 60)]);
    expect(gate.rises()).toEqual([0.1 * RATE]);
    expect(gate.mean).toBeCloseTo(0.2, 5);
    expect([pitch.at(0.1), pitch.at(0.4)]).toEqual([3, 3]);
    const [velocity] = await keys({ voices: 1 }, [on(0.1, 60, 64)], ['keys.velocity']);
    expect(velocity.at(0.1)).toBeCloseTo(64 / 127, 5);
  });

  test('plays a chord, and steals the oldest note when it runs out of voices', async () => {
    const chord = [on(0, 72), on(0.05, 76), on(0.1, 79), on(0.15, 83)];
    expect(await sounding(128, chord)).toEqual([72, 76, 79, 83]);
    expect(await sounding(3, chord)).toEqual([76, 79, 83]);
    expect(await sounding(3, [...chord, off(0.2, 72)])).toEqual([76, 79, 83]);
  });

  test('steals a note that only the pedal holds before one whose key is down', async () => {
    expect(await sounding(2, [pedal(0, 127), on(0, 72), on(0.05, 76), off(0.1, 76), on(0.15, 79)])).toEqual([
      72, 79,
    ]);
  });

  test('with one voice, goes back to the key that is still down, with a new attack unless legato', async () => {
    const trill = [on(0.1, 69), on(0.2, 72), off(0.3, 72), off(0.4, 69)];
    expect(notesOf(...(await keys({ voices: 1 }, trill)))).toEqual([0, 3, 0]);
    const [pitch, gate] = await keys({ voices: 1, legato: true }, trill);
    expect(gate.rises()).toHaveLength(1);
    expect([0.15, 0.25, 0.35].map((time) => pitch.at(time))).toEqual([0, 3, 0]);
  });

  test('glides to within a thousandth in its time, but not to its first note', async () => {
    const [pitch] = await keys({ voices: 1, glide: 0.2 }, [on(0.05, 57), on(0.1, 69)]);
    expect(pitch.at(0.05)).toBe(-12);
    expect(pitch.at(0.2)).toBeCloseTo(-12 * 10 ** -1.5, 2);
    expect(pitch.at(0.3)).toBeCloseTo(-0.012, 3);
  });

  test('bends over its whole range, and follows both kinds of pressure', async () => {
    const messages = [
      on(0, 69),
      midi(0, [0xe0, 127, 127]),
      midi(0, [0xd0, 127]),
      midi(0.25, [0xe0, 0, 0]),
      midi(0.25, [0xa0, 69, 32]),
    ];
    const [pitch, pressure] = await keys({ voices: 1, 'bend-range': 7 }, messages, [
      'keys.pitch',
      'keys.pressure',
    ]);
    expect(pitch.at(0.24)).toBeCloseTo(7, 3);
    expect(pitch.at(0.49)).toBeCloseTo(-7, 3);
    expect(pressure.at(0.24)).toBeCloseTo(1, 3);
    expect(pressure.at(0.49)).toBeCloseTo(32 / 127, 3);
  });

  test.each<[string, TimedMessage[]]>([
    ['the pedal comes up', [pedal(0.1, 127), off(0.2, 60), pedal(0.3, 0)]],
    ['a note-on of velocity 0', [on(0.3, 60, 0)]],
    ['all notes off', [midi(0.3, [0xb0, 123, 0])]],
    [
      'all notes off under the pedal, which then comes up',
      [pedal(0.1, 127), midi(0.2, [0xb0, 123, 0]), pedal(0.3, 0)],
    ],
    ['all sound off, under the pedal', [pedal(0.1, 127), midi(0.3, [0xb0, 120, 0])]],
    ['panic, under the pedal', [pedal(0.1, 127), { time: 0.3, message: { type: 'panic' } }]],
    ['one release of a key that was struck twice', [on(0.1, 60), off(0.3, 60)]],
  ])('leaves no note stuck after %s', async (_, messages) => {
    const [, gate] = await keys({ voices: 4 }, [on(0, 60), ...messages]);
    expect([gate.at(0.29), gate.slice(0.3).peak]).toEqual([1, 0]);
  });

  test.each([
    ['voices', '2', '1', 1],
    ['channel', '5', 'any', 0],
  ])(
    'leaves no note stuck when its %s is changed and changed back',
    async (name, other, first, afterwards) => {
      const { engine, turn } = await playLive({ keys: ['keyboard', { voices: 1 }] }, ['keys.gate > out * 0']);
      const gate = engine.probe('keys', 'gate');
      const becomes = (value: number) =>
        expect.poll(() => gate.read()?.value, { timeout: 20_000 }).toBe(value);
      engine.send('keys', on(0, 60, 99, 'A').message);
      await becomes(1);
      await turn('keys', name, other);
      await turn('keys', name, first);
      const changed = engine.context.currentTime;
      await expect.poll(() => engine.context.currentTime, { timeout: 20_000 }).toBeGreaterThan(changed + 0.2);
      await becomes(afterwards);
      engine.send('keys', on(0, 60, 0, 'A').message);
      await becomes(0);
    },
  );

  test('sounds a note that is let go in the same instant', async () => {
    const [, gate] = await keys({}, [on(0.1, 60), off(0.1, 60)]);
    expect([gate.at(0.104), gate.at(0.11)]).toEqual([1, 0]);
  });

  test("hears only its device and channel, and always the page's own keys", async () => {
    const messages = [
      midi(0.1, [0x91, 70, 99], 'A'),
      midi(0.2, [0x91, 71, 99], 'B'),
      on(0.3, 72, 99, 'A'),
      on(0.4, 73),
    ];
    expect(notesOf(...(await keys({ voices: 1, device: 'A', channel: '2' }, messages)))).toEqual([1, 4]);
  });

  test("keeps one device's notes when another lets go of all", async () => {
    expect(
      await sounding(4, [on(0, 72, 99, 'A'), on(0, 76, 99, 'B'), midi(0.1, [0xb0, 123, 0], 'A')]),
    ).toEqual([76]);
  });

  test("holds only its own device's notes with a pedal", async () => {
    const notes = [on(0, 72, 99, 'A'), on(0, 76, 99, 'B'), off(0.1, 72, 'A'), off(0.1, 76, 'B')];
    expect(await sounding(4, [midi(0, [0xb0, 64, 127], 'A'), ...notes])).toEqual([72]);
  });

  const controls = (channel: number, ...pairs: number[][]) =>
    pairs.map((pair) => midi(0, [0xb0 + channel, ...pair]));
  const rpn = (channel: number, number: number, ...values: number[]) =>
    controls(channel, [101, 0], [100, number], ...values.map((value, half) => [half ? 38 : 6, value]));
  const bendDown = (channel: number) => midi(0.1, [0xe0 + channel, 0, 0]);
  const bendHalfDown = (channel: number) => midi(0.1, [0xe0 + channel, 0, 32]);

  test.each<[string, number, TimedMessage[], ParamValues?]>([
    ['RPN 0, with its cents', -12.5, [...rpn(1, 0, 12, 50), bendDown(1)]],
    ["its knob, when the range was another channel's", -2, [...rpn(0, 0, 12), bendDown(1)]],
    [
      'RPN 0, and not an NRPN after it',
      -5,
      [...rpn(1, 0, 5), ...controls(1, [99, 0], [98, 0], [6, 9]), bendDown(1)],
    ],
    ['nothing of channel 1, outside MPE', 0, [bendDown(0)]],
    ["the sum of MPE's master and member", -2 - 24, [...rpn(0, 6, 15), bendDown(0), bendHalfDown(1)]],
    [
      'the range of any member of its zone',
      -7 - 12,
      [...rpn(0, 6, 7), ...rpn(0, 0, 7), ...rpn(5, 0, 24), bendDown(0), bendHalfDown(1)],
    ],
    ['the master of an upper zone', -2, [...rpn(0, 6, 7), ...rpn(15, 6, 14), bendDown(15), bendHalfDown(0)]],
    ['MPE that was not announced, if told to', -26, [bendDown(0), bendHalfDown(1)], { mpe: true }],
  ])('bends a note on channel 2 by %s', async (_, semitones, messages, params) => {
    const [pitch] = await keys({ voices: 1, ...params }, [midi(0.05, [0x91, 69, 99]), ...messages]);
    expect(pitch.at(0.4)).toBeCloseTo(semitones, 3);
  });

  test('gives each note the slide of its own channel', async () => {
    const messages = [
      ...controls(1, [74, 127]),
      midi(0.1, [0x91, 60, 99]),
      midi(0.2, [0x92, 64, 99]),
      midi(0.3, [0xb2, 74, 32]),
    ];
    const [slides] = await keys({ voices: 2 }, messages, ['keys.slide']);
    expect(slides.at(0.25)).toBeCloseTo(1, 3);
    expect(slides.at(0.45)).toBeCloseTo(1 + 32 / 127, 3);
  });
});

test('midi-cc follows its own controller alone, with no step', async () => {
  const take = await hear({ cc: ['midi-cc', { controller: 74 }] }, ['cc > out'], 0.5, {
    messages: [midi(0.1, [0xb0, 74, 64]), midi(0.3, [0xb0, 1, 0]), midi(0.3, [0x90, 74, 1])],
  });
  expect(take.at(0.49)).toBeCloseTo(64 / 127, 4);
  expect(take.largestStep).toBeLessThan(0.01);
});

test('midi-out sends notes in order, six clock ticks to a sixteenth, and leaves nothing playing', async () => {
  const sent: (readonly number[])[] = [];
  const { engine } = await playLive(
    {
      clock: ['clock', { tempo: 240 }],
      line: ['sequencer', { patterns: 'C4! E4~ G4 _ _ _ _ _ _ _ _ _ _ _ _ _~' }],
      port: ['midi-out', { channel: '3' }],
    },
    [
      'clock > line',
      'line.pitch > port.pitch',
      'line.gate > port.gate',
      'line.velocity > port.velocity',
      'clock.ticks > port.ticks',
    ],
    { sendMidi: (data) => sent.push(data) },
  );
  const notes = () => sent.filter((data) => data.length === 3);
  await expect.poll(() => notes().length, { timeout: 20_000 }).toBeGreaterThanOrEqual(5);
  expect(notes().slice(0, 5)).toEqual([
    [0x92, 60, 127],
    [0x82, 60, 0],
    [0x92, 64, 89],
    [0x92, 67, 89],
    [0x82, 64, 0],
  ]);
  expect(sent.find((data) => data.length === 1)).toEqual([0xfa]);
  const [first, second] = [60, 64].map((note) => sent.findIndex((data) => data[1] === note));
  expect(sent.slice(first, second).filter(([status]) => status === 0xf8)).toHaveLength(6);

  engine.dispose();
  expect(sent.at(-1)).toEqual([0xfc]);
  expect(notes().reduce((held, [status]) => held + (status === 0x92 ? 1 : -1), 0)).toBe(0);
});

test('midi-out sends Stop when its clock pauses, and Continue when it goes on', async () => {
  const sent: number[] = [];
  const { turn } = await playLive({ clock: 'clock', port: 'midi-out' }, ['clock.ticks > port.ticks'], {
    sendMidi: ([status]) => status !== 0xf8 && sent.push(status),
  });
  const becomes = (...statuses: number[]) => expect.poll(() => sent, { timeout: 20_000 }).toEqual(statuses);
  await becomes(0xfa);
  await turn('clock', 'run', 'false');
  await becomes(0xfa, 0xfc);
  await turn('clock', 'run', 'true');
  await becomes(0xfa, 0xfc, 0xfb);
});

test('midi-out sends bend, pressure and a controller, and lets go of them in the end', async () => {
  const sent: (readonly number[])[] = [];
  const { engine } = await playLive(
    { one: formula('1'), port: ['midi-out', { channel: '2', controller: 64 }] },
    ['one > port.bend', 'one > port.pressure * 0.5', 'one > port.control'],
    { sendMidi: (data) => sent.push(data) },
  );
  await expect
    .poll(() => sent.toSorted(), { timeout: 20_000 })
    .toEqual([
      [0xb1, 64, 127],
      [0xd1, 64],
      [0xe1, 127, 127],
    ]);
  engine.dispose();
  expect(sent.slice(3)).toEqual([
    [0xe1, 0, 64],
    [0xd1, 0],
    [0xb1, 64, 0],
  ]);
});

test('knob spans its range, in equal steps or equal ratios', async () => {
  const range = { value: 0.5, min: 100, max: 6400 };
  const [linear, exponential] = await probe(
    { a: ['knob', range], b: ['knob', { ...range, curve: 'exponential' }] },
    [],
    ['a', 'b'],
    0.01,
  );
  expect(linear.at(0)).toBeCloseTo(3250, 1);
  expect(exponential.at(0)).toBeCloseTo(800, 1);
});

const touch = (time: number, value: number): TimedMessage => ({
  time,
  message: { type: 'set', name: 'touch', value },
});

test('button is open while it is touched, or latched', async () => {
  const [pad, latch] = await probe(
    { pad: 'button', latch: ['button', { latch: true, on: true }] },
    [],
    ['pad', 'latch'],
    0.5,
    {
      messages: [touch(0.1, 1), touch(0.2, 0)],
    },
  );
  expect([0.05, 0.1, 0.19, 0.2].map((time) => pad.at(time))).toEqual([0, 1, 1, 0]);
  expect(latch.mean).toBeCloseTo(1, 5);
});

test('xy-pad gives its place, and a gate while it is touched', async () => {
  const [place, gate] = await probe(
    { pad: ['xy-pad', { across: 0.25, up: 0.5 }], both: formula('a + 100 * b') },
    ['pad.x > both.a', 'pad.y > both.b'],
    ['both', 'pad.gate'],
    0.2,
    { messages: [touch(0.1, 1)] },
  );
  expect(place.at(0)).toBeCloseTo(50.25, 3);
  expect(gate.rises()).toEqual([0.1 * RATE]);
});
