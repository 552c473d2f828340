import { stringOfBytes } from "../../host/bytes.js";
import type { HostFile } from "../../host/host.js";

const WINDOW = 1 << 16;
/** Up to this many, a loop copies faster than a view can be made. */
const FEW_BYTES = 16;
export const NEWLINE = 10;
export const RETURN = 13;

/** A position in a file, with one buffered window for both reading and writing. */
export class ByteStream {
  position = 0;
  /** The size of the file, with what is not flushed yet. */
  length: number;
  /** The byte at which `readLine` last stopped, or -1 for the end of the file. */
  lineEnd = -1;
  private window = new Uint8Array(0);
  /** The window holds `filled` bytes of the file from `start`, of which those from `dirtyFrom` are not written yet. */
  private start = 0;
  private filled = 0;
  private dirtyFrom = Infinity;

  constructor(readonly file: HostFile) {
    this.length = file.seekable ? file.size() : 0;
  }

  /** -1 at the end. */
  readByte(): number {
    return this.available() > 0 ? this.window[this.position++ - this.start] : -1;
  }

  /** Passes the next byte if it is this one. */
  accept(byte: number): boolean {
    const found = this.available() > 0 && this.window[this.position - this.start] === byte;
    if (found) this.position++;
    return found;
  }

  /** Returns how many bytes it read, which is fewer only at the end. */
  read(target: Uint8Array): number {
    if (target.length > 0 && target.length <= FEW_BYTES && this.available() >= target.length) {
      for (let i = 0; i < target.length; i++) target[i] = this.window[this.position++ - this.start];
      return target.length;
    }
    let done = 0;
    while (done < target.length) {
      const count = Math.min(this.available(), target.length - done);
      if (count === 0) break;
      const at = this.position - this.start;
      target.set(this.window.subarray(at, at + count), done);
      this.position += count;
      done += count;
    }
    return done;
  }

  /** The bytes before the next newline or carriage return, which it passes. Undefined at the end. */
  readLine(): string | undefined {
    let line: string | undefined;
    this.lineEnd = -1;
    while (this.available() > 0) {
      const { window, filled } = this;
      const from = this.position - this.start;
      let end = from;
      while (end < filled && window[end] !== NEWLINE && window[end] !== RETURN) end++;
      line = (line ?? "") + stringOfBytes(window, from, end);
      this.position = this.start + Math.min(filled, end + 1);
      if (end === filled) continue;
      this.lineEnd = window[end];
      break;
    }
    return line;
  }

  write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const at = this.room();
      const count = Math.min(WINDOW - at, bytes.length - done);
      this.window.set(count === bytes.length ? bytes : bytes.subarray(done, done + count), at);
      this.wrote(at, count);
      done += count;
    }
  }

  writeText(text: string): void {
    for (let done = 0; done < text.length;) {
      const at = this.room();
      const count = Math.min(WINDOW - at, text.length - done);
      const { window } = this;
      for (let i = 0; i < count; i++) window[at + i] = text.charCodeAt(done + i);
      this.wrote(at, count);
      done += count;
    }
    if (!this.file.seekable) this.flush();
  }

  /** Ends the file at the position. */
  truncate(): void {
    if (this.position >= this.length || !this.file.seekable) return;
    this.flush();
    this.file.truncate(this.position);
    this.length = this.position;
    this.filled = 0;
  }

  flush(): void {
    const from = this.dirtyFrom;
    this.dirtyFrom = Infinity;
    if (from < this.filled) this.file.write(this.window.subarray(from, this.filled), this.start + from);
  }

  /** Flushes, and forgets what it has read, so that it sees what others have written since. */
  synchronise(): void {
    this.flush();
    if (!this.file.seekable) return;
    this.filled = 0;
    this.length = this.file.size();
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.file.close();
    }
  }

  /** How many bytes the window holds from the position on, after filling it if need be. */
  private available(): number {
    const at = this.position - this.start;
    if (at >= 0 && at < this.filled) return this.filled - at;
    // Reading backwards, as backspace does, would otherwise fill the window anew for each byte.
    const lead = at === -1 && this.file.seekable ? Math.min(this.position, WINDOW / 2) : 0;
    this.moveWindow(this.position - lead);
    this.filled = this.file.read(this.window, this.start);
    if (this.filled > 0) this.length = Math.max(this.length, this.start + this.filled);
    return Math.max(0, this.filled - lead);
  }

  /** The index in the window at which the next byte can be written. */
  private room(): number {
    const at = this.position - this.start;
    if (at >= 0 && at <= this.filled && at < this.window.length) return at;
    this.moveWindow(this.position);
    return 0;
  }

  private moveWindow(start: number): void {
    this.flush();
    if (this.window.length === 0) this.window = new Uint8Array(WINDOW);
    this.start = start;
    this.filled = 0;
  }

  private wrote(at: number, count: number): void {
    this.dirtyFrom = Math.min(this.dirtyFrom, at);
    this.filled = Math.max(this.filled, at + count);
    this.position += count;
    this.length = Math.max(this.length, this.position);
  }
}
