import type { HostFile } from "./host.js";

/** A file that lives in memory. Closing it keeps its bytes. */
export class MemoryFile implements HostFile {
  readonly seekable = true;
  private length: number;

  constructor(private storage: Uint8Array = new Uint8Array(0)) {
    this.length = storage.length;
  }

  get bytes(): Uint8Array {
    return this.storage.subarray(0, this.length);
  }

  read(target: Uint8Array, position: number): number {
    const found = this.bytes.subarray(position, position + target.length);
    target.set(found);
    return found.length;
  }

  write(bytes: Uint8Array, position: number): void {
    this.truncate(Math.max(this.length, position + bytes.length));
    this.storage.set(bytes, position);
  }

  size(): number {
    return this.length;
  }

  truncate(size: number): void {
    if (size > this.storage.length) {
      const larger = new Uint8Array(Math.max(size, 2 * this.storage.length));
      larger.set(this.bytes);
      this.storage = larger;
    }
    this.storage.fill(0, size, this.length);
    this.length = size;
  }

  close(): void {}
}
