import { expect, test } from 'vitest';
import { placeInTiers } from '../../../../audio/dsp/compiler/analysis/tiers.ts';
import { op, Tier } from '../../../../audio/dsp/ir.ts';

test('work that only a `rarely` needs is in its section, where it can be skipped', () => {
  const region = (kind, voices) => ({ key: kind, kind, voices, bytes: 16 });
  const input = op('read', [], { region: region('signal', 1) });
  const condition = op('state', [], { region: region('state', 4) });
  const shared = op('floor', [input]);
  const first = op('mul', [shared, input]);
  const second = op('floor', [first]);
  const rarely = op('rarely', [condition, second]);
  const ops = [input, condition, shared, first, second, rarely, op('add', [rarely, shared])];
  for (const [id, each] of ops.entries()) each.id = id;

  const { tiers, isPoly } = placeInTiers({ ops, heardCount: ops.length });
  expect([shared, first, second].map(({ id }) => [tiers[id], isPoly[id]])).toEqual([
    [Tier.input, 0],
    [Tier.control, 1],
    [Tier.control, 1],
  ]);
});
