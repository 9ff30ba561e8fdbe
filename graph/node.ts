import { choices, type Fault } from './fault.ts';
import { EXPOSE, isNodeElement, normalName, PARAM } from './format.ts';
import {
  canBypass,
  defaultValues,
  isNumberParam,
  type NodeSpec,
  own,
  type ParamValues,
} from './node-spec.ts';
import type { SvgDocument } from './svg/document.ts';
import { type Attributes, type SvgElement, walk } from './svg/tree.ts';
import { parseToggle, parseValue } from './values/parse-value.ts';

/** A port or parameter of a node. */
export interface PortRef {
  readonly node: string;
  readonly port: string;
}

/** A node element as it was last read. It is immutable: an edit gives a new one. */
export interface PatchNode<Type extends NodeSpec = NodeSpec> {
  readonly element: SvgElement;
  /** The attributes that were read. */
  readonly attributes: Attributes;
  readonly id: string;
  /** The contents element that it stands in, or none at the top of the patch. */
  readonly scope: SvgElement | undefined;
  /** Missing if the file names a type that we do not have. */
  readonly type: Type | undefined;
  /** Its ports and parameters: the type's, a subpatch's own, or those that a missing type's cables name. */
  readonly spec: NodeSpec;
  readonly label: string;
  readonly params: ParamValues;
  readonly bypassed: boolean;
  /** The parameters that it shows on its subpatch's face, with their names there. */
  readonly exposed: ReadonlyMap<string, string>;
  /** For a subpatch: where each of its ports and parameters leads inside it. */
  readonly innerPorts?: ReadonlyMap<string, PortRef>;
  readonly faults: readonly Fault[];
}

export const describeNode = ({ attributes }: SvgElement): string =>
  attributes.id ? `Node "${attributes.id}"` : 'A node with no id';

/** The node types that a document names, at every depth of subpatch. */
export function typeNamesIn({ top }: SvgDocument): Set<string> {
  const names = new Set<string>();
  walk(top, (element) => {
    if (isNodeElement(element)) names.add(normalName(element.attributes['data-nodetype']));
  });
  return names;
}

function placeholderSpec(type: string): NodeSpec {
  const help = 'This node type is not installed. The node is kept as it is, and makes no sound.';
  return {
    type,
    title: type || 'No type',
    family: 'structure',
    help,
    engine: 'none',
    inputs: {},
    outputs: {},
    params: {},
  };
}

/** The parameters that an element's attributes give, as text. */
export const writtenParams = ({ attributes }: SvgElement): Record<string, string> =>
  Object.fromEntries(
    Object.entries(attributes).flatMap(([name, text]) =>
      name.startsWith(PARAM) ? [[normalName(name.slice(PARAM.length)), text]] : [],
    ),
  );

/** `before` is the type that the node had at its last reading. */
export function readNode<Type extends NodeSpec>(
  element: SvgElement,
  scope: SvgElement | undefined,
  types: ReadonlyMap<string, Type>,
  before?: Type,
): PatchNode<Type> {
  const { attributes } = element;
  const faults: Fault[] = [];
  const complain = (cause: string, fatal = false): void => {
    faults.push({ element, message: `${describeNode(element)}: ${cause}`, fatal });
  };

  const typeName = normalName(attributes['data-nodetype']);
  const listed = types.get(typeName);
  const type =
    listed?.derive?.(writtenParams(element), before?.type === typeName ? before : undefined) ?? listed;
  const spec = type ?? placeholderSpec(typeName);
  if (!type) complain(typeName ? `unknown type "${typeName}"` : 'data-nodetype is missing');

  const params = defaultValues(spec);
  const exposed = new Map<string, string>();
  for (const [attribute, text] of type ? Object.entries(attributes) : []) {
    if (attribute.startsWith(EXPOSE)) exposed.set(attribute.slice(EXPOSE.length), normalName(text));
    if (!attribute.startsWith(PARAM)) continue;
    const name = normalName(attribute.slice(PARAM.length));
    const param = own(spec.params, name);
    if (!param) {
      complain(`${typeName} has no parameter "${name}"; ${choices(Object.keys(spec.params))}`);
      continue;
    }
    const parsed = parseValue(text, param);
    if (parsed.problem === undefined) params[name] = parsed.value;
    else {
      const tooManyVoices = isNumberParam(param) && param.unit === 'voices' && Number(text) > param.max;
      complain(`${name}: ${parsed.problem}`, tooManyVoices);
    }
  }

  const bypass = parseToggle(attributes['data-bypass'] ?? 'false');
  if (bypass.problem !== undefined) complain(`data-bypass: ${bypass.problem}`);
  const bypassed = bypass.problem === undefined && bypass.value && canBypass(spec);

  const id = attributes.id?.trim() ?? '';
  const label = attributes['data-label'] ?? spec.title;
  return { element, attributes, id, scope, type, spec, label, params, bypassed, exposed, faults };
}
