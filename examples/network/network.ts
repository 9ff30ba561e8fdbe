import {
  type Box,
  createElement,
  type Editor,
  type Extension,
  type Mode,
  type Point,
  type Shape,
  type SvgElement,
  shapes,
  type Transaction,
} from 'inkpatch/editor';

const RADIUS = 50;

const isNode = (element: SvgElement): boolean => element.attributes['data-elementtype'] === 'node';
const isConnector = (element: SvgElement): boolean => element.attributes['data-elementtype'] === 'connector';

const everyElement = (parent: SvgElement): SvgElement[] =>
  parent.children.flatMap((child) => (child.type === 'element' ? [child, ...everyElement(child)] : []));

const endsOf = ({ attributes }: SvgElement): (string | undefined)[] => [
  attributes['data-from'],
  attributes['data-to'],
];

const connectorsOf = (editor: Editor, node: SvgElement): SvgElement[] =>
  everyElement(editor.document.root).filter(
    (element) => isConnector(element) && endsOf(element).includes(node.attributes.id ?? ''),
  );

const middleOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });

function centerOf(editor: Editor, id = ''): Point | undefined {
  const node = editor.document.byId(id);
  const bounds = node && editor.boundsOf(node);
  return bounds && middleOf(bounds);
}

/** Runs a line from the rim around `from` to `to`, short of it by `gap`. It hides when there is no room. */
function stretch(transaction: Transaction, line: SvgElement, from: Point, to: Point, gap: number): void {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const along = (axis: 'x' | 'y', distance: number): number =>
    Number((from[axis] + ((to[axis] - from[axis]) * distance) / (length || 1)).toFixed(3));
  transaction.set(line, {
    x1: along('x', RADIUS),
    y1: along('y', RADIUS),
    x2: along('x', length - gap),
    y2: along('y', length - gap),
    visibility: length < RADIUS + gap ? 'hidden' : undefined,
  });
}

/** Adds 50 to each channel of a colour written as `#rrggbb`. */
const lighter = (color: string): string =>
  color.replace(/[\da-f]{2}/gi, (channel) => Math.min(255, Number.parseInt(channel, 16) + 50).toString(16));

const node: Shape = {
  ...shapes.circle,
  matches: isNode,
  anchors: undefined,
  scale: undefined,
  onRemove(element, transaction, editor) {
    for (const line of connectorsOf(editor, element)) transaction.remove(line);
  },
};

// With no `move` and no `anchors`, a connector can only be selected, painted and deleted.
const connector: Shape = { matches: isConnector };

const addConnector: Mode<SvgElement> = {
  name: 'add-connector',
  cursor: 'crosshair',
  enter(editor, source) {
    const line = createElement('line', { stroke: 'black', 'stroke-width': 5 });
    const from = source.attributes.id ?? editor.document.idMaker()('node');
    editor.edit((transaction) => {
      transaction.set(source, { id: from });
      // Behind the nodes, so that the pointer finds them and not the line.
      transaction.insert(
        editor.container(),
        line,
        editor.container().children.find(({ type }) => type === 'element'),
      );
    });
    return {
      hint: 'Click the node to connect to.',
      pointerMove({ point }) {
        editor.edit((transaction) => stretch(transaction, line, centerOf(editor, from) ?? point, point, 0));
      },
      pointerUp({ hit }) {
        const target = hit && isNode(hit.element) && hit.element !== source ? hit.element : undefined;
        if (!target) return;
        if (connectorsOf(editor, target).some((other) => endsOf(other).includes(from))) {
          editor.notice.value = 'These nodes are connected already.';
          editor.cancel();
          return;
        }
        const to = target.attributes.id ?? editor.document.idMaker()('node');
        editor.edit((transaction) => {
          transaction.set(target, { id: to });
          transaction.set(line, { 'data-elementtype': 'connector', 'data-from': from, 'data-to': to });
        });
        editor.finish();
      },
    };
  },
};

export const network: Extension = {
  shapes: [node, connector],
  modes: [addConnector],
  idAttributes: ['data-from', 'data-to'],

  addItems: [
    {
      label: 'Node',
      run({ editor, point }) {
        const { x, y } = editor.snap(point);
        const id = editor.document.idMaker()('node');
        const circle = createElement('circle', {
          'data-elementtype': 'node',
          id,
          cx: x,
          cy: y,
          r: RADIUS,
          stroke: '#28b6f6',
        });
        editor.edit((transaction) => transaction.insert(editor.container(), circle));
        editor.select([circle]);
      },
    },
  ],

  actions: [
    {
      label: 'New connector',
      when: ({ hit }) => hit !== undefined && isNode(hit.element),
      run: ({ editor, hit }) => hit && editor.enter(addConnector, hit.element),
    },
  ],

  // A copy takes just those connectors whose two ends it takes.
  chooseCopied(elements, editor) {
    const ids = new Set(elements.map(({ attributes }) => attributes.id));
    const among = everyElement(editor.document.root).filter(
      (element) => isConnector(element) && endsOf(element).every((id) => ids.has(id)),
    );
    return [...elements.filter((element) => !isConnector(element)), ...among];
  },

  // Whatever changed a node, be it a drag, a key, a paste or the panel, its fill and its lines follow.
  followUp(diff, transaction, editor) {
    const changed = new Set(diff.map((change) => (change.kind === 'update' ? change.element : change.node)));
    for (const element of changed) {
      if (element.type !== 'element' || !editor.document.contains(element)) continue;
      const { stroke = '' } = element.attributes;
      if (
        isNode(element) &&
        /^#[\da-f]{6}$/i.test(stroke) &&
        element.attributes.fill?.toLowerCase() !== lighter(stroke)
      ) {
        transaction.set(element, { fill: lighter(stroke) });
      }
      for (const line of isNode(element) ? connectorsOf(editor, element) : [element].filter(isConnector)) {
        const [from, to] = endsOf(line).map((id) => centerOf(editor, id));
        if (from && to) stretch(transaction, line, from, to, RADIUS);
      }
    }
  },
};
