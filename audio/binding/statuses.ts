import type { Status } from '../node-type.ts';

export const RESET: Status = { kind: 'warning', text: 'It gave NaN or infinity, and was reset.' };
export const SILENCED: Status = {
  kind: 'warning',
  text: 'It gave NaN or infinity, and may be silent from there on.',
};

/** Where a status can come from. Of several for one node, the first here is shown. */
const SOURCES = ['recipe', 'file', 'node', 'guard'] as const;
type Source = (typeof SOURCES)[number];

/** What each node has to say, from whichever source matters most. */
export class Statuses {
  readonly #changed: () => void;
  readonly #bySource = new Map(SOURCES.map((source) => [source, new Map<string, Status>()]));
  #merged: ReadonlyMap<string, Status> | undefined;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  get all(): ReadonlyMap<string, Status> {
    this.#merged ??= new Map([...this.#bySource.values()].reverse().flatMap((statuses) => [...statuses]));
    return this.#merged;
  }

  set(source: Source, nodeId: string, status: Status | undefined): void {
    const statuses = this.#bySource.get(source);
    const before = statuses?.get(nodeId);
    if (before?.kind === status?.kind && before?.text === status?.text) return;
    if (status) statuses?.set(nodeId, status);
    else statuses?.delete(nodeId);
    this.#merged = undefined;
    this.#changed();
  }

  /** Returns whether there was any to clear. */
  clear(source: Source, isOver: (nodeId: string) => boolean = () => true): boolean {
    const over = [...(this.#bySource.get(source)?.keys() ?? [])].filter(isOver);
    for (const nodeId of over) this.set(source, nodeId, undefined);
    return over.length > 0;
  }
}
