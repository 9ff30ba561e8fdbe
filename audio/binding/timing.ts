/** How long a knob takes to reach its new value, in seconds. */
export const KNOB_SECONDS = 0.02;
/** How long a cable takes to fade in or out. */
export const FADE_SECONDS = 0.008;
/** How long after that begins an AudioParam has come within 70 dB of its end. */
export const FADED_SECONDS = 0.013;

/** A crossfade of AudioParams is set to start this much later, lest the audio thread pass its start between the two calls. */
export const CROSSFADE_LEAD_SECONDS = 0.05;

const FLOAT_MAX = 3.4e38;

/** An AudioParam throws at what a float cannot hold. */
export const withinFloat = (value: number): number => Math.min(FLOAT_MAX, Math.max(-FLOAT_MAX, value));

/**
 * An approach and not a ramp, since a ramp is tied to a start that the audio thread may have passed
 * already, and then begins with a jump.
 */
export function approach(param: AudioParam, value: number, seconds: number, time: number): void {
  if (seconds === 0) param.setValueAtTime(withinFloat(value), time);
  else param.setTargetAtTime(withinFloat(value), time, seconds / 5);
}
