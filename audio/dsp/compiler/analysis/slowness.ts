// Which sections may be worked out in a few frames and interpolated, and which inputs must not be.
import { isMemory, type Op, type Region, Tier } from '../../ir.ts';
import type { Section } from './split.ts';

/** Operations that can make a pulse so short that it falls between two knots, the frames that are worked out. */
const ABRUPT = new Set<Op['code']>([
  'lt',
  'le',
  'eq',
  'ne',
  'toInt',
  'gather',
  'rarely',
  'frame',
  'tick',
  'readGroup',
]);
/** Operations that turn the least error in an argument into a jump in their result. */
const TOUCHY = new Set<Op['code']>(['lt', 'le', 'eq', 'ne', 'floor', 'toInt']);

/** By id: whether an operation depends on one for which `starts` holds. */
function downstreamOf({ ops }: Section, starts: (each: Op) => boolean): boolean[] {
  const follows: boolean[] = [];
  for (const each of ops) follows.push(starts(each) || each.args.some(({ id }) => follows[id]));
  return follows;
}

/** Whether its outputs are smooth where its inputs are. Its only states may be phasors that do not steer each other. */
export function isSmooth(section: Section, opaque: ReadonlySet<Region>): boolean {
  const varies = downstreamOf(section, ({ code }) => code === 'state');
  const isPlainPhasor = ({ args: [next] }: Op): boolean =>
    next?.code === 'advance' && !varies[next.args[1]?.id ?? 0];
  const movesByItself = section.all('update').length > 0;
  const lively = downstreamOf(section, ({ code }) => (movesByItself ? code === 'state' : code === 'read'));
  return section.ops.every((each) => {
    const { code, region, id } = each;
    if (code === 'update') return section.tier === Tier.running && isPlainPhasor(each);
    if (code === 'write') return !opaque.has(region as Region);
    return (
      !(ABRUPT.has(code) && (lively[id] || each.args.length === 0)) && (code === 'state' || !isMemory(region))
    );
  });
}

/** The inputs that decide a comparison, a position or a pitch. */
export function exactInputs(section: Section): Set<Region> {
  const isSound = ({ code, region }: Op): boolean =>
    code === 'state' || (code === 'read' && section.inputs.get(region as Region)?.isAudio === true);
  // A comparison on the sound itself, as in a clipper, does not make the controls that shaped that sound exact.
  const hasMemory = section.ops.some(({ region }) => isMemory(region));
  const sounds = section.tier >= Tier.audio && hasMemory ? downstreamOf(section, isSound) : [];
  const updates = new Map(section.all('update').map((update) => [update.region, update]));

  const decisive = section.ops.flatMap(({ code, args, id }) =>
    code === 'advance'
      ? args.slice(1)
      : TOUCHY.has(code) && (!sounds[id] || code === 'toInt' || code === 'floor')
        ? args
        : [],
  );
  const reached = new Set(decisive);
  const inputs = new Set<Region>();
  for (const { code, args, region } of reached) {
    if (region && section.inputs.has(region)) inputs.add(region);
    const update = code === 'state' && sounds.length === 0 ? updates.get(region) : undefined;
    for (const arg of update?.args ?? args) reached.add(arg);
  }
  return inputs;
}
