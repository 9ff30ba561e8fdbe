/** How long a knob takes to reach its new value, in seconds. */
export const KNOB_SECONDS = 0.02;
/** How long a cable takes to fade in or out. */
export const FADE_SECONDS = 0.008;
/** How long after that begins an AudioParam has come within 70 dB of its end. */
export const FADED_SECONDS = 0.013;

const FLOAT_MAX = 3.4e38;

/** An AudioParam throws at what a float cannot hold. */
export const withinFloat = (value: number): number => Math.min(FLOAT_MAX, Math.max(-FLOAT_MAX, value));

/**
 * An approach and not a ramp, since a ramp is tied to a start that the audio thread may have passed
 * already, and then begins with a jump.
 */
export function approach(param: AudioParam, value: number, seconds: number, context: BaseAudioContext): void {
  if (seconds === 0) param.setValueAtTime(withinFloat(value), context.currentTime);
  else param.setTargetAtTime(withinFloat(value), context.currentTime, seconds / 5);
}
