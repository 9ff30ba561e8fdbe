import { type Signal, signal } from '@preact/signals';
import { messageOf } from '../../../common/errors.ts';

export interface Action {
  readonly label: string;
  run(): unknown;
}

export interface Notice {
  readonly text: string;
  /** A notice replaces an earlier one on the same topic. */
  readonly topic?: string;
  /** `brief` goes by itself. The others stay until they are dismissed. */
  readonly tone: 'brief' | 'note' | 'error';
  readonly actions?: readonly Action[];
  /** Makes it a running task. From 0 to 1, or nothing while that is not known. */
  readonly progress?: Signal<number | undefined>;
}

export interface Task {
  readonly signal: AbortSignal;
  onProgress(done: number): void;
}

const BRIEF_MS = 4000;

/** What the app has to tell the user, and the tasks that it is running. */
export class Notices {
  readonly list = signal<readonly Notice[]>([]);
  readonly #tasks = new Map<string, AbortController>();

  show(notice: Notice): void {
    const topic = notice.topic ?? notice.text;
    const shown = { ...notice, topic };
    this.list.value = [...this.list.peek().filter((other) => other.topic !== topic), shown];
    if (notice.tone === 'brief') setTimeout(() => this.dismiss(shown), BRIEF_MS);
  }

  dismiss(notice: Notice): void {
    this.list.value = this.list.peek().filter((other) => other !== notice);
  }

  clear(topic: string): void {
    this.list.value = this.list.peek().filter((notice) => notice.topic !== topic);
  }

  /**
   * Shows work in progress, with a way to cancel it. A later task on the same topic cancels this one.
   * Gives nothing if it was cancelled or has failed, and then the user has been told.
   */
  async run<Result>(
    { topic, doing, failed }: { topic: string; doing: string; failed: string },
    work: (task: Task) => Promise<Result>,
  ): Promise<Result | undefined> {
    this.#tasks.get(topic)?.abort();
    const controller = new AbortController();
    const progress = signal<number | undefined>(undefined);
    const cancel = { label: 'Cancel', run: () => controller.abort() };
    this.#tasks.set(topic, controller);
    this.show({ topic, text: doing, tone: 'note', progress, actions: [cancel] });
    try {
      const onProgress = (done: number): void => {
        progress.value = done;
      };
      const result = await work({ signal: controller.signal, onProgress });
      controller.signal.throwIfAborted();
      this.clear(topic);
      return result;
    } catch (error) {
      if (controller.signal.aborted) return undefined;
      this.clear(topic);
      this.show({ tone: 'error', text: `${failed} ${messageOf(error)}` });
      return undefined;
    } finally {
      if (this.#tasks.get(topic) === controller) this.#tasks.delete(topic);
    }
  }
}
