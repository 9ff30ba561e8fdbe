import { endAttributes } from '../../../graph/edits/wiring.ts';
import type { ParamValues } from '../../../graph/node-spec.ts';
import { arrangementOf } from '../../../graph/song/arrangement.ts';
import { type Box, type Point, unionOf } from '../../../graph/svg/geometry.ts';
import { formatTransform, translation } from '../../../graph/svg/matrix.ts';
import { asOneStep } from '../../editor/index.ts';
import type { Node } from '../../face/measure.ts';
import { placeNode } from '../../face/placement.ts';
import { FAMILY_COLORS } from '../../face/theme.ts';
import { arrange } from '../../patcher/actions/tidy.ts';
import { choiceFor, withLibrary } from '../../patcher/library/choices.ts';
import { insertFromLibrary } from '../../patcher/library/insert.ts';
import type { LibraryItem } from '../../patcher/library/library.ts';
import type { Choice, Workbench } from '../../patcher/workbench.ts';
import type { Timeline } from '../timeline.ts';
import { cable, ensureSong, GAP, insertNode } from './nodes.ts';

const COLUMN = 3.5 * GAP;
const DRUM_CHANNEL = 10;

const isInstrument = ({ kind, role }: LibraryItem): boolean =>
  kind === undefined ? role !== 'effect' : kind.startsWith('subpatch');

/** Where the next track goes: right of the song, and under the other tracks with their instruments. */
function nextRow({ patch }: Workbench, song: Node): Point {
  const { x, y } = placeNode(patch, song).box;
  const others = patch.nodesIn(undefined).filter(({ id, spec }) => id !== song.id && spec.type !== 'output');
  const taken = unionOf(others.map((node) => placeNode(patch, node).box));
  return { x: x + COLUMN, y: taken ? taken.y + taken.height + GAP / 2 : y };
}

/** A new one stands out of the way, until the width of the first row is known. */
function outputOf(bench: Workbench, row: Point): string {
  const known = bench.patch.nodesIn(undefined).find(({ spec }) => spec.type === 'output');
  return known?.id ?? insertNode(bench, { type: 'output', near: { x: row.x + 9 * COLUMN, y: row.y } });
}

/** The first MIDI channel that no track has, so that a MIDI file of the song keeps them apart. */
function freeChannel({ patch }: Workbench): string {
  const taken = arrangementOf(patch).lanes.map(({ params }) => Number(params.channel));
  const channels = Array.from({ length: 16 }, (_, index) => index + 1);
  return String(channels.find((channel) => channel !== DRUM_CHANNEL && !taken.includes(channel)) ?? 1);
}

interface NewLane {
  readonly type: string;
  readonly label: string;
  readonly params?: ParamValues;
  /** Leads the lane's node to the output. */
  connect(lane: string, output: string, row: Point): void;
}

/** Puts a channel strip between the nodes that were just added and the output, which makes room for it. */
function addChannel(bench: Workbench, output: string, added: readonly Node[]): void {
  const { editor, patch } = bench;
  const boxOf = (id: string): Box => placeNode(patch, patch.node(id) as Node).box;
  const ids = added.map(({ id }) => id).filter((id) => id !== output);
  const row = unionOf(ids.map(boxOf)) as Box;
  const near = { x: Math.max(row.x + 2 * COLUMN + GAP / 2, row.x + row.width + GAP), y: row.y };
  const { x, y } = boxOf(output);
  const least = near.x + COLUMN;
  const left = ids.length < added.length ? least : Math.max(x, least);
  if (left !== x)
    editor.edit((transaction) =>
      transaction.set((patch.node(output) as Node).element, {
        transform: formatTransform(translation(left, y)),
      }),
    );
  const channel = insertNode(bench, { type: 'channel', near });
  const arriving = patch.cablesOf(output).filter(({ from }) => ids.includes(from.node));
  editor.edit((transaction) => {
    for (const { element } of arriving)
      transaction.set(element, endAttributes('to', { node: channel, port: 'in' }));
  });
  cable(bench, { node: channel, port: 'out' }, { node: output, port: 'in' });
}

function addLane(timeline: Timeline, { type, label, params, connect }: NewLane): void {
  const { bench } = timeline;
  const { editor } = bench;
  asOneStep(editor, () => {
    editor.scope.value = undefined;
    const row = nextRow(bench, ensureSong(bench));
    const before = new Set(bench.patch.nodes.keys());
    const output = outputOf(bench, row);
    const id = insertNode(bench, { type, label, params, near: row });
    connect(id, output, row);
    addChannel(
      bench,
      output,
      bench.patch.nodesIn(undefined).filter(({ element }) => !before.has(element)),
    );
    editor.select([]);
    bench.focus.value = timeline.opened.value = undefined;
    timeline.currentLane.value = id;
    timeline.select();
  });
  const lane = timeline.laneOf(timeline.currentLane.peek());
  if (lane) timeline.showNodesOf(lane.node);
  timeline.focusRequests.value++;
}

function addInstrument(timeline: Timeline, entry: LibraryItem, instrument: Node): void {
  const { bench } = timeline;
  const isDrums = entry.role === 'kit';
  addLane(timeline, {
    type: 'track',
    label: entry.name,
    params: isDrums ? { drums: true, channel: DRUM_CHANNEL } : { channel: freeChannel(bench) },
    connect(lane, _, { x, y }) {
      // An instrument is cabled to whatever is selected.
      bench.editor.select([(bench.patch.node(lane) as Node).element]);
      insertFromLibrary(bench, instrument, { x: x + COLUMN + GAP / 2, y });
    },
  });
}

/** Of plain nodes, so that it needs no library, and is there to be taken apart. */
function addSimpleSynth(timeline: Timeline): void {
  const { bench } = timeline;
  addLane(timeline, {
    type: 'track',
    label: 'Synth',
    params: { channel: freeChannel(bench) },
    connect(lane, output, { x, y }) {
      const add = (type: string, params?: ParamValues, label?: string): string =>
        insertNode(bench, { type, params, label, near: { x, y } });
      const join = (from: string, fromPort: string, to: string, toPort: string, amount?: number): void =>
        cable(bench, { node: from, port: fromPort }, { node: to, port: toPort }, amount);
      const [oscillator, envelope, filter] = [
        add('vco'),
        add('adsr'),
        add('svf', { cutoff: 1800 }, 'Filter'),
      ];
      const [amplifier, velocity] = [add('vca', { gain: 0 }), add('vca', { gain: 0 }, 'Velocity')];
      join(lane, 'pitch', oscillator, 'pitch');
      join(lane, 'gate', envelope, 'gate');
      join(lane, 'velocity', velocity, 'gain');
      join(oscillator, 'out', filter, 'in');
      join(filter, 'out', amplifier, 'in');
      join(envelope, 'out', amplifier, 'gain');
      join(amplifier, 'out', velocity, 'in');
      join(velocity, 'out', output, 'in', 0.15);
      const nodes = [lane, oscillator, envelope, filter, amplifier, velocity].flatMap(
        (id) => bench.patch.node(id) ?? [],
      );
      bench.editor.edit((transaction) => arrange(transaction, bench.patch, nodes, { x, y }));
    },
  });
}

export function offerTracks(timeline: Timeline): void {
  const { bench } = timeline;
  const ready = (): Promise<void> => bench.typeLoader.load(['song', 'track', 'audio-track', 'channel']);
  const instruments = (): Choice[] =>
    (bench.library?.entries.peek() ?? []).filter(isInstrument).map((entry) =>
      choiceFor(bench, entry, async (instrument) => {
        await ready();
        addInstrument(timeline, entry, instrument);
      }),
    );
  const audio: NewLane = {
    type: 'audio-track',
    label: 'Audio',
    connect: (lane, output) => cable(bench, { node: lane, port: 'out' }, { node: output, port: 'in' }),
  };
  const choices = (): Choice[] => [
    {
      label: 'Audio track',
      keywords: ['microphone', 'vocal', 'recording', 'sample'],
      detail: 'For sound files, and takes from the microphone.',
      color: FAMILY_COLORS.source,
      choose: () => ready().then(() => addLane(timeline, audio)),
    },
    {
      label: 'Simple synth',
      detail: 'An oscillator, a filter and an envelope, to build on.',
      color: FAMILY_COLORS.source,
      choose: () => ready().then(() => addSimpleSynth(timeline)),
    },
    ...instruments(),
  ];
  const { x, y, height } = bench.editor.view.visible.peek();
  bench.popup.value = {
    kind: 'picker',
    label: 'Add a track',
    at: { x, y: y + height },
    query: '',
    ...withLibrary(bench, choices),
  };
}
