import type { DataFile } from '../../../../graph/node-spec.ts';
import { defineNode } from '../../../define-node.ts';
import type { Dsp } from '../../../dsp/dsp.ts';
import type { Value } from '../../../dsp/value.ts';
import { readSoundFont } from '../../../files/soundfont/read.ts';
import { DRUM_BANK, findPreset } from '../../../files/soundfont/soundfont.ts';
import { writePresets } from '../../../files/soundfont/write.ts';
import { loudness } from '../../common-params.ts';
import { declick } from '../../parts/envelopes.ts';
import { velocityOf } from '../../parts/notes.ts';
import { A4, MAX_DATA } from '../../play/midi.ts';
import { type LayerSource, playLayer } from './layer.ts';
import { KEYS, type PresetTables, tablesOf } from './preset-tables.ts';

type Tools = Pick<
  Dsp<never, 'gate' | 'pitch'>,
  'table' | 'rising' | 'voicesAt' | 'voiceAt' | 'value' | 'state'
>;

/** The vibrato of the mod wheel or of pressure at its full, by the specification's default modulators. */
const VIBRATO_CENTS = 50;

const keyOf = (pitch: Value): Value =>
  pitch
    .add(A4)
    .round()
    .clamp(0, KEYS - 1);

/** Each setting is a table with an entry for each note, or a plain number where all notes agree. */
function sourceOf(dsp: Tools, { layers, samples, curves }: PresetTables, note: Value): LayerSource[] {
  const shared = { samples: dsp.table(samples), curves: dsp.table(curves) };
  return layers.map((layer) => {
    const used = layer.filter((settings) => settings !== undefined);
    const known = new Map<string, Value>();
    const lookUp: LayerSource['read'] = (name) => {
      const usual = used[0]?.[name] ?? 0;
      // A note that this layer does not play has a sound of no length.
      const column = Float32Array.from(
        layer,
        (settings) => settings?.[name] ?? (name === 'length' ? 0 : usual),
      );
      return column.every((value) => value === column[0])
        ? dsp.value(column[0] ?? 0)
        : dsp.table(column).at(note);
    };
    return {
      ...shared,
      ever: (test) => used.some(test),
      read: (name) => known.set(name, known.get(name) ?? lookUp(name)).get(name) as Value,
    };
  });
}

/** True from when another voice strikes a note of this one's exclusive class, until this one is struck again. */
function choking(dsp: Tools, classes: Float32Array, key: Value, strikes: Value): Value {
  if (!classes.some(Boolean)) return dsp.value(0);
  const table = dsp.table(classes);
  let struck = dsp.value(0);
  for (let voice = 0; voice < dsp.voicesAt('gate'); voice++)
    struck = struck.max(
      dsp.rising(dsp.voiceAt('gate', voice)).mul(table.at(keyOf(dsp.voiceAt('pitch', voice)))),
    );
  const isChoked = dsp.state();
  return isChoked.set(strikes.not().and(isChoked.or(struck.gt(0).and(struck.eq(table.at(key))))));
}

const SOUNDFONT_FILE: DataFile = {
  extensions: ['.sf2'],
  read: readSoundFont,
  trim(bytes, users) {
    const font = readSoundFont(bytes);
    const used = new Set(users.map(({ bank, program }) => findPreset(font, Number(bank), Number(program))));
    // A node whose preset is missing is still being set up, and the user may want any of the others.
    return used.has(undefined) || used.size === font.presets.length ? undefined : writePresets(font, used);
  },
};

export const soundfont = defineNode({
  type: 'soundfont',
  title: 'SoundFont',
  family: 'source',
  help: 'Plays a preset of a SoundFont (.sf2): a sampled instrument or drum kit. The saved patch keeps only the presets that it uses.',
  keywords: ['sf2', 'general midi', 'multisample', 'rompler'],
  inputs: { pitch: 'pitch', gate: 'gate', velocity: 'control', modulation: 'control', pressure: 'control' },
  outputs: { out: 'audio' },
  params: {
    file: {
      default: '',
      file: SOUNDFONT_FILE,
    },
    bank: { default: 0, min: 0, max: DRUM_BANK, step: 1, fixed: true, help: 'Drum kits are in bank 128.' },
    program: {
      default: 0,
      min: 0,
      max: MAX_DATA,
      step: 1,
      fixed: true,
      help: 'From 0: in General MIDI, that is the grand piano.',
    },
    level: loudness(1),
  },
  channels: 2,
  modular({ pitch, gate, velocity, modulation, pressure, bank, program, level }, dsp) {
    if (!dsp.files.file) return { out: 0 };
    const font = readSoundFont(dsp.files.file);
    const preset = findPreset(font, bank, program);
    if (!preset) {
      const some = font.presets.slice(0, 6).map((each) => `${each.bank}:${each.program} ${each.name}`);
      throw new Error(
        `The file has no program ${program} in bank ${bank}. It has ${some.join(', ') || 'none'}${font.presets.length > 6 ? '…' : '.'}`,
      );
    }
    const tables = tablesOf(font, preset);
    const strikes = dsp.rising(gate);
    const key = dsp.hold(keyOf(pitch), strikes);
    const force = dsp.hold(
      dsp.value(velocityOf(dsp, velocity)).mul(MAX_DATA).round().clamp(1, MAX_DATA),
      strikes,
    );
    const isChoked = choking(dsp, tables.exclusiveClasses, key, strikes);
    const samplesPlayed = dsp.preciseState();
    const elapsed = strikes.select(0, samplesPlayed);
    const wheels = dsp.connected('modulation') || dsp.connected('pressure');
    const note = {
      strikes,
      isHeld: gate.isHigh().and(isChoked.not()),
      isChoked,
      age: elapsed.single().mul(1 / dsp.sampleRate),
      velocity: force,
      bend: pitch.add(A4).sub(key).mul(100),
      vibrato: wheels ? modulation.add(pressure).mul(VIBRATO_CENTS) : undefined,
    };

    const sources = sourceOf(dsp, tables, dsp.table(tables.bands).at(force).mul(KEYS).add(key));
    const layers = sources.map((source) => playLayer(dsp, note, source));
    // The count stops with the sound, so that a silent voice costs nothing.
    samplesPlayed.set(elapsed.add(dsp.sum(layers.map(({ isSounding }) => isSounding)).min(1)));
    const side = (index: 0 | 1): Value =>
      declick(dsp, dsp.sum(layers.map(({ sound }) => sound[index])), strikes).mul(level);
    return { out: [side(0), side(1)] };
  },
});
