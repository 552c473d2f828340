import { closeSync, fstatSync, ftruncateSync, readSync, writeSync } from "node:fs";
import { HostError, type HostFile } from "../host.js";

const RETRY_MS = 2;

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "EIO";
}

/** Runs a call to the system, and reports its failure as a `HostError`. */
export function systemCall<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw new HostError(codeOf(error));
  }
}

export function block(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** A terminal or a pipe may have been left non-blocking by another process. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw new HostError(codeOf(error));
      block(RETRY_MS);
    }
  }
}

export function readSome(descriptor: number, target: Uint8Array, position: number | null): number {
  return patiently(() => readSync(descriptor, target, 0, target.length, position));
}

export function writeAll(descriptor: number, bytes: Uint8Array, position: number | null): void {
  for (let done = 0; done < bytes.length;) {
    const at = position === null ? null : position + done;
    done += patiently(() => writeSync(descriptor, bytes, done, bytes.length - done, at));
  }
}

export class NodeFile implements HostFile {
  readonly seekable: boolean;

  constructor(private readonly descriptor: number) {
    const facts = fstatSync(descriptor);
    this.seekable = facts.isFile();
    if (facts.isDirectory()) {
      this.close();
      throw new HostError("EISDIR");
    }
  }

  read(target: Uint8Array, position: number): number {
    return readSome(this.descriptor, target, this.seekable ? position : null);
  }

  write(bytes: Uint8Array, position: number): void {
    writeAll(this.descriptor, bytes, this.seekable ? position : null);
  }

  size(): number {
    return fstatSync(this.descriptor).size;
  }

  truncate(size: number): void {
    if (this.seekable) systemCall(() => ftruncateSync(this.descriptor, size));
  }

  close(): void {
    systemCall(() => closeSync(this.descriptor));
  }
}
