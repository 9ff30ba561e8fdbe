import { ALARM_ADDRESS, CLOCK_ADDRESS } from './protocol.ts';

const PAGE_BYTES = 65536;

/** The one memory that all of an engine's kernels share, and that outlives each of them. */
export class Memory {
  readonly wasm = new WebAssembly.Memory({ initial: 1 });
  floats = new Float32Array(this.wasm.buffer);
  #integers = new Int32Array(this.wasm.buffer);
  #doubles = new Float64Array(this.wasm.buffer);

  reserve(end: number): void {
    const lacking = end - this.floats.byteLength;
    if (lacking <= 0) return;
    this.wasm.grow(Math.ceil(lacking / PAGE_BYTES));
    this.floats = new Float32Array(this.wasm.buffer);
    this.#integers = new Int32Array(this.wasm.buffer);
    this.#doubles = new Float64Array(this.wasm.buffer);
  }

  load(address: number, data: Float32Array | Int32Array): void {
    this.reserve(address + data.byteLength);
    (data instanceof Int32Array ? this.#integers : this.floats).set(data, address / 4);
  }

  fill(address: number, bytes: number, value: number): void {
    this.floats.fill(value, address / 4, (address + bytes) / 4);
  }

  copy(from: number, to: number, bytes: number): void {
    this.#integers.copyWithin(to / 4, from / 4, (from + bytes) / 4);
  }

  setClock(frame: number): void {
    this.#doubles[CLOCK_ADDRESS / 8] = frame;
  }

  /** Whether any of `count` words is set, at an address that guards write to. It clears them. */
  takeAlarm(address = ALARM_ADDRESS, count = 1): boolean {
    let isSet = false;
    for (let index = address / 4; index < address / 4 + count; index++) {
      isSet ||= this.#integers[index] !== 0;
      this.#integers[index] = 0;
    }
    return isSet;
  }
}
