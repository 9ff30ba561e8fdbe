const PAGE_BYTES = 65536;

/** The one memory that all of an engine's kernels share, and that outlives each of them. */
export class Memory {
  readonly wasm = new WebAssembly.Memory({ initial: 1 });
  floats = new Float32Array(this.wasm.buffer);
  integers = new Int32Array(this.wasm.buffer);
  doubles = new Float64Array(this.wasm.buffer);

  reserve(bytes: number): void {
    const lacking = bytes - this.floats.byteLength;
    if (lacking <= 0) return;
    this.wasm.grow(Math.ceil(lacking / PAGE_BYTES));
    this.floats = new Float32Array(this.wasm.buffer);
    this.integers = new Int32Array(this.wasm.buffer);
    this.doubles = new Float64Array(this.wasm.buffer);
  }

  load(word: number, data: Float32Array | Int32Array): void {
    this.reserve(4 * word + data.byteLength);
    (data instanceof Int32Array ? this.integers : this.floats).set(data, word);
  }
}
