const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;

/** What every kernel exports. */
export interface KernelExports {
  memory: WebAssembly.Memory;
  heapBase(): number;
}

export function instantiate<Exports extends KernelExports>(module: WebAssembly.Module): Exports {
  return new WebAssembly.Instance(module).exports as unknown as Exports;
}

/**
 * Lays regions out one after another in a kernel's memory. The same requests after `rewind` get the
 * same addresses with their contents intact. A view is void once another region is reserved.
 */
export class LinearMemory {
  private end = 0;

  constructor(private readonly kernel: KernelExports) {
    this.rewind();
  }

  rewind(): void {
    this.end = this.kernel.heapBase();
  }

  reserve(bytes: number): number {
    const address = Math.ceil(this.end / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    this.end = address + bytes;
    this.makeRoom(0);
    return address;
  }

  /** Grows once for regions that are still to be reserved. Each growth may bring on a garbage collection. */
  makeRoom(bytes: number): void {
    const lacking = this.end + bytes - this.kernel.memory.buffer.byteLength;
    if (lacking > 0) this.kernel.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  }

  /** Reserves a region that holds a copy of `values`. */
  place(values: ArrayBufferView): number {
    const address = this.reserve(values.byteLength);
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    new Uint8Array(this.kernel.memory.buffer).set(bytes, address);
    return address;
  }

  f64(address: number, length: number): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, address, length);
  }

  i32(address: number, length: number): Int32Array {
    return new Int32Array(this.kernel.memory.buffer, address, length);
  }
}
