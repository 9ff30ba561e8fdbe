import { GENERATORS, type Modulator } from '../../audio/files/soundfont/soundfont.ts';
import { writeSoundFont } from '../../audio/files/soundfont/write.ts';

export type Settings = Partial<Record<keyof typeof GENERATORS | number, number>> & {
  modulators?: Modulator[];
};

export const range = (low: number, high: number) => low + 256 * high;

const zoneOf = ({ modulators = [], ...settings }: Settings) => ({
  modulators,
  generators: new Map(
    Object.entries(settings).map(([name, value]) => [GENERATORS[name] ?? Number(name), value]),
  ),
});

/** A tenth of a second of a sine at 0.5, which is 440 Hz on the key 69. Its loop is ten cycles. */
const SINE = {
  ...{ name: 'Sine', loopStart: 1000, loopEnd: 2000, sampleRate: 44_000, rootKey: 69, correction: 0 },
  bytes: new Uint8Array(
    Int16Array.from({ length: 4400 }, (_, at) => Math.round(16_384 * Math.sin((Math.PI * at) / 50))).buffer,
  ),
};

/** Each preset has an instrument and a sample of its own. A zone loops the sample, unless it says otherwise. */
export const fontOf = (
  ...presets: { zones: Settings[]; bank?: number; program?: number; preset?: Settings; global?: Settings }[]
) =>
  writeSoundFont({
    info: Buffer.from('INFOifil\x04\0\0\0\x02\0\x01\0', 'latin1'),
    samples: presets.map(() => SINE),
    instruments: presets.map(({ zones, global }, sample) => ({
      name: `Instrument ${sample}`,
      zones: [
        ...(global ? [global] : []),
        ...zones.map((zone) => ({ ...zone, loopMode: zone.loopMode ?? 1, sample })),
      ].map(zoneOf),
    })),
    presets: presets.map(({ bank = 0, program, preset }, instrument) => ({
      ...{ name: `Preset ${instrument}`, bank, program: program ?? instrument },
      zones: [zoneOf({ ...preset, instrument })],
    })),
  });
