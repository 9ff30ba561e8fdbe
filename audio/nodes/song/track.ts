import { MAX_VOICES, type ParamValues } from '../../../graph/node-spec.ts';
import { isAudible } from '../../../graph/song/arrangement.ts';
import { type Clip, clipNotation, weightOf } from '../../../graph/song/clips.ts';
import { defineNode } from '../../define-node.ts';
import type { Dsp } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';
import { bendRange, seconds } from '../common-params.ts';
import { isFirstSample, smooth } from '../parts/envelopes.ts';
import { keyboardController } from '../play/keyboard-controller.ts';
import { A4, CHANNELS, MAX_DATA } from '../play/midi.ts';
import { indexedCueTable, restingPosition } from './cue-index.ts';
import { readCues } from './cues.ts';
import { SILENCED, TRACK_INPUT } from './lane-messages.ts';
import { clipStrip, muteAndSolo } from './lane-parts.ts';
import { CONTROL_COLUMNS, controlCues, isPlayedControl, KEYS, noteCues, OPEN } from './note-cues.ts';
import { SONG_PORTS, type SongTime, songTimeOf } from './song-time.ts';

/** Hides the 128 steps of volume and pan. */
const CONTROL_SECONDS = 0.02;
/** How long a velocity takes to move from 0 to 1. */
const RAMP_SECONDS = 0.003;

const clipsOf = ({ clips }: ParamValues): readonly Clip[] => clipNotation.itemsOf(String(clips));

const controlled = new WeakMap<Clip, boolean>();

function hasControls(clip: Clip): boolean {
  controlled.set(clip, controlled.get(clip) ?? clip.controls.some(isPlayedControl));
  return controlled.get(clip) === true;
}

/** The voice's note from the clips, unless a key that is played along has taken the voice. */
function playNotes(dsp: Dsp, time: SongTime): Record<'note' | 'gate' | 'velocity', Value> {
  const table = dsp.table((params) =>
    indexedCueTable(
      noteCues(clipsOf(params), {
        voices: dsp.voices,
        legato: params.legato === true,
        drums: params.drums === true,
        overlap: params.overlap === true,
      }),
    ),
  );
  const cue = readCues(dsp, table, restingPosition(table, time), { columns: 1, list: dsp.voice }).column(0);
  const [isOn, force] = [cue.ge(OPEN), cue.mul(1 / KEYS).floor()];
  const isHeard = dsp.setting(({ audible }) => Number(audible)).gt(dsp.live(SILENCED));
  const written = isOn.mul(time.playing).mul(isHeard).gt(0);

  const [played, gate] = [dsp.live('gate'), dsp.state()];
  const strikes = dsp.rising(played);
  // When the key is let go, the voice goes back to the clip's note, if that has not ended.
  const isPlayed = dsp.hold(played, played.add(written));
  // A key that takes a sounding voice closes its gate for a sample, for a new attack.
  const isOpen = gate.set(isPlayed.select(played.sub(strikes.mul(gate)), written));
  // The pitch only changes under an open gate, so that neither a seek nor an edit bends a tail.
  const note = isPlayed.select(dsp.live('note'), cue.sub(force.mul(KEYS)).sub(A4));
  const [level, slope] = [dsp.state(), 1 / (RAMP_SECONDS * dsp.sampleRate)];
  const velocity = isPlayed.select(dsp.live('velocity'), force.sub(isOn.mul(KEYS)).div(MAX_DATA));
  // Between notes it follows the clips alone, and a jump to before the first of them leaves a tail as it is.
  const target = dsp.hold(velocity, velocity.mul(isOpen.add(time.playing.mul(isHeard))));
  return {
    gate: isOpen,
    note: dsp.hold(note, isOpen.add(isFirstSample(dsp))),
    velocity: level.set(isOpen.gt(gate).select(target, target.clamp(level.sub(slope), level.add(slope)))),
  };
}

type Controls = Record<keyof typeof CONTROL_COLUMNS, Value>;

function playControls(dsp: Dsp, time: SongTime, isControlled: boolean): Controls {
  const [none, whole] = [dsp.value(0), dsp.value(1)];
  if (!isControlled)
    return { bend: none, range: whole.neg(), pressure: none, modulation: none, level: whole, pan: none };
  const table = dsp.table((params) => indexedCueTable([controlCues(clipsOf(params))]));
  const cues = readCues(dsp, table, restingPosition(table, time), {
    columns: Object.keys(CONTROL_COLUMNS).length,
  });
  const read = (name: keyof Controls): Value => cues.column(CONTROL_COLUMNS[name]);
  const smoothed = (name: keyof Controls): Value =>
    smooth(dsp, read(name), CONTROL_SECONDS, isFirstSample(dsp));
  return {
    bend: read('bend'),
    range: read('range'),
    pressure: smoothed('pressure'),
    modulation: smoothed('modulation'),
    level: smoothed('level'),
    pan: smoothed('pan'),
  };
}

export const track = defineNode({
  type: 'track',
  family: 'sequence',
  help: 'Plays clips of notes along the song, into any instrument that a keyboard can play. Edit them in the timeline.',
  keywords: ['clips', 'piano roll', 'midi track', 'notes', 'timeline'],
  songRole: 'notes',
  outputs: {
    pitch: 'pitch',
    gate: 'gate',
    velocity: 'control',
    pressure: 'control',
    bend: 'control',
    modulation: 'control',
    level: 'control',
    pan: 'control',
  },
  params: {
    clips: {
      default: '',
      hidden: true,
      multiline: true,
      check: clipNotation.check,
      help: 'A statement a clip: `at 16 for 8 loop 4 [Bass]: C2:0.5 C2 . v80 G2 C3+E3:1;`',
    },
    voices: { default: 8, min: 1, max: MAX_VOICES, unit: 'voices', taper: 'log', step: 1, fixed: true },
    octave: { default: 0, min: -4, max: 4, step: 1 },
    glide: { ...seconds(0, 2), help: 'How long a voice takes to slide to its next note.' },
    legato: {
      default: false,
      hidden: true,
      help: 'A voice that is sounding moves to a new note with no new attack.',
    },
    overlap: {
      default: false,
      hidden: true,
      help: 'A key that is struck again takes another voice, so that its last note rings on, as on a sampler.',
    },
    'bend-range': {
      ...bendRange,
      fixed: true,
      tabled: true,
      hidden: true,
      help: 'Until a clip sets another.',
    },
    ...muteAndSolo,
    drums: {
      default: false,
      hidden: true,
      help: "Its rows are General MIDI's drums, and a drum that is struck again cuts itself off.",
    },
    channel: { default: '1', options: CHANNELS, hidden: true, help: 'Its channel in a MIDI file.' },
  },
  implicit: {
    inputs: SONG_PORTS,
    params: { audible: { default: true }, controlled: { default: false } },
    derive: (nodes, params) => ({
      audible: isAudible(nodes, params),
      controlled: clipsOf(params).some(hasControls),
    }),
  },
  countNotes: (params) => clipsOf(params).reduce((sum, clip) => sum + weightOf(clip), 0),
  voices: (params) => params.voices,
  panel: { ...clipStrip(clipNotation.itemsOf), between: true },
  hosted: { role: 'none' },
  controller(setup) {
    const filtered = ({ legato }: { legato: boolean }) => ({ legato, device: TRACK_INPUT, channel: 'any' });
    const keys = keyboardController({ ...setup, params: filtered(setup.params) });
    return {
      ...keys,
      update: (params) => keys.update?.(filtered(params)),
      receive(message) {
        if (message.type === 'set' && message.name === SILENCED) setup.set(SILENCED, message.value);
        else if (message.type !== 'midi' || message.device === TRACK_INPUT) keys.receive?.(message);
      },
    };
  },
  modular(inputs, dsp) {
    const time = songTimeOf(inputs);
    const { note, gate, velocity } = playNotes(dsp, time);
    const { range, ...controls } = playControls(dsp, time, Reflect.get(inputs, 'controlled') === true);
    const bend = controls.bend.add(dsp.live('bend'));
    const semitones = range.lt(0).select(
      dsp.setting((params) => params['bend-range']),
      range,
    );
    const isFirstNote = dsp.previous(dsp.hold(1, gate)).not();
    const pitch = smooth(dsp, note, inputs.glide, isFirstNote);
    return {
      ...controls,
      pitch: pitch.add(inputs.octave.round().mul(12)).add(bend.mul(semitones)),
      gate,
      velocity,
      pressure: controls.pressure.add(dsp.live('pressure')),
      bend,
    };
  },
});
