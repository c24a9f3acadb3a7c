// An instance's memory, as WASI calls read and write it. An address out of range throws a `RangeError`.

const encoder = new TextEncoder();

export class Memory {
  private whole = new Uint8Array();

  constructor(private readonly memory: WebAssembly.Memory) {}

  bytes(address: number, length: number): Uint8Array {
    address >>>= 0;
    const end = address + (length >>> 0);
    // Shared memory grows in place, so an old view stays good as far as it reaches.
    if (end > this.whole.length) this.whole = new Uint8Array(this.memory.buffer);
    if (end > this.whole.length) throw new RangeError("the address is outside the memory");
    return this.whole.subarray(address, end);
  }

  view(address: number, length: number): DataView {
    const bytes = this.bytes(address, length);
    return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  text(address: number, length: number): string {
    return Buffer.from(this.bytes(address, length)).toString();
  }

  put(address: number, bytes: Uint8Array): void {
    this.bytes(address, bytes.length).set(bytes);
  }

  putSize(address: number, size: number): void {
    this.view(address, 4).setUint32(0, size, true);
  }

  putWords(address: number, words: bigint[]): void {
    const view = this.view(address, 8 * words.length);
    words.forEach((word, index) => view.setBigUint64(8 * index, word, true));
  }

  /** The first buffer in a list that is not empty: WASI allows short reads and writes. */
  firstBuffer(list: number, count: number): Uint8Array {
    const entries = this.view(list, 8 * count);
    for (let at = 0; at < 8 * count; at += 8) {
      const length = entries.getUint32(at + 4, true);
      if (length) return this.bytes(entries.getUint32(at, true), length);
    }
    return new Uint8Array();
  }

  putTextSizes(texts: string[], count: number, size: number): void {
    this.putSize(count, texts.length);
    this.putSize(
      size,
      texts.reduce((sum, text) => sum + Buffer.byteLength(text) + 1, 0),
    );
  }

  putTexts(texts: string[], list: number, buffer: number): void {
    texts.forEach((text, index) => {
      const bytes = encoder.encode(`${text}\0`);
      this.putSize(list + 4 * index, buffer);
      this.put(buffer, bytes);
      buffer += bytes.length;
    });
  }
}
