/** The error numbers that a host reports, as Linux numbers and words them: programs see both. */
const SYSTEM_ERRORS = {
  EPERM: [1, "Operation not permitted"],
  ENOENT: [2, "No such file or directory"],
  EIO: [5, "Input/output error"],
  EBADF: [9, "Bad file descriptor"],
  EACCES: [13, "Permission denied"],
  EEXIST: [17, "File exists"],
  ENOTDIR: [20, "Not a directory"],
  EISDIR: [21, "Is a directory"],
  EINVAL: [22, "Invalid argument"],
  EMFILE: [24, "Too many open files"],
  ENOSPC: [28, "No space left on device"],
  ESPIPE: [29, "Illegal seek"],
  EROFS: [30, "Read-only file system"],
  EPIPE: [32, "Broken pipe"],
  ENAMETOOLONG: [36, "File name too long"],
} as const;

/** A failure of the host's file system. */
export class HostError extends Error {
  override name = "HostError";
  readonly errno: number;

  /** `code` is a POSIX name such as "ENOENT". */
  constructor(readonly code: string) {
    const [errno, text] = SYSTEM_ERRORS[code as keyof typeof SYSTEM_ERRORS] ?? [SYSTEM_ERRORS.EIO[0], code];
    super(text);
    this.errno = errno;
  }
}

/** An open file. Positions count bytes from 0. */
export interface HostFile {
  /** False for a pipe or a device, which ignores positions. */
  readonly seekable: boolean;
  /** Returns how many bytes it read: 0 at the end. */
  read(target: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  size(): number;
  truncate(size: number): void;
  close(): void;
}

export interface OpenMode {
  access: "read" | "write" | "readwrite";
  /** "old" must exist, "new" must not, "unknown" is created where missing, and "replace" is emptied too. */
  status: "old" | "new" | "unknown" | "replace";
}

export interface FileFacts {
  /** Equal for two paths to one file. */
  identity: string;
  size: number;
  directory: boolean;
  readable: boolean;
  writable: boolean;
}

/** What only an operating system can do or tell. */
export interface SystemCalls {
  /** The 13 numbers of the GNU procedure `stat`, from the device to the count of blocks. */
  stat(path: string, followsLinks: boolean): number[];
  changeMode(path: string, mode: number): void;
  link(target: string, path: string, symbolic: boolean): void;
  isTerminal(descriptor: number): boolean;
  identity(of: "user" | "group"): number;
}

export type OutputStream = "stdout" | "stderr";

/**
 * All that a program sees of the world. Every call is synchronous, and the file calls throw a `HostError`.
 * Paths, arguments and the environment are ordinary text.
 */
export interface Host {
  /** The program's name, then its arguments. */
  readonly commandLine: readonly string[];
  environment(name: string): string | undefined;

  /** Waits for some standard input, and returns how many bytes it read: 0 at the end. */
  readInput(target: Uint8Array): number;
  /** Called at the end of each output statement. `bytes` has one code unit for each byte. */
  writeOutput(stream: OutputStream, bytes: string): void;
  /** Delivers what `writeOutput` has held back. */
  flushOutput(): void;

  openFile(path: string, mode: OpenMode): HostFile;
  /** A file with no name, gone once it is closed. */
  openScratchFile(): HostFile;
  /** Undefined where there is no such file. */
  describeFile(path: string): FileFacts | undefined;
  removeFile(path: string): void;
  renameFile(from: string, to: string): void;
  currentDirectory(): string;
  changeDirectory(path: string): void;

  /** Milliseconds since 1970, with a fraction. */
  now(): number;
  /** Seconds of processor time used so far. */
  cpuTime(): number;
  sleep(seconds: number): void;
  /** Runs a shell command and returns its exit status. Absent where there is no shell. */
  execute?(command: string, wait: boolean): number;
  /** Sets the status with which the process will end. Absent where there is no process. */
  setExitStatus?(status: number): void;
  /** Absent in a browser. */
  readonly system?: SystemCalls;
  readonly processId: number;
  hostName(): string;
}
