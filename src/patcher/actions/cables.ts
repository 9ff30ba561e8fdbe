import { portsOf } from '../../../graph/connector.ts';
import { amountAttribute, canConnect, connect, repatch } from '../../../graph/edits/wiring.ts';
import type { PortRef } from '../../../graph/node.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { parseNumber } from '../../../graph/values/parse-value.ts';
import { tintOf } from '../../face/draw-face.ts';
import { placePort } from '../../face/placement.ts';
import { amountBox } from '../canvas/hit.ts';
import type { CableView } from '../canvas/scene.ts';
import { describePort } from '../panels/describe.ts';
import type { Choice, LooseCable, Plug, Workbench } from '../workbench.ts';
import { besideOf, typeChoices } from './nodes.ts';
import { bestPort, inOrder, otherEnd } from './plugs.ts';

export const accepts = ({ patch }: Workbench, { fixed, replaces }: LooseCable, plug: Plug): boolean =>
  plug.end !== fixed.end && canConnect(patch, ...inOrder(fixed, plug), replaces);

export function plugIn({ editor, patch }: Workbench, { fixed, replaces }: LooseCable, plug: PortRef): void {
  const cable = replaces && patch.connectors.get(replaces);
  editor.edit((transaction) => {
    if (cable) repatch(transaction, patch, cable, ...inOrder(fixed, plug));
    else connect(transaction, patch, ...inOrder(fixed, plug));
  });
}

/** Connects with no pointer: lists the ports that a cable from `fixed` could reach, new nodes, and last its own node's. */
export function offerTargets(bench: Workbench, fixed: Plug): void {
  const placed = bench.scene.viewOf(fixed.node)?.placed.peek();
  if (!placed) return;
  const end = otherEnd(fixed.end);
  const nodes = bench.patch.nodesIn(placed.node.scope);
  const existing = nodes.flatMap((node) => {
    const best = bestPort(bench, fixed, node.spec);
    return portsOf(node, end)
      .filter((port) => accepts(bench, { fixed }, { node: node.id, port, end }))
      .map((port) => ({ node, port, likely: port === best }));
  });
  existing.sort((a, b) => Number(b.likely) - Number(a.likely));
  const choicesOn = (ownNode: boolean): Choice[] =>
    existing
      .filter(({ node }) => (node.id === fixed.node) === ownNode)
      .map(
        ({ node, port }): Choice => ({
          label: describePort(bench, { node: node.id, port }),
          detail: node.id,
          group: 'In this patch',
          color: tintOf(node),
          choose: () => plugIn(bench, { fixed }, { node: node.id, port }),
        }),
      );
  bench.popup.value = {
    kind: 'picker',
    label: `Connect ${describePort(bench, fixed)} to`,
    at: placePort(placed, fixed.end, fixed.port),
    query: '',
    choices: [
      ...choicesOn(false),
      ...typeChoices(bench, (size) => besideOf(bench, placed.box, fixed.end, size), fixed),
      ...choicesOn(true),
    ],
  };
}

export function setAmount({ editor }: Workbench, connector: SvgElement, amount: number): void {
  editor.edit((transaction) => transaction.set(connector, amountAttribute(amount)));
}

/** Returns what is wrong with the text, if it was not taken. An amount is in the unit of the knob that it turns. */
export function commitAmount(bench: Workbench, connector: SvgElement, text: string): string | undefined {
  const to = bench.patch.connectors.get(connector)?.to;
  const param = to && bench.patch.node(to.node)?.spec.params[to.port];
  const parsed = parseNumber(text, param && 'unit' in param ? param.unit : undefined);
  if (parsed.problem === undefined) setAmount(bench, connector, parsed.value);
  return parsed.problem;
}

export function typeAmount(bench: Workbench, view: CableView): void {
  const box = amountBox(view);
  if (!box) return;
  bench.popup.value = {
    kind: 'field',
    label: 'Amount',
    box,
    text: String(view.connector.peek().amount),
    replacing: true,
    commit: (text) => commitAmount(bench, view.element, text),
    reset: () => setAmount(bench, view.element, 1),
  };
}
