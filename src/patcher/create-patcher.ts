import { computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals';
import type { NodeType } from '../../audio/define-node.ts';
import type { Services } from '../../audio/host.ts';
import { changesArtwork } from '../../graph/artwork/named-shapes.ts';
import { panelFaults } from '../../graph/artwork/panel.ts';
import { outerCableKeeper } from '../../graph/edits/subpatch-ports.ts';
import type { Fault } from '../../graph/fault.ts';
import { AssetStore } from '../../graph/files/asset-store.ts';
import { fileTrimmer } from '../../graph/files/trim-files.ts';
import { EMPTY_PATCH } from '../../graph/format.ts';
import type { ParamValues } from '../../graph/node-spec.ts';
import { Patch, type Revision } from '../../graph/patch.ts';
import { SvgDocument } from '../../graph/svg/document.ts';
import type { Point } from '../../graph/svg/geometry.ts';
import { parseSvg } from '../../graph/svg/parse.ts';
import { serializeSvg } from '../../graph/svg/serialize.ts';
import { childElements, cloneNode, type SvgElement } from '../../graph/svg/tree.ts';
import { createEditor, type Editor, type Extension } from '../editor/index.ts';
import { fileServices } from '../services/file-services.ts';
import { MediaLinks } from '../services/media-links.ts';
import { addNode } from './actions/nodes.ts';
import { prepare } from './actions/prepare.ts';
import { insertSubpatch } from './actions/subpatches.ts';
import { artworkExtension } from './artwork/extension.tsx';
import { assetExtension } from './asset-extension.ts';
import { Scene } from './canvas/scene.ts';
import { patcherExtension } from './extension.tsx';
import type { Library } from './library/library.ts';
import { artworkBounds } from './picture/artwork.ts';
import { drawPictures } from './picture/draw-pictures.ts';
import { createFaceFiles } from './picture/face-files.ts';
import { audioKeeper } from './play/keep-audio.ts';
import { microphoneOnPlay } from './play/microphone.ts';
import { Midi } from './play/midi.ts';
import { turnLearnedKnobs, usesMidi } from './play/midi-learn.ts';
import { createPlayback, type Playback } from './play/sound.ts';
import { TimelineLoader } from './timeline-feature.ts';
import { initialTypes, TypeLoader } from './types/type-loader.ts';
import type { Workbench } from './workbench.ts';

export interface PatcherOptions {
  /** The patch to start with. The default is an empty one. */
  readonly text?: string;
  /** Node types beside the built-in ones. One with a built-in's name takes its place. */
  readonly nodes?: readonly NodeType[];
  /** Extensions of the editor under the patcher. */
  readonly extensions?: readonly Extension[];
}

/** What a page may do with a patcher. */
export interface PatcherHandle {
  readonly editor: Editor;
  /**
   * Stops the sound and opens a patch.
   * @throws {SvgError} if it is malformed, newer or over a limit. The open patch is then untouched.
   */
  load(source: string | SvgDocument): void;
  /** The file to save, with its pictures and its embedded files. */
  text(): string;
  /** @throws {RangeError} if there is no such type. */
  addNode(type: string, at: Point, params?: ParamValues): SvgElement;
  /** Call it from a click or a key press, or the browser holds the sound back. */
  play(): Promise<void>;
  stop(): void;
  dispose(): void;
}

/** The whole of a patcher, for the app around it. */
export interface PatcherModel extends PatcherHandle, Workbench {
  /** The text with its pictures but not its embedded files, as the source pane shows it. */
  serialize(): string;
  /** Reads what was typed in the source pane. */
  parse(text: string): SvgDocument;
  insertSubpatch(source: SvgDocument, at: Point, name?: string): SvgElement;
}

/** Makes a patcher, which needs no DOM until it is drawn or played. */
export function createPatcher(
  { text = EMPTY_PATCH, nodes = [], extensions = [] }: PatcherOptions = {},
  library?: Library,
): PatcherModel {
  const [assets, links] = [new AssetStore(), new MediaLinks()];
  const editor = createEditor({
    page: false,
    // The shapes are in a menu called Draw, as Add would read like a twin of Add node.
    addItems: [],
    extensions: [
      ...extensions,
      artworkExtension(() => patcher),
      patcherExtension(() => patcher),
      assetExtension(assets),
    ],
  });
  const patch = new Patch(editor.document, initialTypes(nodes), panelFaults);
  const typeLoader = new TypeLoader(patch, (message) => {
    editor.notice.value = message;
  });
  const midi = new Midi((data, device) =>
    editor.attempt(() => {
      sound.engine.peek()?.broadcast({ type: 'midi', data, device });
      patcher.noteInput.peek()?.(data);
      turnLearnedKnobs(patcher, data);
    }),
  );
  const services: Services = {
    ...fileServices(assets, links),
    keepAudio: audioKeeper(patch, assets),
    microphone: microphoneOnPlay(() => sound),
    sendMidi: (data, device, delay) => midi.send(data, device, delay),
  };
  const sound: Playback = createPlayback(patch, typeLoader, services);
  const scene = new Scene(editor, patch);
  const files = createFaceFiles(assets, services);

  const ready = (document: SvgDocument): SvgDocument => {
    editor.notice.value = prepare(document, [...patch.types.values()], assets) ?? editor.notice.peek();
    return document;
  };
  const drawnCopy = (): SvgDocument => {
    const { top, root } = editor.document;
    const copy = new SvgDocument(top.children.map((node) => cloneNode(node)));
    const types = [...patch.types.values()];
    untracked(() => drawPictures(copy, types, files, artworkBounds(editor, childElements(root))));
    return copy;
  };

  const patcher: PatcherModel = {
    ...{ editor, patch, typeLoader, library, scene, sound, midi, assets, links, services, files },
    displays: new WeakMap(),
    keepOuterCables: outerCableKeeper(patch),
    faults: watchFaults(patch),
    timeline: new TimelineLoader(() => patcher),
    noteInput: signal(),
    openings: signal(0),
    popup: signal(),
    looseCable: signal(),
    hovered: signal(),
    learning: signal(),
    focus: signal(),
    performing: signal(false),
    load(source) {
      const document = ready(typeof source === 'string' ? parseSvg(source) : source);
      sound.stop();
      patcher.popup.value = patcher.hovered.value = patcher.learning.value = undefined;
      editor.load(document);
      assets.keepOnly(editor.document);
      if (patch.nodes.size === 0) patcher.performing.value = false;
      patcher.timeline.show();
      patcher.openings.value++;
    },
    text() {
      const copy = drawnCopy();
      assets.embed(copy, fileTrimmer(patch));
      return serializeSvg(copy);
    },
    serialize: () => serializeSvg(drawnCopy()),
    parse: (typed) => ready(parseSvg(typed)),
    addNode: (type, at, params) => addNode(patcher, type, at, params),
    insertSubpatch: (source, at, name) => insertSubpatch(patcher, source, at, name),
    play: sound.play,
    stop: sound.stop,
    dispose() {
      sound.stop();
      stopAskingForMidi();
      for (const part of [patcher.timeline, midi, scene, patch, editor]) part.dispose();
    },
  };

  // The browser may ask the user for MIDI, so that waits until a patch that needs it is played.
  const stopAskingForMidi = effect(() => {
    if (sound.engine.value && scene.nodes.value && usesMidi(patcher)) void midi.open();
  });

  patcher.load(text);
  return patcher;
}

function watchFaults(patch: Patch): ReadonlySignal<Fault[]> {
  const revision = signal(0);
  const hasFaults = ({ before, after }: Revision<{ faults: readonly Fault[] }>): boolean =>
    before.faults.length + after.faults.length > 0;
  patch.subscribe(({ rewired, nodes, connectors }) => {
    if (rewired || nodes.some(hasFaults) || connectors.some(hasFaults)) revision.value = revision.peek() + 1;
  });
  patch.document.subscribe((diff) => {
    if (changesArtwork(diff)) revision.value = revision.peek() + 1;
  });
  return computed(() => {
    revision.value;
    return patch.faults;
  });
}
