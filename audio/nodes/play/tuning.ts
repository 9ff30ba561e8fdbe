import type { DataFile } from '../../../graph/node-spec.ts';
import { defineNode } from '../../define-node.ts';
import { pitchOfKey, readMapping, USUAL_MAPPING } from '../../files/scala/mapping.ts';
import { EQUAL_TEMPERAMENT, readScale } from '../../files/scala/scale.ts';
import { A4 } from './midi.ts';

/** A scale of many small steps is played far beyond MIDI's 128 keys, by transposing. */
const [LOWEST_KEY, KEYS] = [-192, 512];

const scalaFile = (extension: string, read: DataFile['read']): { default: ''; file: DataFile } => ({
  default: '',
  file: { extensions: [extension], read },
});

export const tuning = defineNode({
  type: 'tuning',
  family: 'play',
  help: 'Retunes notes to any scale, from Scala files: just intonation, historical temperaments, or more steps to the octave.',
  keywords: ['scala', 'microtonal', 'temperament', 'intonation', 'scl', 'edo'],
  inputs: { in: 'pitch', gate: 'gate' },
  outputs: { out: 'pitch', mapped: 'gate' },
  params: {
    scale: { ...scalaFile('.scl', readScale), help: 'An .scl file. With none, twelve equal steps.' },
    mapping: {
      ...scalaFile('.kbm', readMapping),
      help: 'A .kbm file. With none, middle C is the first degree and keeps its pitch. An unmapped key plays the key below it, and `gate` reaches `mapped` only for the others.',
    },
  },
  channels: 1,
  modular({ in: pitch, gate }, dsp) {
    const scale = dsp.files.scale ? readScale(dsp.files.scale) : EQUAL_TEMPERAMENT;
    const mapping = dsp.files.mapping ? readMapping(dsp.files.mapping) : USUAL_MAPPING;
    const pitches = Array.from({ length: KEYS }, (_, index) =>
      pitchOfKey(scale, mapping, LOWEST_KEY + index),
    );
    let below = pitches.find((each) => each !== undefined) ?? 0;
    const filled = Float32Array.from(pitches, (each) => (below = each ?? below));
    const key = pitch.add(A4 - LOWEST_KEY);
    return {
      // A bend or a glide passes smoothly from one degree to the next.
      out: dsp.table(filled).read(key, 'linear'),
      mapped: gate.mul(
        dsp.table(Float32Array.from(pitches, (each) => Number(each !== undefined))).at(key.round()),
      ),
    };
  },
});
