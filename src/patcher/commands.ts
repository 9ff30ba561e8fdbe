import { canPack } from '../../graph/edits/subpatch.ts';
import { canBypass } from '../../graph/node-spec.ts';
import type { ActionContext, Command } from '../editor/index.ts';
import type { FacePort, Node } from '../face/measure.ts';
import { offerTargets } from './actions/cables.ts';
import { rename, setBypassed, tidyUp } from './actions/nodes.ts';
import { openSearch } from './actions/open-search.ts';
import { enterSubpatch, leaveSubpatch, packSelection, selectedNodes, unpack } from './actions/subpatches.ts';
import { canSave, offerPresets, offerSwap } from './library/choices.ts';
import { addConnector } from './modes/add-connector.tsx';
import type { Workbench } from './workbench.ts';

function soleNode(bench: Workbench): Node | undefined {
  return bench.editor.selection.value.size === 1 ? selectedNodes(bench)[0] : undefined;
}

/** A node's own commands are not offered in a menu that was opened on empty canvas. */
const isOnNode = ({ editor, hit }: ActionContext): boolean => !editor.menu.peek() || hit !== undefined;

function firstPort(bench: Workbench, node: Node): FacePort | undefined {
  const ports = bench.scene.viewOf(node.id)?.placed.peek().face.ports;
  return ports?.find(({ end }) => end === 'from') ?? ports?.[0];
}

/** `get` is lazy because the commands go into the editor, which the workbench then holds. */
export function nodeCommands(get: () => Workbench): Command[] {
  const forNode = (
    command: Omit<Command, 'run' | 'when'>,
    when: (node: Node) => boolean,
    run: (bench: Workbench, node: Node, context: ActionContext) => void,
  ): Command => ({
    ...command,
    when(context) {
      const node = soleNode(get());
      return node !== undefined && isOnNode(context) && when(node);
    },
    run(context) {
      const node = soleNode(get());
      if (node) run(get(), node, context);
    },
  });
  const isSubpatch = ({ spec }: Node): boolean => spec.role === 'subpatch';
  const bypassable = (): Node[] => selectedNodes(get()).filter(({ spec }) => canBypass(spec));

  return [
    forNode(
      { id: 'new-connector', label: 'New connector', section: 'node' },
      (node) => firstPort(get(), node) !== undefined,
      (bench, node, { editor, point, hit }) => {
        const port = firstPort(bench, node);
        if (!port) return;
        const fixed = { node: node.id, port: port.name, end: port.end };
        // With no hit, the menu was opened from the keyboard.
        if (hit) editor.enter(addConnector, { bench, cable: { fixed }, point, pressed: false });
        else offerTargets(bench, fixed);
      },
    ),
    forNode(
      { id: 'rename', label: 'Rename', section: 'node', keys: ['F2'] },
      () => true,
      (bench, { id }) => {
        const view = bench.scene.viewOf(id);
        if (view) rename(bench, view);
      },
    ),
    {
      id: 'bypass',
      label: 'Bypass',
      section: 'node',
      keys: ['Mod+B'],
      when: (context) => isOnNode(context) && bypassable().length > 0,
      checked: () => bypassable().every(({ bypassed }) => bypassed),
      run: () => setBypassed(get(), bypassable(), !bypassable().every(({ bypassed }) => bypassed)),
    },
    {
      id: 'make-subpatch',
      label: 'Make subpatch',
      section: 'subpatch',
      keys: ['Mod+E'],
      when: () => selectedNodes(get()).some(canPack),
      run: () => packSelection(get()),
    },
    forNode(
      { id: 'enter-subpatch', label: 'Enter subpatch', section: 'subpatch', keys: ['Enter'] },
      isSubpatch,
      (bench, node) => enterSubpatch(bench, node.element),
    ),
    forNode(
      { id: 'unpack-subpatch', label: 'Unpack subpatch', section: 'subpatch', keys: ['Mod+Shift+E'] },
      isSubpatch,
      unpack,
    ),
    forNode(
      { id: 'swap-subpatch', label: 'Swap for…', section: 'subpatch' },
      (node) => isSubpatch(node) && get().library !== undefined,
      offerSwap,
    ),
    forNode(
      { id: 'presets', label: 'Presets…', section: 'subpatch' },
      (node) => canSave(get(), node),
      offerPresets,
    ),
    {
      id: 'leave-subpatch',
      label: 'Leave subpatch',
      section: 'subpatch',
      keys: ['Escape'],
      when: ({ editor }) => editor.scope.value !== undefined && editor.selection.value.size === 0,
      run: () => leaveSubpatch(get()),
    },
    {
      id: 'tidy',
      label: 'Tidy',
      section: 'subpatch',
      keys: ['Mod+Shift+L'],
      when: () => get().scene.nodes.value.size > 1,
      run: () => tidyUp(get()),
    },
  ];
}

export const searchCommand = (get: () => Workbench): Command => ({
  id: 'search-nodes',
  label: 'Search nodes…',
  section: 'search',
  keys: ['/', 'Mod+K'],
  run: ({ point }) => openSearch(get(), point),
});

/** A letter opens the search, and begins its query. */
export function searchByTyping(bench: Workbench, { key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  const { editor, popup } = bench;
  if (ctrlKey || metaKey || altKey || !/^\p{L}$/u.test(key) || editor.menu.peek() || popup.peek())
    return false;
  openSearch(bench, editor.context().point, key);
  return true;
}

export function playCommands(get: () => Workbench): Command[] {
  return [
    {
      id: 'toggle-sound',
      label: 'Play or stop',
      keys: ['Mod+Enter'],
      duringGesture: true,
      run: () => (get().sound.state.peek() === 'stopped' ? get().sound.play() : get().sound.stop()),
    },
    {
      id: 'timeline',
      label: 'Show or hide the timeline',
      keys: ['Mod+J'],
      run: () => get().timeline.show(!get().timeline.isShown.peek()),
    },
    {
      id: 'panic',
      label: 'Panic: release all notes',
      keys: ['Mod+.', 'Shift+Escape'],
      duringGesture: true,
      run: () => get().sound.engine.peek()?.broadcast({ type: 'panic' }),
    },
    {
      id: 'stop-learning',
      label: 'Cancel MIDI learn',
      keys: ['Escape'],
      when: () => get().learning.value !== undefined,
      run() {
        get().learning.value = undefined;
        get().editor.notice.value = undefined;
      },
    },
    {
      id: 'shortcuts',
      label: 'Shortcuts',
      keys: ['?'],
      run() {
        get().popup.value = { kind: 'shortcuts' };
      },
    },
  ];
}
