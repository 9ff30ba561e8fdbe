import type { JSX } from 'preact';
import { busName, partnersOf } from '../../../graph/implicit/buses.ts';
import type { PatchNode } from '../../../graph/node.ts';
import { goTo } from '../canvas/focus.ts';
import type { Workbench } from '../workbench.ts';

/** The other ends of a send's or a receive's bus, each a button that goes there. */
export function Partners({ bench, node }: { bench: Workbench; node: PatchNode }): JSX.Element {
  const { patch } = bench;
  const partners = partnersOf(patch, node);
  const describe = ({ id, label, spec }: PatchNode): string => {
    const far = patch
      .cablesOf(id)
      .map(({ from, to }) => patch.node(from.node === id ? to.node : from.node)?.label);
    return far.length > 0
      ? `${label} ${spec.bus === 'send' ? 'from' : 'to'} ${[...new Set(far)].join(', ')}`
      : label;
  };
  return (
    <section>
      <h3>Also on "{busName(node)}"</h3>
      {!partners.some(({ spec }) => spec.bus !== node.spec.bus) && (
        <p>No {node.spec.bus === 'send' ? 'receive' : 'send'} has this name.</p>
      )}
      <div class="ink-actions">
        {partners.map((partner) => (
          <button key={partner.id} type="button" onClick={() => goTo(bench, partner.element)}>
            {describe(partner)}
          </button>
        ))}
      </div>
    </section>
  );
}
