import { bytesOfString } from "./bytes.js";
import { type FileFacts, type Host, HostError, type HostFile, type OpenMode, type OutputStream } from "./host.js";
import { MemoryFile } from "./memory-file.js";

export interface MemoryHostOptions {
  /** The whole of standard input. */
  input?: string | Uint8Array;
  /** The files that exist at the start, by path. */
  files?: Record<string, string | Uint8Array>;
  args?: readonly string[];
  environment?: Record<string, string>;
  /** Receives the output as it is written. By default, whole lines go to the console. */
  onOutput?(text: string, stream: OutputStream): void;
}

function copyOf(content: string | Uint8Array): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
}

function consoleOutput(): (text: string, stream: OutputStream) => void {
  const pending = { stdout: "", stderr: "" };
  return (text, stream) => {
    const lines = (pending[stream] + text).split("\n");
    pending[stream] = lines.pop() ?? "";
    for (const line of lines) console[stream === "stdout" ? "log" : "error"](line);
  };
}

/** A host whose files and streams live in memory: the default in a browser. */
export class MemoryHost implements Host {
  readonly commandLine: readonly string[];
  readonly processId = 1;
  private readonly files = new Map<string, MemoryFile>();
  private readonly variables: Map<string, string>;
  private readonly decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  private readonly onOutput: (text: string, stream: OutputStream) => void;
  private readonly started = performance.now();
  private input: Uint8Array;
  private directory = "/";

  constructor(options: MemoryHostOptions = {}) {
    this.commandLine = ["program", ...(options.args ?? [])];
    this.variables = new Map(Object.entries(options.environment ?? {}));
    this.input = copyOf(options.input ?? "");
    this.onOutput = options.onOutput ?? consoleOutput();
    for (const [path, content] of Object.entries(options.files ?? {})) this.setFile(path, content);
  }

  setFile(path: string, content: string | Uint8Array): void {
    this.files.set(this.resolve(path), new MemoryFile(copyOf(content)));
  }

  /** What a file holds, once the program has closed or flushed it. */
  fileBytes(path: string): Uint8Array | undefined {
    return this.files.get(this.resolve(path))?.bytes;
  }

  fileText(path: string): string | undefined {
    const bytes = this.fileBytes(path);
    return bytes && new TextDecoder().decode(bytes);
  }

  filePaths(): string[] {
    return [...this.files.keys()];
  }

  environment(name: string): string | undefined {
    return this.variables.get(name);
  }

  readInput(target: Uint8Array): number {
    const found = this.input.subarray(0, target.length);
    target.set(found);
    this.input = this.input.subarray(found.length);
    return found.length;
  }

  writeOutput(stream: OutputStream, bytes: string): void {
    this.onOutput(this.decoders[stream].decode(bytesOfString(bytes), { stream: true }), stream);
  }

  flushOutput(): void {}

  openFile(path: string, { status }: OpenMode): HostFile {
    const known = this.files.get(this.resolve(path));
    if (known && status === "new") throw new HostError("EEXIST");
    if (path === "" || (!known && status === "old")) throw new HostError("ENOENT");
    const file = known ?? new MemoryFile();
    if (status === "replace") file.truncate(0);
    this.files.set(this.resolve(path), file);
    return file;
  }

  openScratchFile(): HostFile {
    return new MemoryFile();
  }

  describeFile(path: string): FileFacts | undefined {
    const identity = this.resolve(path);
    const file = this.files.get(identity);
    return file && { identity, size: file.size(), directory: false, readable: true, writable: true };
  }

  removeFile(path: string): void {
    if (!this.files.delete(this.resolve(path))) throw new HostError("ENOENT");
  }

  renameFile(from: string, to: string): void {
    const file = this.files.get(this.resolve(from));
    this.removeFile(from);
    if (file) this.files.set(this.resolve(to), file);
  }

  currentDirectory(): string {
    return this.directory;
  }

  changeDirectory(path: string): void {
    this.directory = this.resolve(path);
  }

  now(): number {
    return performance.timeOrigin + performance.now();
  }

  cpuTime(): number {
    return (performance.now() - this.started) / 1000;
  }

  sleep(seconds: number): void {
    // A page's main thread has no way to block but to spin.
    for (const end = this.now() + 1000 * seconds; this.now() < end;);
  }

  hostName(): string {
    return "localhost";
  }

  private resolve(path: string): string {
    const parts: string[] = [];
    for (const part of (path.startsWith("/") ? path : `${this.directory}/${path}`).split("/")) {
      if (part === "..") parts.pop();
      else if (part !== "" && part !== ".") parts.push(part);
    }
    return `/${parts.join("/")}`;
  }
}
