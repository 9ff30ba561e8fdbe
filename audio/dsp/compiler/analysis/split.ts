import { ownVoice } from '../../builder/wiring.ts';
import { isBuffer, type Op, op, type Region, Tier } from '../../ir.ts';
import { FIRST_FRAME, LANES, signalBytes } from '../../memory-map.ts';
import type { Optimizer } from '../optimizer/index.ts';
import type { Listing } from './number.ts';
import { placeInTiers } from './tiers.ts';

export interface SectionInput {
  readonly buffer: Region;
  isAudio: boolean;
  /** The section reads it across voices, so a change in any voice of the input may affect all voices of the section. */
  crosses: boolean;
}

/** The work of one tier of a cluster, or of a part of it, as a loop of its own from buffers to buffers. */
export class Section {
  readonly tier: number;
  readonly isPoly: boolean;
  /** Each after its arguments, with its place here as its id. */
  readonly ops: Op[] = [];
  readonly inputs = new Map<Region, SectionInput>();

  constructor(tier: number, isPoly: boolean) {
    this.tier = tier;
    this.isPoly = isPoly;
  }

  add(added: Op): Op {
    const { code, region } = added;
    added.id = this.ops.push(added) - 1;
    if (isBuffer(region) && code !== 'write' && code !== 'address') {
      const input = this.inputs.get(region) ?? { buffer: region, isAudio: false, crosses: false };
      input.crosses ||= code !== 'read';
      this.inputs.set(region, input);
    }
    return added;
  }

  all(code: Op['code']): Op[] {
    return this.ops.filter((each) => each.code === code);
  }
}

export interface Split {
  /** In an order in which they can run. */
  readonly sections: readonly Section[];
  /** The buffers that carry values from one section to another. */
  readonly inner: readonly Region[];
  /** The inner buffers that hold no float, but an integer or half of a double, and so cannot be interpolated. */
  readonly opaque: ReadonlySet<Region>;
}

const INTEGER_CODES = new Set([
  'toInt',
  'iadd',
  'isub',
  'imul',
  'imin',
  'imax',
  'shift',
  'xor',
  'upper',
  'row',
]);

/** Cuts a cluster's work into sections, or with `whole` leaves it in one. This is loop fission. */
export function split(listing: Listing, voices: number, whole: boolean, optimizer?: Optimizer): Split {
  const plan = placeInTiers(listing);
  const { tiers, isPoly } = plan;
  const parts = whole ? undefined : optimizer?.shelter(listing.ops, plan);
  const isAnyPoly = isPoly.includes(1);
  const sections = new Map<number, { section: Section; known: Map<Op, Op> }>();
  const handedOver = new Map<Op, Region[]>();
  const [inner, opaque] = [[] as Region[], new Set<Region>()];

  const homeOf = ({ id }: Op): { section: Section; known: Map<Op, Op> } => {
    const [tier, poly] = whole
      ? [Tier.audio, isAnyPoly]
      : [Math.max(tiers[id] ?? 0, Tier.knob), isPoly[id] === 1];
    const rank = (2 * tier + Number(poly)) * listing.ops.length + (parts?.[id] ?? 0);
    const home = sections.get(rank) ?? { section: new Section(tier, poly), known: new Map() };
    sections.set(rank, home);
    return home;
  };

  /** It is cheaper to repeat these operations in each section than to pass their results through a buffer. */
  const isRepeated = ({ id, code }: Op): boolean =>
    code === 'read' ||
    code === 'raise' ||
    code === 'widen' ||
    (tiers[id] === Tier.constant && code !== 'check');

  const handOver = (value: Op): Region[] => {
    const { section, known } = homeOf(value);
    const made = known.get(value) as Op;
    const pieces = value.wide ? [section.add(op('lower', [made])), section.add(op('upper', [made]))] : [made];
    const lanes = section.isPoly ? Math.max(voices, LANES) : 1;
    const buffers = pieces.map((piece): Region => {
      const buffer = {
        key: `${inner.length}`,
        kind: 'signal',
        voices: lanes,
        bytes: signalBytes(lanes),
      } as const;
      inner.push(buffer);
      if (value.wide || INTEGER_CODES.has(value.code)) opaque.add(buffer);
      section.add(op('write', [piece], { region: buffer, value: FIRST_FRAME }));
      return buffer;
    });
    handedOver.set(value, buffers);
    return buffers;
  };

  const valueIn = (home: ReturnType<typeof homeOf>, value: Op): Op => {
    const { section, known } = home;
    const found = known.get(value);
    if (found) return found;
    let made: Op;
    if (value.code === 'raise') {
      made = valueIn(home, value.args[0] as Op);
      if (value.value === Tier.audio) markAudio(section, made);
    } else if (isRepeated(value) || homeOf(value) === home) {
      made = section.add(
        op(
          value.code,
          value.args.map((arg) => valueIn(home, arg)),
          value,
        ),
      );
    } else {
      const reads = (handedOver.get(value) ?? handOver(value)).map((buffer) => section.add(ownVoice(buffer)));
      if (tiers[value.id] === Tier.audio) for (const read of reads) markAudio(section, read);
      made = value.wide ? section.add(op('join', reads, { wide: true })) : (reads[0] as Op);
    }
    known.set(value, made);
    return made;
  };

  for (const each of listing.ops) if (!isRepeated(each)) valueIn(homeOf(each), each);
  const ranked = [...sections].sort(([a], [b]) => a - b);
  return { sections: ranked.map(([, { section }]) => section), inner, opaque };
}

function markAudio({ inputs }: Section, { region }: Op): void {
  const input = region && inputs.get(region);
  if (input) input.isAudio = true;
}
