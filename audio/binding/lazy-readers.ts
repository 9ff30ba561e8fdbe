import type { OutputRef } from '../dsp/compiler/clusters.ts';
import type { Reader } from '../engine.ts';
import type { Readers, ReadersOptions } from './readers.ts';

/** Fetches the code of displays, probes and gauges for the first of them, as a page that only plays has none. */
export class LazyReaders {
  readonly #options: ReadersOptions;
  #readers: Readers | undefined;
  #isDisposed = false;

  constructor(options: ReadersOptions) {
    this.#options = options;
  }

  get probed(): OutputRef[] {
    return this.#readers?.probed ?? [];
  }

  /** The reader gives nothing until the code has come. */
  open<T>(make: (readers: Readers) => Reader<T>): Reader<T> {
    if (this.#readers) return make(this.#readers);
    let reader: Reader<T> | undefined;
    let isReleased = false;
    import('./readers.ts').then(({ Readers }) => {
      if (isReleased || this.#isDisposed) return;
      this.#readers ??= new Readers(this.#options);
      reader = make(this.#readers);
    });
    return {
      read: () => reader?.read(),
      release() {
        isReleased = true;
        reader?.release();
      },
    };
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#readers?.dispose();
  }
}
