// For the `code` node: NoiseCraft's types that none of ours matches. It always runs at 44.1 kHz, and what it
// counts in samples is scaled here so that it sounds the same at any rate.

const FREQUENCY = 'param freq = 440 Hz from 0 to 5000';
const RANGE = `param low = -1 from -10 to 10
param high = 1 from -10 to 10`;

// These three are not band-limited, since patches use them as clocks and count on their aliasing.

export const SAW = `${FREQUENCY}
${RANGE}
out out = mix(low, high, phasor(freq))`;

export const TRIANGLE = `${FREQUENCY}
${RANGE}
ramp = 2 * phasor(freq) - 1
out out = mix(high, low, abs(ramp))`;

export const PULSE = `${FREQUENCY}
param width = 0.5
${RANGE}
out out = phasor(freq) < width ? low : high`;

export const ENVELOPE = `in gate
param attack = 20 ms from 0 to 2
param decay = 100 ms from 0 to 2
param sustain = 0.2
param release = 100 ms from 0 to 4
/* Straight lines. An attack always ends. */
state stage = 0 /* rest, attack, decay, release */
state samples = 0
state start = 0
state level = 0
age = samples / rate
next = stage == 1 ? 1 + (age > attack) : gate > 0 ? (stage == 2 ? 2 : 1) : stage == 2 || (stage == 3 && age <= release) ? 3 : 0
if next != stage { start = level; samples = 0; age = 0; stage = next }
span = stage == 1 ? attack : stage == 2 ? decay : release
done = age < span ? age / span : 1
level = stage == 1 ? mix(start, 1, done) : stage == 2 ? mix(1, sustain, done) : stage == 3 ? start * (1 - done) : 0
samples = samples + (stage == 2 ? done < 1 : stage > 0)
out out = level`;

export const FILTER = `in in
param cutoff = 1
param reso = 0
/* Two integrators in a loop: a low-pass. */
state band = 0
state low = 0
step = min(exp2(8 * min(cutoff, 1) - 8) * 44100 / rate, 1)
keep = 1 - step * exp2(-8 * max(reso, 0) - 1)
band = keep * band + step * (in - low)
low = keep * low + step * band
out out = low`;

export const DISTORT = `in in
param amount = 0
bend = clamp(amount, 0, 1) - 0.01
drive = 2 * bend / (1 - bend)
out out = (1 + drive) * in / (1 + drive * abs(in))`;

export const FOLD = `in in
param amount = 0 from 0 to 10
/* A triangle wave of the input. */
turn = (in * (1 + max(amount, 0)) + 1) / 4
out out = 4 * abs(turn - round(turn)) - 1`;

export const SLIDE = `in in
param slowness = 1 from 0 to 10
state level = 0
lag = max(1, 1000 * slowness * rate / 44100)
level = level + (in - level) / lag
out out = level`;

export const HOLD = `in in
param trigger = 0
/* A sample late, so that a chain shifts. */
out out = previous(hold(in, rising(trigger > 0)))`;

export const REMAINDER = `in a
param b = 1 from -10 to 10
out out = b ? a - b * trunc(a / b) : 0`;

export const CLOCK_DIVIDER = `param clock = 0
param factor = 2 from 1 to 32
state edges = 0
state side = 1
up = clock > 0
edges = edges + (up == previous(!up))
if edges >= factor { edges = 0; side = -side }
out out = side`;

/** NoiseCraft's clocks tick 24 times a beat, and its sequencers step in sixteenths. */
export const STEPS = `param clock = 0
/* A step for every six ticks. */
state tick = 5
if rising(clock > 0) { tick = (tick + 1) % 6 }
out step: gate = tick < 3`;

export const chainOf = (pageLength: number): string => `in step: gate
param steps = 128 from 1 to 512
/* Plays a long pattern, page by page. */
state next = 0
out page = hold(floor(next / ${pageLength}), rising(step))
if rising(step) { next = (next + 1) % steps }`;

const TIMED_GATE = `param time = 100 ms from 0 to 2
function timed(trigger) {
  state left = 0
  strike = rising(trigger)
  left = strike ? time * rate : max(left - 1, 0)
  return left > 0 && !strike
}`;

export const TIMED_NOTE = `in pitch: pitch
in note: gate
${TIMED_GATE}
out freq = hold(hertz(pitch), rising(note))
out gate: gate = timed(note)`;

export const timedGatesOf = (rows: readonly string[]): string =>
  [
    ...rows.map((row) => `in ${row}: gate`),
    TIMED_GATE,
    ...rows.map((row, index) => `out gate${index + 1}: gate = timed(${row})`),
  ].join('\n');

export const KEY_FREQUENCY = `in pitch: pitch
in gate: gate
out freq = hold(1, gate) * hertz(pitch)`;

export const STEREO = `in l
in r
out out = stereo(l, r)`;
