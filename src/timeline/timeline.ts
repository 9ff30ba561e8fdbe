import { batch, computed, type ReadonlySignal, signal } from '@preact/signals';
import type { NodeType } from '../../audio/define-node.ts';
import { TRACK_INPUT } from '../../audio/nodes/song/lane-messages.ts';
import type { PatchNode } from '../../graph/node.ts';
import { type Arrangement, arrangementOf } from '../../graph/song/arrangement.ts';
import type { Clip } from '../../graph/song/clips.ts';
import { beatsInBar, metreAt } from '../../graph/song/time.ts';
import { unionOf } from '../../graph/svg/geometry.ts';
import { noteMessage } from '../patcher/play/midi.ts';
import type { Workbench } from '../patcher/workbench.ts';
import type { SheetCommand } from './commands/command.ts';
import { type Chain, chainsOf } from './edits/faders.ts';
import type { SnapName } from './grid.ts';
import { SongTransport } from './song-transport.ts';
import {
  type Item,
  type ItemKind,
  isOfKind,
  laneStrip,
  markStrips,
  noteStrip,
  type Strip,
} from './strips.ts';
import { Viewport } from './viewport.ts';

/** By the id of a strip: the indexes of its selected items. */
export type ItemSelection = ReadonlyMap<string, ReadonlySet<number>>;

/** The clip in the piano roll. */
export interface OpenClip {
  readonly clip: Clip;
  readonly lane: Strip<'clip'>;
  readonly notes: Strip<'note'>;
}

/** At a place in the window. */
export interface OpenMenu {
  readonly x: number;
  readonly y: number;
  readonly commands: readonly SheetCommand[];
}

const AUDITION_MS = 220;
const LEAST_BEATS_SHOWN = 32;

/** What the parts of the timeline share. None of it is saved: the song itself is in the document. */
export class Timeline {
  readonly bench: Workbench;
  readonly arrangement: ReadonlySignal<Arrangement<NodeType>>;
  readonly lanes: ReadonlySignal<Strip[]>;
  readonly marks: ReadonlySignal<Strip[]>;
  /** By the id of a track. */
  readonly chains: ReadonlySignal<ReadonlyMap<string, Chain>>;
  readonly open: ReadonlySignal<OpenClip | undefined>;
  readonly transport: SongTransport;
  readonly dispose: () => void;

  readonly selection = signal<ItemSelection>(new Map());
  /** The id of the node whose lane takes a paste, or a clip made by the keyboard. */
  readonly currentLane = signal<string>();
  /** The lane and the index of the clip in the piano roll. */
  readonly opened = signal<readonly [node: string, index: number]>();
  readonly menu = signal<OpenMenu>();
  readonly laneView = new Viewport();
  readonly rollView = new Viewport();
  readonly snap = signal<SnapName>('Auto');
  /** Whether a press on empty ground draws, or else starts a selection box. */
  readonly drawsInLanes = signal(false);
  readonly drawsInRoll = signal(true);
  /** The key and the scale that the piano roll marks. */
  readonly guide = signal({ root: 'C', scale: 'chromatic' });
  /** A new note is like the last one that was touched. */
  readonly pen = signal({ key: 60, length: 0, velocity: 100 });
  /** It rises to give the keyboard to the lanes. */
  readonly focusRequests = signal(0);
  /** For screen readers. */
  readonly announcement = signal('');
  readonly clipboard = signal<
    readonly { readonly strip: string; readonly kind: ItemKind; readonly items: readonly Item[] }[]
  >([]);

  constructor(bench: Workbench) {
    const { patch, sound } = bench;
    const arrangement = signal(arrangementOf(patch));
    const chains = signal(chainsOf(patch, arrangement.value.lanes));
    this.bench = bench;
    this.chains = chains;
    this.arrangement = arrangement;
    this.lanes = computed(() => arrangement.value.lanes.map(laneStrip));
    const song = computed(() => arrangement.value.song);
    this.marks = computed(() => (song.value ? markStrips(song.value) : []));
    this.open = computed(() => {
      const [id, index = 0] = this.opened.value ?? [];
      const lane = this.laneOf(id);
      const clip = isOfKind(lane, 'clip') ? lane.items[index] : undefined;
      if (!clip || !isOfKind(lane, 'clip')) return undefined;
      return {
        clip,
        lane,
        notes: noteStrip(lane, clip, beatsInBar(metreAt(arrangement.value.metres, clip.at))),
      };
    });
    this.transport = new SongTransport(sound, arrangement);
    const unsubscribe = patch.subscribe(({ rewired, nodes }) => {
      if (rewired || nodes.some(({ after }) => after.spec.songRole)) arrangement.value = arrangementOf(patch);
      const isFader = (id: string): boolean =>
        [...chains.peek().values()].some(({ fader }) => fader.id === id);
      if (rewired || nodes.some(({ after }) => isFader(after.id)))
        chains.value = chainsOf(patch, arrangement.peek().lanes);
    });
    const stopResetting = bench.openings.subscribe(() => {
      this.opened.value = this.currentLane.value = undefined;
      this.selection.value = new Map();
      this.transport.seek(0);
    });
    this.dispose = () => {
      unsubscribe();
      stopResetting();
      this.transport.dispose();
    };
  }

  laneOf(nodeId: string | undefined): Strip | undefined {
    return this.lanes.value.find(({ node }) => node.id === nodeId);
  }

  /** Those that are on show. */
  get strips(): Strip[] {
    const open = this.open.value;
    return open ? [open.notes] : [...this.marks.value, ...this.lanes.value];
  }

  select(strip?: Strip, indexes: Iterable<number> = []): void {
    this.bench.editor.history.stopMerging();
    this.selection.value = new Map(strip ? [[strip.id, new Set(indexes)]] : []);
  }

  openClip(lane: Strip, index: number): void {
    batch(() => {
      this.opened.value = [lane.node.id, index];
      this.select();
    });
  }

  closeClip(): void {
    const [id, index = 0] = this.opened.peek() ?? [];
    batch(() => {
      this.opened.value = undefined;
      this.select(this.laneOf(id), [index]);
    });
  }

  /** Space: it starts with the playhead in view. */
  toggle(): void {
    this.transport.toggle();
    if (this.transport.isPlaying.peek()) this.laneView.reveal(this.transport.position.peek());
  }

  rewind(): void {
    this.transport.seek(0);
    this.laneView.start.value = 0;
  }

  /** Brings a lane's node into view on the canvas, with its instrument and its fader. */
  showNodesOf({ id, scope }: PatchNode): void {
    const { editor, patch } = this.bench;
    const ids = this.chains.peek().get(id)?.ids ?? [id, ...patch.cablesOf(id).map(({ to }) => to.node)];
    editor.scope.value = scope;
    const box = unionOf(
      [...ids].flatMap((each) => patch.node(each) ?? []).map(({ element }) => editor.boundsOf(element)),
    );
    if (box) editor.view.show(box, 1);
  }

  goTo(beat: number): void {
    this.transport.seek(beat);
    this.laneView.reveal(beat);
  }

  /** Shows the whole of the open clip, or else of the song. */
  fit(): void {
    const clip = this.open.peek()?.clip;
    const { end } = this.arrangement.peek();
    if (!clip) this.laneView.fit(0, Math.max(end, LEAST_BEATS_SHOWN));
    else if (clip.loop) this.rollView.fit(0, clip.loop);
    else this.rollView.fit(clip.from, clip.from + clip.length);
  }

  /** Where the piano roll of an empty track opens. */
  homeKeyOf({ params, label }: PatchNode): number {
    return params.drums ? 40 : /bass/i.test(label) ? 38 : 62;
  }

  /** Plays a message on a track's instrument. */
  async play(trackId: string, data: readonly number[]): Promise<void> {
    (await this.transport.wake())?.send(trackId, { type: 'midi', data, device: TRACK_INPUT });
  }

  async audition(trackId: string, notes: readonly { key: number; velocity: number }[]): Promise<void> {
    await Promise.all(notes.map(({ key, velocity }) => this.play(trackId, noteMessage(key, velocity))));
    const engine = this.bench.sound.engine.peek();
    await engine?.settled().catch(() => undefined);
    setTimeout(() => {
      for (const { key } of notes)
        engine?.send(trackId, { type: 'midi', data: noteMessage(key, 0), device: TRACK_INPUT });
    }, AUDITION_MS);
  }
}
