import type { CircuitCable } from './circuit.ts';
import type { PatchNode } from './node.ts';
import type { Patch } from './patch.ts';
import type { SvgDocument } from './svg/document.ts';
import type { SvgElement } from './svg/tree.ts';

/** What a port carries. `pitch` is in semitones from A4, and a `gate` is 0 or 1. */
export const SIGNALS = ['audio', 'control', 'pitch', 'gate'] as const;
export type Signal = (typeof SIGNALS)[number];

/** Where a type stands in the menus, and the colour of its face. */
export const FAMILIES = [
  'play',
  'sequence',
  'source',
  'modulation',
  'filter',
  'effect',
  'mix',
  'math',
  'display',
  'structure',
] as const;
export type Family = (typeof FAMILIES)[number];

export const UNITS = ['Hz', 's', 'dB', 'st', 'cents', 'bpm', 'voices'] as const;
export type Unit = (typeof UNITS)[number];

export const MAX_VOICES = 128;

interface ParamBase {
  readonly help?: string;
  /** Has no row on the face, usually because the type's panel edits it. The inspector still shows it. */
  readonly hidden?: boolean;
}

/** Also an input port of the same name, unless it is `fixed`. */
export interface NumberParam extends ParamBase {
  readonly default: number;
  /** The knob's travel. A typed or modulated value may go beyond it, unless the parameter is `fixed`. */
  readonly min: number;
  readonly max: number;
  readonly unit?: Unit;
  /** `log` needs a `min` above zero. `square` gives the fine end of a range that starts at zero. */
  readonly taper?: 'linear' | 'log' | 'square';
  readonly step?: number;
  /**
   * The value that the editor gives the knob, if it is still at its default, when an envelope or a gate is
   * cabled to it.
   */
  readonly restsAt?: number;
  /** A count or a buffer length: it has no port, and changing it rebuilds the node. */
  readonly fixed?: boolean;
  /** Although it is `fixed`, it only fills a table, so changing it rebuilds nothing. */
  readonly tabled?: boolean;
}

export interface ChoiceParam extends ParamBase {
  readonly default: string;
  readonly options: readonly string[];
}

export interface ToggleParam extends ParamBase {
  readonly default: boolean;
}

/** A kind of embedded file that is not sound. A recipe gets its bytes. */
export interface DataFile {
  /** With their dots. Such a file that is dropped on the canvas goes to a node of this type. */
  readonly extensions: readonly string[];
  /** @throws {Error} that says what is wrong with the file, which is then a fault. */
  read?(bytes: Uint8Array): unknown;
  /** What is saved, given the parameters of each node that uses the file. Nothing keeps it whole. */
  trim?(bytes: Uint8Array, users: readonly ParamValues[]): Uint8Array<ArrayBuffer> | undefined;
}

export interface TextParam extends ParamBase {
  readonly default: string;
  /** Says what is wrong with a value, if anything is. */
  readonly check?: (text: string) => string | undefined;
  /** The value names a file: the id of embedded `audio` or data, or the name or URL of a `link`. */
  readonly file?: 'audio' | 'link' | DataFile;
  /** The value names a MIDI device, and the editor lists those that are plugged in. Empty means any input, or the first output. */
  readonly device?: 'input' | 'output';
  readonly multiline?: boolean;
  /** The ids of the embedded audio files that a value lists among other things. */
  readonly files?: (text: string) => string[];
  /** The value is a program, and is typed in a code editor. */
  readonly language?: Language;
  /** The value is the id of a shape. The parameter named here then holds the shape's outline, as path data. */
  readonly outlineIn?: string;
  /** Works that outline out. The type brings it, so that a page whose patch plays no shape loads no geometry. */
  outlineOf?(svg: SvgDocument, shape: SvgElement): string;
  /** The item on a shape's menu that adds a node with this parameter set to the shape. */
  readonly offeredAs?: string;
}

/** What a code editor needs to know of a language. */
export interface Language {
  readonly keywords: readonly string[];
  readonly functions: readonly string[];
  readonly constants: readonly string[];
  readonly units: readonly string[];
  /** The text as an attribute should hold it, and back again. */
  store(text: string): string;
  restore(stored: string): string;
  /** The first thing that is wrong, with its place as offsets into the text. */
  mistakeIn(
    text: string,
  ): { readonly from: number; readonly to: number; readonly message: string } | undefined;
}

export type Param = NumberParam | ChoiceParam | ToggleParam | TextParam;
export type ParamValue = number | string | boolean;
export type Params = Readonly<Record<string, Param>>;
export type Ports = Readonly<Record<string, Signal>>;

export type ValueOf<P extends Param> = P extends { readonly options: readonly (infer Option)[] }
  ? Option
  : P['default'] extends number
    ? number
    : P['default'] extends boolean
      ? boolean
      : string;

export type ValuesOf<P extends Params> = { readonly [Name in keyof P]: ValueOf<P[Name]> };
export type ParamValues = Readonly<Record<string, ParamValue>>;

/** A node of a song, as the others see it. */
export interface SongNode {
  readonly spec: Pick<NodeSpec, 'songRole'>;
  readonly params: ParamValues;
}

/** What a node gets from other nodes with no connector. None of it is on its face or in the file. */
export interface Implicit {
  /** Each is cabled from the first output of the same name in the file, while `listens` holds. */
  readonly inputs?: Ports;
  readonly outputs?: Ports;
  listens?(params: ParamValues): boolean;
  /** Parameters whose values `derive` works out, from the file's nodes that have a `songRole`. */
  readonly params?: Params;
  /** `derive` gets the file's nodes of this type instead. */
  readonly amongPeers?: boolean;
  derive?(songNodes: readonly SongNode[], params: ParamValues): ParamValues;
  /** For a node that reaches into others: the type that it plays as in this patch, and the cables that it adds. */
  expand?(
    patch: Patch,
    node: PatchNode,
  ): { readonly type: NodeSpec; readonly cables: readonly CircuitCable[] };
}

/** All that the patch needs to know of a node type. Its sound and its panel build on this. */
export interface NodeSpec {
  /** The name in files. */
  readonly type: string;
  /** The name on the face. */
  readonly title: string;
  readonly family: Family;
  readonly help: string;
  /** Other words that people search for it by, in lower case, with the most telling first. */
  readonly keywords?: readonly string[];
  readonly engine: 'web-audio' | 'modular' | 'none';
  readonly inputs: Ports;
  readonly outputs: Ports;
  readonly params: Params;
  /** Sums the voices of each input, and so runs once. */
  readonly mixes?: boolean;
  /** How many voices it runs, where that is not the number of its widest input. */
  voices?(params: ParamValues, widestInput: number): number;
  /** The input that it delays, so that a loop through that input needs no delayed connector. */
  readonly delays?: string;
  /** It needs MIDI devices. `notes` also gets the computer's keys, as messages that name no device. */
  readonly midi?: 'notes' | 'input' | 'output';
  /** Its part in subpatches: it holds one, or is a port of the one that it stands in. */
  readonly role?: 'subpatch' | 'inlet' | 'outlet';
  /** Its end of the bus that its `name` parameter names. */
  readonly bus?: 'send' | 'receive';
  /** Its part in a song: it keeps the time, or is a lane of the timeline with contents of this kind. */
  readonly songRole?: 'song' | 'notes' | 'curve' | 'audio';
  readonly implicit?: Implicit;
  /** How many notes it holds, which count towards the limit for a file. */
  countNotes?(params: ParamValues): number;
  /**
   * For a type whose ports follow from its parameters: the type of one node, from the parameters as the file
   * writes them. `before` is what the node was until this edit, and is given back if nothing has to change.
   */
  derive?(written: Readonly<Record<string, string>>, before: this | undefined): this;
}

export const isNumberParam = (param: Param): param is NumberParam => typeof param.default === 'number';
export const isChoiceParam = (param: Param): param is ChoiceParam => 'options' in param;
export const isToggleParam = (param: Param): param is ToggleParam => typeof param.default === 'boolean';

export const isPortParam = (param: Param | undefined): param is NumberParam =>
  param !== undefined && isNumberParam(param) && !param.fixed;

/** Looks up an own property only, as a name from a file may be any text, `constructor` included. */
export const own = <T>(record: Readonly<Record<string, T>>, name: string): T | undefined =>
  Object.hasOwn(record, name) ? record[name] : undefined;

/** Every port that takes a connector: the inputs, then the parameters. */
export const inputPorts = ({ inputs, params }: NodeSpec): string[] => [
  ...Object.keys(inputs),
  ...Object.keys(params).filter((name) => isPortParam(params[name])),
];

export const defaultValues = ({ params }: Pick<NodeSpec, 'params'>): Record<string, ParamValue> =>
  Object.fromEntries(Object.entries(params).map(([name, param]) => [name, param.default]));

/** A bypassed node passes its first input to its first output. */
export const canBypass = ({ family, inputs, outputs }: NodeSpec): boolean =>
  (family === 'effect' || family === 'filter') &&
  Object.keys(inputs).length > 0 &&
  Object.keys(outputs).length > 0;
