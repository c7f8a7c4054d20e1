// The module's memory, as its host reads and writes it. An address arrives as a signed number, so
// each is made unsigned here. A view is good only until the memory next grows.

const decoder = new TextDecoder('utf-8', {ignoreBOM: true});

export class Memory {
  constructor(private readonly memory: WebAssembly.Memory) {}

  bytes(address: number, size: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address >>> 0, size >>> 0);
  }

  /** Up to a NUL. */
  text(address: number): string {
    let size = 0;
    for (const view = new DataView(this.memory.buffer, address >>> 0); view.getUint8(size);) size++;
    return decoder.decode(this.bytes(address, size));
  }

  get32(address: number): number {
    return new DataView(this.memory.buffer).getUint32(address >>> 0, true);
  }

  set32(address: number, value: number): void {
    new DataView(this.memory.buffer).setUint32(address >>> 0, value, true);
  }

  set64(address: number, value: bigint): void {
    new DataView(this.memory.buffer).setBigUint64(address >>> 0, value, true);
  }
}
