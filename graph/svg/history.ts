import { compactDiff, type Diff, invertDiff } from './diff.ts';
import type { Edit, SvgDocument } from './document.ts';
import type { Transaction } from './transaction.ts';

/** Keeps a rule of the document true after an edit, such as "a deleted node takes its cables". */
export type FollowUp = (diff: Diff, transaction: Transaction) => void;

interface Step {
  readonly diff: Diff;
  /** The version that inverting the diff leads back to. */
  readonly from: number;
}

const MAX_STEPS = 1000;

/** Undo and redo, from diffs alone. */
export class History {
  readonly #document: SvgDocument;
  readonly #followUps: readonly FollowUp[];
  readonly #listeners = new Set<() => void>();
  #done: Step[] = [];
  #undone: Step[] = [];
  #gesture: { readonly diffs: Diff[]; readonly from: number } | undefined;
  #version = 0;
  #versionCount = 0;
  #mergeKey: string | undefined;

  constructor(document: SvgDocument, followUps: readonly FollowUp[] = []) {
    this.#document = document;
    this.#followUps = followUps;
  }

  /** Names the document's present state. Each edit gives a new number, and undo and redo bring old ones back. */
  get version(): number {
    return this.#version;
  }

  get canUndo(): boolean {
    return this.#done.length > 0;
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  /** Makes one undo step, with its follow-ups. Edits in a row with the same `mergeKey` share a step. */
  edit(edit: Edit, mergeKey?: string): Diff {
    let diff = this.#document.transact(edit);
    if (diff.length === 0) return diff;
    try {
      for (const followUp of this.#followUps) {
        diff = diff.concat(this.#document.transact((transaction) => followUp(diff, transaction)));
      }
    } catch (error) {
      this.#document.apply(invertDiff(diff));
      throw error;
    }
    this.record(diff, mergeKey);
    return diff;
  }

  /** Takes in a diff that has been applied already, with no follow-ups. */
  record(diff: Diff, mergeKey?: string): void {
    if (diff.length === 0) return;
    const from = this.#version;
    this.#version = ++this.#versionCount;
    if (this.#gesture) {
      this.#gesture.diffs.push(diff);
      this.#changed(this.#mergeKey);
    } else this.#push({ diff, from }, mergeKey);
  }

  /** Starts a new undo step with the next edit, whatever its `mergeKey`. */
  stopMerging(): void {
    this.#mergeKey = undefined;
  }

  /** Opens a gesture: all edits until `commit` are one undo step, and `cancel` takes them back. */
  begin(): void {
    this.#gesture ??= { diffs: [], from: this.#version };
  }

  commit(): void {
    const step = this.#closeGesture();
    if (step.diff.length > 0) this.#push(step);
    else this.#returnTo(step.from);
  }

  cancel(): void {
    const { diff, from } = this.#closeGesture();
    this.#document.apply(invertDiff(diff));
    this.#returnTo(from);
  }

  undo(): void {
    this.#travel(this.#done, this.#undone);
  }

  redo(): void {
    this.#travel(this.#undone, this.#done);
  }

  clear(): void {
    this.#done = [];
    this.#undone = [];
    this.#gesture = undefined;
    this.#version = ++this.#versionCount;
    this.#changed();
  }

  /** Calls `listener` whenever `canUndo`, `canRedo` or `version` may have changed. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #closeGesture(): Step {
    const { diffs = [], from = this.#version } = this.#gesture ?? {};
    this.#gesture = undefined;
    return { diff: compactDiff(diffs.flat()), from };
  }

  #returnTo(version: number): void {
    if (version === this.#version) return;
    this.#version = version;
    this.#changed(this.#mergeKey);
  }

  #push(step: Step, mergeKey?: string): void {
    const previous = mergeKey !== undefined && mergeKey === this.#mergeKey ? this.#done.pop() : undefined;
    this.#done.push(previous ? { ...previous, diff: compactDiff(previous.diff.concat(step.diff)) } : step);
    if (this.#done.length > MAX_STEPS) this.#done.shift();
    this.#undone = [];
    this.#changed(mergeKey);
  }

  #travel(from: Step[], to: Step[]): void {
    this.cancel();
    const step = from.pop();
    if (!step) return;
    const inverse = invertDiff(step.diff);
    to.push({ diff: inverse, from: this.#version });
    this.#version = step.from;
    this.#document.apply(inverse);
    this.#changed();
  }

  #changed(mergeKey?: string): void {
    this.#mergeKey = mergeKey;
    for (const listener of this.#listeners) listener();
  }
}
