import { BEND_RANGE, followParameters, MPE_ZONE } from '../../../graph/midi/registered-parameters.ts';

/** What a channel's controls stand at. Bend is from -1 to 1, and the others from 0 to 1. */
export interface InputChannel {
  bend: number;
  pressure: number;
  slide: number;
  isPedalDown: boolean;
  /** In semitones, once the device has stated it. */
  bendRange?: number;
}

/** An MPE zone has its master channel at one end of the sixteen, and its members next to that. */
const [LOWER_MASTER, UPPER_MASTER] = [0, 15];
const MOST_MEMBERS = 15;
const MEMBER_BEND_RANGE = 48;

export const AT_REST = { bend: 0, pressure: 0, slide: 0, isPedalDown: false } as const;

/** What one MIDI device has said of its channels, which are counted from 0. */
export class InputDevice {
  readonly channels: readonly InputChannel[] = Array.from({ length: 16 }, () => ({ ...AT_REST }));
  readonly #parameters = this.channels.map(followParameters);
  /** How many members each master has. */
  readonly #zones = new Map<number, number>();

  /** `isMpe` starts it with one zone of all channels, for a device that does not announce that. */
  constructor(isMpe: boolean) {
    if (isMpe) this.#setZone(LOWER_MASTER, MOST_MEMBERS);
  }

  /** The master of the zone that a channel is a member of. */
  masterOf(channel: number): number | undefined {
    for (const [master, members] of this.#zones)
      if (channel !== master && Math.abs(channel - master) <= members) return master;
    return undefined;
  }

  /** Follows a controller. Tells whether it changed a bend range or a zone. */
  configure(channel: number, controller: number, value: number): boolean {
    const change = this.#parameters[channel]?.(controller, value);
    if (change?.parameter === MPE_ZONE && (channel === LOWER_MASTER || channel === UPPER_MASTER))
      this.#setZone(channel, Math.min(change.coarse, MOST_MEMBERS));
    else if (change?.parameter === BEND_RANGE) {
      // The members of a zone share one range.
      const master = this.masterOf(channel);
      this.channels.forEach((state, other) => {
        if (other === channel || (master !== undefined && this.masterOf(other) === master))
          state.bendRange = change.coarse + change.fine / 100;
      });
    } else return false;
    return true;
  }

  #setZone(master: number, members: number): void {
    const before = this.channels.map((_, channel) => this.masterOf(channel));
    // The newer zone takes what it needs from the other.
    const other = UPPER_MASTER - master;
    this.#zones.set(other, Math.min(this.#zones.get(other) ?? 0, MOST_MEMBERS - 1 - members));
    this.#zones.set(master, members);
    this.channels.forEach((state, channel) => {
      const now = this.masterOf(channel);
      if (now === master) state.bendRange = MEMBER_BEND_RANGE;
      else if (channel === master || now !== before[channel]) state.bendRange = undefined;
    });
  }
}
