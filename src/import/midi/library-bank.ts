import { Draft } from '../draft.ts';
import type { SoundBank, TrackSound } from './sounds.ts';

const voiceOf = (
  name: string,
  source: string,
  params: Record<string, string>,
  envelope: Record<string, number>,
): TrackSound => ({
  name,
  moreInputs: [],
  addTo(draft, id) {
    const contents = new Draft();
    const part = (role: string, type: string, settings: Record<string, string | number>): string =>
      contents.add({ id: `${id}-${role}`, type, params: { ...settings } }).id;
    const [pitch = '', gate = '', velocity = ''] = ['pitch', 'gate', 'velocity'].map((port) =>
      part(port, 'inlet', { name: port, signal: port === 'velocity' ? 'control' : port }),
    );
    const [sound, shape, amp] = [
      part('source', source, params),
      part('envelope', 'adsr', envelope),
      part('amp', 'vca', { gain: 0 }),
    ];
    if (source === 'vco') contents.connect([pitch], [sound, 'pitch']);
    contents.connect([gate], [shape, 'gate']);
    const force = part('force', 'multiply', {});
    contents.connect([shape], [force]);
    contents.connect([velocity], [force, 'b']);
    contents.connect([force], [amp, 'gain']);
    contents.connect([sound], [amp]);
    const mix = part('mix', 'mixer', { level: 0.2 });
    contents.connect([amp], [mix]);
    contents.connect([mix], [part('out', 'outlet', { name: 'out' })]);
    draft.add({ id, type: 'subpatch', label: name, params: {}, contents });
  },
});

const KEYS = voiceOf(
  'Keys',
  'vco',
  { wave: 'triangle' },
  { attack: 0.003, decay: 1, sustain: 0.3, release: 0.2 },
);
const DRUMS = voiceOf(
  'Drums',
  'noise',
  { color: 'pink' },
  { attack: 0, decay: 0.15, sustain: 0, release: 0.15 },
);

export const libraryBank: SoundBank = {
  tail: 0.4,
  gain: 1,
  soundFor: ({ isDrums }) => (isDrums ? DRUMS : KEYS),
};
