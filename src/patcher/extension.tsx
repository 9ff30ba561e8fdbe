import { ID_ATTRIBUTES } from '../../graph/edits/import-subpatch.ts';
import { isPatch, isPatchElement } from '../../graph/format.ts';
import { type ActionContext, defaultAddItems, type Extension } from '../editor/index.ts';
import { hitAt } from './canvas/hit.ts';
import { PatchLayer } from './canvas/patch-layer.tsx';
import { doubleClick, drop, hover, press } from './canvas/pointer.ts';
import { nodeCommands, playCommands, searchByTyping, searchCommand } from './commands.ts';
import { familyMenus, partMenus } from './menus.ts';
import { addConnector } from './modes/add-connector.tsx';
import { dragElsewhere } from './modes/drag-elsewhere.ts';
import { playPanel } from './modes/play-panel.ts';
import { pressFrame } from './modes/press-frame.ts';
import { pullCable } from './modes/pull-cable.ts';
import { turnKnob } from './modes/turn-knob.ts';
import { artworkBounds } from './picture/artwork.ts';
import { drawPictures } from './picture/draw-pictures.ts';
import { chooseCopied, connectorShape, followUp, nodeShape } from './shapes.ts';
import type { Workbench } from './workbench.ts';

const isOffThePatch = ({ hit }: ActionContext): boolean => !hit || !isPatchElement(hit.element);

/** The patcher, as the editor sees it. `get` is lazy because the workbench holds the editor that this goes into. */
export function patcherExtension(get: () => Workbench): Extension {
  const search = searchCommand(get);
  const forNodes = nodeCommands(get);
  return {
    shapes: [nodeShape(get), connectorShape(get)],
    modes: [dragElsewhere, addConnector, pullCable, turnKnob, playPanel, pressFrame],
    layers: [() => <PatchLayer bench={get()} />],
    commands: [...playCommands(get), search, ...forNodes],
    actions: [
      ...partMenus(get),
      { label: 'Add node', section: 'new', when: isOffThePatch, items: () => familyMenus(get()) },
      { ...search, section: 'new', when: isOffThePatch },
      {
        label: 'Add track…',
        section: 'new',
        when: isOffThePatch,
        run: async () => (await get().timeline.open()).offerTracks(),
      },
      { label: 'Draw', section: 'new', when: isOffThePatch, items: defaultAddItems },
      ...forNodes,
    ],
    idAttributes: ID_ATTRIBUTES,
    hitTest(point) {
      const element = hitAt(get(), point)?.element;
      return element && { element };
    },
    onPointerDown: (pointer) => press(get(), pointer),
    onDoubleClick: (pointer) => doubleClick(get(), pointer),
    onHover: (pointer) => hover(get(), pointer),
    onMoveEnd: (elements) => drop(get(), elements),
    onKeyDown: (event) => searchByTyping(get(), event),
    followUp: (diff, transaction) => followUp(get(), diff, transaction),
    chooseCopied: (elements) => chooseCopied(get(), elements),
    afterCopy(copy, editor) {
      const { patch, files } = get();
      if (isPatch(copy))
        drawPictures(copy, [...patch.types.values()], files, artworkBounds(editor, editor.selection.peek()));
    },
  };
}
