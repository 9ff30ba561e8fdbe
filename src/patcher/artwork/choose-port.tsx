import { signal } from '@preact/signals';
import type { PortRef } from '../../../graph/node.ts';
import { centerOf, type Point } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import type { Mode } from '../../editor/index.ts';
import { displayName, type Node } from '../../face/measure.ts';
import { nodeAt } from '../canvas/hit.ts';
import type { Workbench } from '../workbench.ts';

export interface PortQuestion {
  readonly bench: Workbench;
  readonly shape: SvgElement;
  readonly hint: string;
  /** The parameters or outputs of a node that would do, the likeliest first. */
  portsOf(node: Node): string[];
  choose(ref: PortRef): void;
}

function offer({ bench, portsOf, choose }: PortQuestion, nodes: readonly Node[], at: Point): void {
  const choices = nodes.flatMap((node) =>
    portsOf(node).map((port) => ({
      label: `${node.label}: ${displayName(port)}`,
      alias: `${node.id}.${port}`,
      choose: () => choose({ node: node.id, port }),
    })),
  );
  bench.editor.finish();
  bench.popup.value = { kind: 'picker', label: 'Link to', at, query: '', choices };
}

/** After a shape has been chosen: waits for a click on the knob or the output that it is to be linked to. */
export const choosePort: Mode<PortQuestion> = {
  name: 'choose-port',
  cursor: 'crosshair',
  enter(editor, question) {
    const { bench, shape, hint, portsOf, choose } = question;
    const pointer = signal<Point>();
    const box = editor.boundsOf(shape);
    return {
      hint,
      spansClicks: true,
      pointerMove({ screen }) {
        pointer.value = screen;
      },
      pointerUp({ point }) {
        const { view, part } = nodeAt(bench, point) ?? {};
        const node = view?.placed.peek().node;
        const ports = node ? portsOf(node) : [];
        if (!node || ports.length === 0) return;
        const named =
          part?.kind === 'param' ? part.row.name : part?.kind === 'port' ? part.port.name : undefined;
        const isObvious = ports.length === 1 || part?.kind === 'control';
        const port = ports.find((name) => name === named) ?? (isObvious ? ports[0] : undefined);
        if (port === undefined) return offer(question, [node], point);
        editor.finish();
        choose({ node: node.id, port });
      },
      commands: [
        {
          id: 'choose-from-list',
          label: 'Choose from a list',
          keys: ['Enter'],
          run: ({ point }) => offer(question, bench.patch.nodesIn(undefined), point),
        },
      ],
      overlay() {
        const [from, to] = [box && editor.view.toScreen(centerOf(box)), pointer.value];
        return from && to && <path class="ink-partners" d={`M${from.x} ${from.y}L${to.x} ${to.y}`} />;
      },
    };
  },
};
