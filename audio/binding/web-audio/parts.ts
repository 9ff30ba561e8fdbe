// What only a patch with Web Audio nodes needs, to be fetched as one.
export { WebAudioCable } from './cable.ts';
export { WebAudioVoices } from './voices.ts';
