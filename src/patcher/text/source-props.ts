import { EFFECTS, MOTIONS } from '../../../graph/artwork/panel.ts';
import { portsOf } from '../../../graph/connector.ts';
import { normalName, PARAM } from '../../../graph/format.ts';
import type { PatchNode } from '../../../graph/node.ts';
import { isChoiceParam, isToggleParam, own } from '../../../graph/node-spec.ts';
import type { Patch } from '../../../graph/patch.ts';
import type { Attributes } from '../../../graph/svg/tree.ts';
import type { SourcePaneProps } from '../../editor/index.ts';
import type { PatcherModel } from '../create-patcher.ts';

/** Above this, the pane leaves the faces out. They would be most of the text, and slow to draw after each edit. */
const MOST_FACES = 300;

const NAMES: Readonly<Record<string, string>> = {
  node: 'nodetype label bypass',
  connector: 'from from-port to to-port amount',
  '': 'elementtype control motion travel pivot note color show effect span range face panel',
};

function suggest(patch: Patch, attributes: Attributes, attribute?: string): readonly string[] {
  const spec =
    patch.node(attributes.id ?? '')?.spec ?? patch.types.get(normalName(attributes['data-nodetype']));
  if (attribute === undefined) {
    const names = own(NAMES, normalName(attributes['data-elementtype']))?.split(' ') ?? [];
    return [
      ...Object.keys(spec?.params ?? {}).map((name) => PARAM + name),
      ...names.map((name) => `data-${name}`),
    ];
  }
  const param =
    spec && attribute.startsWith(PARAM) ? own(spec.params, attribute.slice(PARAM.length)) : undefined;
  if (param) return isChoiceParam(param) ? param.options : isToggleParam(param) ? ['true', 'false'] : [];

  const eachNode = (words: (node: PatchNode) => string[]) => (): string[] =>
    [...patch.nodes.values()].flatMap(words);
  const portsAt = (end: 'from' | 'to') => (): string[] => {
    const node = patch.node(attributes[`data-${end}`] ?? '');
    return node ? portsOf(node, end) : [];
  };
  const ids = eachNode(({ id }) => [id]);
  const values: Record<string, () => readonly string[]> = {
    'data-elementtype': () => ['node', 'connector'],
    'data-nodetype': () => [...patch.types.keys()],
    'data-from': ids,
    'data-to': ids,
    'data-face': ids,
    'data-from-port': portsAt('from'),
    'data-to-port': portsAt('to'),
    'data-control': eachNode((node) => Object.keys(node.spec.params).map((name) => `${node.id}.${name}`)),
    'data-show': eachNode((node) => portsOf(node, 'from').map((name) => `${node.id}.${name}`)),
    'data-motion': () => MOTIONS,
    'data-effect': () => EFFECTS,
  };
  return own(values, attribute)?.() ?? [];
}

/** The source pane of a patch. */
export const sourceProps = ({ editor, patch, serialize, parse }: PatcherModel): SourcePaneProps => ({
  editor,
  getText: () => (patch.nodes.size > MOST_FACES ? editor.text() : serialize()),
  parse,
  faults: () => patch.faults,
  suggest: (attributes, attribute) => suggest(patch, attributes, attribute),
});
