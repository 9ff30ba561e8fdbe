import {
  JOB_GROUP,
  JOB_LIST_BYTES,
  JOB_RESULT,
  JOB_SLOTS,
  JOB_SPARE,
  JOB_WORDS,
  JOBS_ADDRESS,
} from '../memory-map.ts';

/** Works the frames from `from` up to `to`, for each job between two addresses. */
export type KernelFunction = (jobs: number, jobsEnd: number, from: number, to: number) => void;

export interface KernelChoice {
  readonly single: KernelFunction;
  readonly several: KernelFunction;
  /** How many jobs `several` takes at a time. */
  readonly width: number;
}

/** Jobs for one kernel, in the engine's memory, where it reads them and writes their results. */
export class JobList {
  count = 0;
  readonly #first: number;

  constructor(index: number) {
    this.#first = (JOBS_ADDRESS + index * JOB_LIST_BYTES) / 4;
  }

  /** Where a job's words are. */
  at(index: number): number {
    return this.#first + index * JOB_WORDS;
  }

  add(integers: Int32Array, slots: number, group: number, spare: number): void {
    const job = this.at(this.count++);
    integers[job + JOB_SLOTS] = 4 * slots;
    integers[job + JOB_GROUP] = group;
    integers[job + JOB_RESULT] = 0;
    integers[job + JOB_SPARE] = spare;
  }

  /** A job for a helper kernel. That needs one address only, so the job's spare word serves as its table of addresses. */
  addBuffer(integers: Int32Array, buffer: number, group: number): void {
    this.add(integers, this.at(this.count) + JOB_SPARE, group, 4 * buffer);
  }

  run(integers: Int32Array, { single, several, width }: KernelChoice, from: number, to: number): void {
    const { count } = this;
    let together = width > 1 ? count - (count % width) : 0;
    // If two or more jobs are left over, one more call of the wide kernel is quicker. The list is filled up
    // with copies of its last job.
    if (width > 1 && count - together > 1) {
      together += width;
      for (let word = this.at(count); word < this.at(together); word++)
        integers[word] = integers[word - JOB_WORDS] as number;
    }
    if (together > 0) several(4 * this.at(0), 4 * this.at(together), from, to);
    if (count > together) single(4 * this.at(together), 4 * this.at(count), from, to);
  }
}
