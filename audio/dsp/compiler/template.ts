import type { Region } from '../ir.ts';
import { groupsOf, LANES, stateBytes, VECTOR_BYTES } from '../memory-map.ts';
import type { Listing } from './analysis/number.ts';
import { split } from './analysis/split.ts';
import type { Location } from './kernel/kernel.ts';
import type { Optimizer } from './optimizer/index.ts';
import { type Role, Routine } from './routine.ts';

export interface TemplateOptions {
  readonly voices: number;
  readonly role: Role;
  /** Whether it takes turns with other clusters frame by frame, and so must stay one routine. */
  readonly lockstep: boolean;
}

/** A cluster's work, apart from the memory that it is done on. All clusters that do the same share one. */
export interface Template {
  /** In an order in which they can run. */
  readonly routines: readonly Routine[];
  /** The size of the memory that the routines keep to themselves. Its slot follows those of the listing. */
  readonly scratchBytes: number;
}

/** What a routine needs of the template that it is part of: where its regions are, and room for more. */
export interface RoutineHome extends TemplateOptions {
  readonly optimizer: Optimizer | undefined;
  /** The buffers that hold no float, and so cannot be interpolated. */
  readonly opaque: ReadonlySet<Region>;
  /** Whether a buffer's contents follow from knobs alone. */
  isFromKnobs(buffer: Region): boolean;
  locate(region: Region): Location;
  /** A new state in the scratch memory. */
  newState(voices: number, words?: number): Region;
}

export function makeTemplate(listing: Listing, options: TemplateOptions, optimizer?: Optimizer): Template {
  const { sections, inner, opaque } = split(listing, options.voices, options.lockstep, optimizer);
  const locations = new Map<Region, Location>(
    listing.regions.map((region, slot) => [region, { slot, offset: 0 }]),
  );
  let scratchBytes = 0;
  const inScratch = (region: Region): Region => {
    locations.set(region, { slot: listing.regions.length, offset: scratchBytes });
    scratchBytes += Math.ceil(region.bytes / VECTOR_BYTES) * VECTOR_BYTES;
    return region;
  };
  inner.forEach(inScratch);

  const routines: Routine[] = [];
  const home: RoutineHome = {
    ...options,
    optimizer,
    opaque,
    isFromKnobs: (buffer) =>
      buffer.kind === 'knob' ||
      routines.some(({ isFromKnobs, outputs }) => isFromKnobs && outputs.includes(buffer)),
    // The engine's own clocks are in no slot: they are at the address 0, which the last slot holds.
    locate: (region) => locations.get(region) ?? { slot: listing.regions.length + 1, offset: 0 },
    newState: (voices, words = groupsOf(voices) * LANES) =>
      inScratch({ key: '', kind: 'state', voices, bytes: Math.max(4 * words, stateBytes(voices)) }),
  };
  for (const section of sections) routines.push(new Routine(section, home, routines));
  return { routines, scratchBytes };
}
