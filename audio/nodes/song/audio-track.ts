import { isAudible, songIn, timingOf } from '../../../graph/song/arrangement.ts';
import { audioClipNotation } from '../../../graph/song/audio-clips.ts';
import { tempoMapOf } from '../../../graph/song/time.ts';
import { defineNode } from '../../define-node.ts';
import type { Dsp, Table } from '../../dsp/dsp.ts';
import { readAtSpeed } from '../../dsp/tools/read-at-speed.ts';
import type { Value } from '../../dsp/value.ts';
import { FILE_SEPARATOR } from '../../files/join.ts';
import { level } from '../common-params.ts';
import { isFirstSample, strike } from '../parts/envelopes.ts';
import { AUDIO_COLUMN_COUNT, AUDIO_COLUMNS, audioCues, filesOf } from './audio-cues.ts';
import { cueTable, readCues } from './cues.ts';
import { SILENCED } from './lane-messages.ts';
import { clipStrip, muteAndSolo } from './lane-parts.ts';
import { preciseBeat, SONG_PORTS, type SongTime, songTimeOf } from './song-time.ts';

const MEND_SECONDS = 0.015;
/** Keeps a position that is a whole number of samples from rounding down. */
const NUDGE = 0.004;

/** One layer's sound, from each channel of the files. */
function playLayer(dsp: Dsp, cues: Table, list: number, time: SongTime, channels: readonly Table[]) {
  const cue = readCues(dsp, cues, time, { columns: AUDIO_COLUMN_COUNT, list });
  const column = (name: keyof typeof AUDIO_COLUMNS): Value => cue.column(AUDIO_COLUMNS[name]);
  const precise = (name: keyof typeof AUDIO_COLUMNS): Value => cue.precise(AUDIO_COLUMNS[name]);

  // The place is worked out from the beat once, and then counted, as a beat is too coarse to read a sound by.
  const counted = dsp.preciseState();
  const isSounding = column('gain').gt(0);
  const found = preciseBeat(time)
    .sub(preciseBeat(cue.start))
    .mul(precise('samplesPerBeat'))
    .add(precise('elapsed'));
  const elapsed = cue.isFresh.or(dsp.rising(time.playing)).select(found.add(NUDGE).floor(), counted);
  counted.set(elapsed.add(isSounding.and(time.playing)));

  const [age, left] = [elapsed.single(), elapsed.neg().add(column('length')).single()];
  const ramp = (share: Value): Value => share.clamp(0, 1);
  const gain = column('gain')
    .mul(ramp(age.add(1).mul(column('edgeIn'))))
    .mul(ramp(left.mul(column('edgeOut'))))
    .mul(ramp(column('fadeIn').add(age.mul(column('fadeInRate')))))
    .mul(ramp(column('fadeOut').sub(age.mul(column('fadeOutRate')))));
  const speed = precise('speed');
  const frame = precise('firstFrame').add(elapsed.mul(speed));
  return {
    isEdited: cue.isEdited,
    sounds: channels.map((samples) => readAtSpeed(dsp, samples, frame, speed).mul(gain)),
  };
}

export const audioTrack = defineNode({
  type: 'audio-track',
  family: 'source',
  help: 'Plays clips of sound along the song, each with its trim, gain and fades. Drop files on its lane in the timeline, or record into it.',
  keywords: ['clips', 'recording', 'vocal', 'take', 'timeline'],
  songRole: 'audio',
  outputs: { out: 'audio' },
  params: {
    clips: {
      default: '',
      hidden: true,
      multiline: true,
      check: audioClipNotation.check,
      files: filesOf,
      help: 'A statement a clip, with the id of an embedded file: `at 8 for 16 trim 0.5 gain -3 fade-in 0.1 fade-out 2 [Voice]: take;`',
    },
    level,
    ...muteAndSolo,
  },
  implicit: {
    inputs: SONG_PORTS,
    params: {
      file: { default: '', file: 'audio' },
      audible: { default: true },
      tempo: { default: 120, min: 1, max: 1000, fixed: true },
      tempos: { default: '' },
    },
    derive(nodes, params) {
      const { tempo, tempos } = timingOf(songIn(nodes)?.params);
      return {
        file: filesOf(String(params.clips)).join(FILE_SEPARATOR),
        audible: isAudible(nodes, params),
        tempo,
        tempos,
      };
    },
  },
  panel: clipStrip(audioClipNotation.itemsOf),
  channels: 2,
  hosted: { role: 'none' },
  controller: ({ set }) => ({
    receive(message) {
      if (message.type === 'set' && message.name === SILENCED) set(SILENCED, message.value);
    },
  }),
  modular(inputs, dsp) {
    const { audio, sampleRate } = dsp;
    if (!audio?.channels[0]?.length) return { out: 0 };
    const time = songTimeOf(inputs);
    const cues = dsp.table((params) =>
      cueTable(audioCues(params.clips, audio, tempoMapOf(timingOf(params)), sampleRate)),
    );
    const channels = audio.channels.slice(0, 2).map((samples) => dsp.table(samples));
    const layers = [0, 1].map((list) => playLayer(dsp, cues, list, time, channels));

    const isHeard = dsp
      .setting((params) => Number(Reflect.get(params, 'audible')))
      .gt(dsp.live(SILENCED))
      .and(time.playing);
    const isCut = isHeard
      .ne(dsp.previous(isHeard))
      .or(layers[0]?.isEdited ?? 0)
      .and(isFirstSample(dsp).not());
    // At a pause, a jump, a mute or an edit, the step in the wave is added back and dies away, so it does not click.
    const [left = dsp.value(0), right = left] = channels.map((_, channel) => {
      const sound = isHeard.select(dsp.sum(layers.map(({ sounds }) => sounds[channel] ?? 0)), 0);
      const last = dsp.state();
      return last.set(sound.add(strike(dsp, isCut, MEND_SECONDS, last.sub(sound)))).mul(inputs.level);
    });
    return { out: [left, right] };
  },
});
