import { statusFault } from '../../audio/binding/status-fault.ts';
import type { NodeType } from '../../audio/define-node.ts';
import type { Engine } from '../../audio/engine.ts';
import type { AudioHost } from '../../audio/host.ts';
import { closeContext } from '../../audio/hosts/close-context.ts';
import { nativeHost } from '../../audio/hosts/native.ts';
import { CLOSE_MS, createTransport, type Transport } from '../../audio/transport.ts';
import { choices, type FaultReport } from '../../graph/fault.ts';
import type { OpenedPatch } from '../../graph/files/open-patch.ts';
import type { DocumentSource } from '../../graph/files/read-document.ts';
import { PARAM } from '../../graph/format.ts';
import type { PatchNode } from '../../graph/node.ts';
import { inputPorts, own, type Param, type ParamValue } from '../../graph/node-spec.ts';
import { parseValue } from '../../graph/values/parse-value.ts';
import { fileServices } from '../services/file-services.ts';
import type { MediaLinks } from '../services/media-links.ts';
import { openWithTypes } from './open.ts';
import { progressOf, seekIn } from './progress.ts';
import type { LoadOptions, NoteOptions, PatchPlayer } from './types.ts';

const NOTE_ON = 0x90;
const NOTE_OFF = 0x80;

/** Hears of what is done to a player, whoever does it. */
export interface Watcher {
  played(engine: Engine): void;
  stopped(): void;
  disposed(): void;
}

export const loadPatch = async (source: DocumentSource, options: LoadOptions): Promise<PatchPlayer> =>
  new Player(await openWithTypes(source, options.nodes), options);

interface Feed {
  connect(engine: Engine): () => void;
  disconnect?(): void;
}

export class Player implements PatchPlayer {
  readonly #opened: OpenedPatch<NodeType>;
  readonly #options: LoadOptions;
  readonly #watcher: Watcher | undefined;
  readonly #feeds = new Set<Feed>();
  #ownContext: AudioContext | undefined;
  #transport: Transport | undefined;
  #isDisposed = false;

  constructor(opened: OpenedPatch<NodeType>, options: LoadOptions, watcher?: Watcher) {
    this.#watcher = watcher;
    this.#opened = opened;
    this.#options = options;
  }

  get faults(): FaultReport[] {
    const { patch, faults } = this.#opened;
    const statuses = [...(this.#transport?.engine?.statuses ?? [])].filter(
      ([, { kind }]) => kind !== 'loading',
    );
    return [...faults, ...statuses.map(([id, status]) => statusFault(patch, id, status))];
  }

  get playing(): boolean {
    return this.#transport?.engine !== undefined;
  }

  get length(): number | undefined {
    return progressOf(this.#opened.patch)?.length;
  }

  get position(): number {
    return progressOf(this.#opened.patch)?.position ?? 0;
  }

  seek(seconds: number): void {
    seekIn(progressOf(this.#opened.patch), seconds);
  }

  get context(): AudioContext {
    const { destination, context } = this.#options;
    const given = (destination?.context as AudioContext | undefined) ?? context;
    if (given) return given;
    this.#ownContext ??= new AudioContext();
    return this.#ownContext;
  }

  async play(): Promise<void> {
    if (this.#isDisposed) throw new Error('The player has been disposed.');
    this.#transport ??= createTransport({
      patch: this.#opened.patch,
      host: this.#makeHost(),
      destination: this.#options.destination ?? this.context.destination,
    });
    const [transport, wasPlaying] = [this.#transport, this.playing];
    const starting = transport.play();
    if (!wasPlaying) for (const feed of this.#feeds) this.#connect(feed);
    if (!wasPlaying) progressOf(this.#opened.patch)?.follow(transport.engine);
    await starting;
    if (transport.failure) throw transport.failure;
    if (transport.engine) this.#watcher?.played(transport.engine);
  }

  stop(): void {
    if (!this.playing) return;
    this.#transport?.stop();
    progressOf(this.#opened.patch)?.follow(undefined);
    this.#watcher?.stopped();
  }

  get(node: string, param: string): ParamValue {
    const { owner, name, spec } = this.#param(node, param);
    return owner.params[name] ?? spec.default;
  }

  set(node: string, param: string, value: ParamValue): void {
    const { owner, name, spec } = this.#param(node, param);
    const parsed = parseValue(String(value), spec);
    if (parsed.problem !== undefined) throw new RangeError(`${node}: ${param}: ${parsed.problem}.`);
    const values = { [PARAM + name]: String(parsed.value) };
    this.#opened.patch.document.transact((transaction) => transaction.set(owner.element, values));
  }

  noteOn(note: number, velocity = 100, options: NoteOptions = {}): void {
    this.#send([NOTE_ON, midiValue('note', note, 0), midiValue('velocity', velocity, 1)], options);
  }

  noteOff(note: number, options: NoteOptions = {}): void {
    this.#send([NOTE_OFF, midiValue('note', note, 0), 0], options);
  }

  feed(source: AudioNode, node: string, port?: string): () => void {
    const ports = inputPorts(this.#node(node).spec);
    if (port === undefined ? ports.length === 0 : !ports.includes(port)) {
      throw new RangeError(`"${node}" has no input${port ? ` "${port}"; ${choices(ports)}` : ''}.`);
    }
    if (source.context !== this.context) throw new RangeError("The source is not of the player's context.");
    const feed: Feed = { connect: (engine) => engine.feed(source, node, port) };
    this.#feeds.add(feed);
    this.#connect(feed);
    return () => {
      if (this.#feeds.delete(feed) && this.playing) feed.disconnect?.();
    };
  }

  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.stop();
    this.#feeds.clear();
    this.#watcher?.disposed();
    // The fade has to be heard out first.
    setTimeout(() => this.#ownContext && closeContext(this.#ownContext), CLOSE_MS);
  }

  #makeHost(): AudioHost {
    const { baseUrl = globalThis.document?.baseURI, allow = [] } = this.#options;
    const open: MediaLinks['open'] = async (link, signal, onWait) => {
      const links = new (await import('../services/media-links.ts')).MediaLinks(baseUrl);
      signal.throwIfAborted();
      links.allowRemote(allow.includes('remote-media'));
      return links.open(link, signal, onWait);
    };
    return {
      ...nativeHost,
      ...fileServices(this.#opened.assets, { open }),
      microphone: allow.includes('microphone')
        ? (audio) => navigator.mediaDevices.getUserMedia({ audio })
        : undefined,
    };
  }

  #connect(feed: Feed): void {
    const engine = this.#transport?.engine;
    feed.disconnect = engine && feed.connect(engine);
  }

  #send(data: number[], { node, time }: NoteOptions): void {
    const engine = this.#transport?.engine;
    const id = node === undefined ? undefined : this.#node(node).id;
    if (id === undefined) engine?.broadcast({ type: 'midi', data }, time);
    else engine?.send(id, { type: 'midi', data }, time);
  }

  #node(id: string): PatchNode {
    const node = this.#opened.patch.node(id);
    if (!node) throw new RangeError(`There is no node "${id}".`);
    return node;
  }

  /** A subpatch's knob belongs to a node inside it. */
  #param(node: string, param: string): { owner: PatchNode; name: string; spec: Param } {
    const { params } = this.#node(node).spec;
    const spec = own(params, param);
    if (!spec)
      throw new RangeError(`"${node}" has no parameter "${param}"; ${choices(Object.keys(params))}.`);
    const inner = this.#opened.patch.resolve({ node, port: param });
    return { owner: this.#node(inner.node), name: inner.port, spec };
  }
}

function midiValue(name: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least && value <= 127) return value;
  throw new RangeError(`The ${name} must be a whole number from ${least} to 127, not ${value}.`);
}
