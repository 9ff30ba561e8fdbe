/** General MIDI's drums start on this key, which is B1. */
const FIRST_DRUM = 35;

const NAMES =
  `Deep kick, Kick, Side stick, Snare, Clap, Electric snare, Low floor tom, Closed hat, High floor tom,
Pedal hat, Low tom, Open hat, Low mid tom, High mid tom, Crash, High tom, Ride, China, Ride bell, Tambourine, Splash,
Cowbell, Crash 2, Vibraslap, Ride 2, High bongo, Low bongo, Muted conga, High conga, Low conga, High timbale,
Low timbale, High agogo, Low agogo, Cabasa, Maracas, Short whistle, Long whistle, Short guiro, Long guiro, Claves,
High wood block, Low wood block, Muted cuica, Open cuica, Muted triangle, Open triangle`.split(/,\s/);

export const DRUM_KEYS = NAMES.map((_, index) => FIRST_DRUM + index);

export const drumName = (key: number): string | undefined => NAMES[key - FIRST_DRUM];
