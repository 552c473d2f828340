import { spawn, spawnSync } from "node:child_process";
import { accessSync, constants, openSync, renameSync, statSync, unlinkSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { isatty } from "node:tty";
import { type FileFacts, type Host, HostError, type HostFile, type OpenMode, type OutputStream } from "../host.js";
import { OutputPacer } from "../output-pacer.js";
import { block, NodeFile, readSome, systemCall, writeAll } from "./node-file.js";
import { nodeSystem } from "./node-system.js";

const ACCESS_FLAGS = { read: constants.O_RDONLY, write: constants.O_WRONLY, readwrite: constants.O_RDWR };
const STATUS_FLAGS = {
  old: 0,
  new: constants.O_CREAT | constants.O_EXCL,
  unknown: constants.O_CREAT,
  replace: constants.O_CREAT | constants.O_TRUNC,
};
const PROMPT_WRITES = 200;
const COMMAND_NOT_FOUND = 127;

function permits(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/** The real files, streams and environment of this process. */
export class NodeHost implements Host {
  readonly processId = process.pid;
  readonly system = nodeSystem((path) => this.resolve(path));
  private readonly output = new OutputPacer(
    (stream, bytes) => writeAll(stream === "stdout" ? 1 : 2, Buffer.from(bytes, "latin1"), null),
    isatty(1) ? Infinity : PROMPT_WRITES,
  );

  constructor(
    readonly commandLine: readonly string[] = process.argv.slice(1),
    /** Kept here, because a worker thread cannot change the directory of its process. */
    private directory?: string,
  ) {}

  environment(name: string): string | undefined {
    return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  }

  readInput(target: Uint8Array): number {
    return readSome(0, target, null);
  }

  writeOutput(stream: OutputStream, bytes: string): void {
    this.output.write(stream, bytes);
  }

  flushOutput(): void {
    this.output.flush();
  }

  openFile(path: string, { access, status }: OpenMode): HostFile {
    const creation = access === "read" && status === "unknown" ? 0 : STATUS_FLAGS[status];
    return new NodeFile(systemCall(() => openSync(this.resolve(path), ACCESS_FLAGS[access] | creation, 0o666)));
  }

  openScratchFile(): HostFile {
    const path = join(tmpdir(), `farport-${crypto.randomUUID()}`);
    const file = new NodeFile(systemCall(() => openSync(path, "wx+", 0o600)));
    this.removeFile(path);
    return file;
  }

  describeFile(path: string): FileFacts | undefined {
    const full = this.resolve(path);
    if (!permits(full, constants.F_OK)) return undefined;
    const facts = systemCall(() => statSync(full, { bigint: true }));
    return {
      identity: `${facts.dev}:${facts.ino}`,
      size: Number(facts.size),
      directory: facts.isDirectory(),
      readable: permits(full, constants.R_OK),
      writable: permits(full, constants.W_OK),
    };
  }

  removeFile(path: string): void {
    systemCall(() => unlinkSync(this.resolve(path)));
  }

  renameFile(from: string, to: string): void {
    systemCall(() => renameSync(this.resolve(from), this.resolve(to)));
  }

  currentDirectory(): string {
    return this.directory ?? process.cwd();
  }

  changeDirectory(path: string): void {
    const facts = this.describeFile(path);
    if (!facts?.directory) throw new HostError(facts ? "ENOTDIR" : "ENOENT");
    this.directory = this.resolve(path);
  }

  now(): number {
    return performance.timeOrigin + performance.now();
  }

  cpuTime(): number {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  }

  sleep(seconds: number): void {
    this.flushOutput();
    block(1000 * seconds);
  }

  execute(command: string, wait: boolean): number {
    this.flushOutput();
    const options = { shell: true, stdio: "inherit", cwd: this.currentDirectory() } as const;
    if (wait) return spawnSync(command, options).status ?? COMMAND_NOT_FOUND;
    spawn(command, options).unref();
    return 0;
  }

  setExitStatus(status: number): void {
    process.exitCode = status;
  }

  hostName(): string {
    return hostname();
  }

  private resolve(path: string): string {
    return path === "" ? path : resolve(this.currentDirectory(), path);
  }
}
