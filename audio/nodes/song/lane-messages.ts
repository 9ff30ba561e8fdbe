/** A track plays along with the MIDI messages that name this device, and ignores those that go to every keyboard. */
export const TRACK_INPUT = 'timeline';

/** A `set` message of this name silences a track without an edit, as rendering the stems does. */
export const SILENCED = 'silenced';
