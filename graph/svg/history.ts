import { compactDiff, type Diff, invertDiff } from './diff.ts';
import type { Edit, SvgDocument } from './document.ts';
import type { Transaction } from './transaction.ts';

/** Keeps a rule of the document true after an edit, such as "a deleted node takes its cables". */
export type FollowUp = (diff: Diff, transaction: Transaction) => void;

const MAX_STEPS = 1000;

/** Undo and redo, from diffs alone. */
export class History {
  readonly #document: SvgDocument;
  readonly #followUps: readonly FollowUp[];
  readonly #listeners = new Set<() => void>();
  #done: Diff[] = [];
  #undone: Diff[] = [];
  #gesture: Diff[] | undefined;
  #mergeKey: string | undefined;

  constructor(document: SvgDocument, followUps: readonly FollowUp[] = []) {
    this.#document = document;
    this.#followUps = followUps;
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
    if (this.#gesture) this.#gesture.push(diff);
    else this.#push(diff, mergeKey);
  }

  /** Starts a new undo step with the next edit, whatever its `mergeKey`. */
  stopMerging(): void {
    this.#mergeKey = undefined;
  }

  /** Opens a gesture: all edits until `commit` are one undo step, and `cancel` takes them back. */
  begin(): void {
    this.#gesture ??= [];
  }

  commit(): void {
    this.#push(this.#closeGesture());
  }

  cancel(): void {
    this.#document.apply(invertDiff(this.#closeGesture()));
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
    this.#changed();
  }

  /** Calls `listener` whenever `canUndo` or `canRedo` may have changed. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #closeGesture(): Diff {
    const diff = compactDiff(this.#gesture?.flat() ?? []);
    this.#gesture = undefined;
    return diff;
  }

  #push(diff: Diff, mergeKey?: string): void {
    if (diff.length === 0) return;
    const previous = mergeKey !== undefined && mergeKey === this.#mergeKey ? this.#done.pop() : undefined;
    this.#done.push(previous ? compactDiff(previous.concat(diff)) : diff);
    if (this.#done.length > MAX_STEPS) this.#done.shift();
    this.#undone = [];
    this.#changed(mergeKey);
  }

  #travel(from: Diff[], to: Diff[]): void {
    this.cancel();
    const step = from.pop();
    if (!step) return;
    const inverse = invertDiff(step);
    to.push(inverse);
    this.#document.apply(inverse);
    this.#changed();
  }

  #changed(mergeKey?: string): void {
    this.#mergeKey = mergeKey;
    for (const listener of this.#listeners) listener();
  }
}
