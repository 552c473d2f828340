// The interface of FARLib's MemoryProfiler module.
import { allocate, allocated, attempt, deallocate } from "../arrays/allocation.js";
import type { FortranArray } from "../arrays/fortran-array.js";
import { FortranError } from "../errors.js";
import { bytesOfString, fromUtf8 } from "../host/bytes.js";
import { host } from "../host/current.js";
import { HostError, type HostFile } from "../host/host.js";
import { DerivedType } from "../objects/derived-type.js";
import { utf8 } from "../values/strings.js";

/** @internal One extent for a vector, or one for each dimension. */
export type Extents = number | Iterable<number | bigint>;

/** Allocates an array, and returns 0; or returns another number and changes nothing. */
export function allocateArray(array: FortranArray, d: Extents): number {
  if (array.role === "pointer" && allocated(array)) return 1;
  return attempt(() => allocate(array, ...(typeof d === "number" ? [d] : Array.from(d, Number)))).stat;
}

/** Deallocates an array, and returns 0; or returns another number and changes nothing. */
export function deallocateArray(array: FortranArray): number {
  return attempt(() => deallocate(array)).stat;
}

/** @internal Receives each line of a log, with the name of its file if it has one. */
export type LogListener = (row: string, logFile: string | undefined) => void;

const listeners = new Set<LogListener>();

/** Listens to the log of every `MemProfiler`, until the function that it returns is called. */
export function onProfilerLog(listener: LogListener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

const COLUMN_WIDTHS = [5, 40, 25, 25];

/** Translated code passes bytes, and hand-written code may pass any text. */
function asBytes(text: string): string {
  return /[\u0100-\uffff]/.test(text) ? utf8(text) : text;
}

/** Shared by the copies of a profiler. */
class Log {
  private readonly file: HostFile | undefined;
  private position = 0;

  constructor(private readonly path: string | undefined) {
    try {
      this.file = path === undefined ? undefined : host().openFile(path, { access: "write", status: "replace" });
    } catch (error) {
      throw error instanceof HostError ? new FortranError(`cannot create the log '${path}': ${error.message}`) : error;
    }
    this.write("Mode", "Array", "Subroutine", "Module");
    this.write(...[4, 8, 10, 6].map((length) => "-".repeat(length)));
  }

  write(...cells: string[]): void {
    const row = COLUMN_WIDTHS.map((width, i) => asBytes(cells[i]).slice(0, width).padStart(width)).join("");
    this.file?.write(bytesOfString(`${row}\n`), this.position);
    this.position += row.length + 1;
    for (const listener of listeners) listener(fromUtf8(row), this.path);
  }
}

/** FARLib's `mem_profiler_t`: allocates and releases arrays, and counts and logs that. Each `number` is 0 on success. */
export class MemProfiler extends DerivedType {
  /** @internal */
  log: Log | undefined = undefined;
  private module = "";
  private routine = "";
  private allocations = 0;
  private deallocations = 0;

  /** Sets the module that later rows name. */
  addModule(name: string): number {
    this.module = name;
    return 0;
  }

  /** Sets the routine that later rows name. */
  addRoutine(name: string): number {
    this.routine = name;
    return 0;
  }

  /** Allocates an array with these extents, counts it and logs it. */
  addArray(array: FortranArray, d: Extents, name: string): number {
    const error = allocateArray(array, d);
    if (error !== 0) return error;
    this.allocations++;
    this.log?.write("+", name, this.routine, this.module);
    return 0;
  }

  /** Deallocates any allocated array, counts it and logs it. */
  delArray(array: FortranArray, name: string): number {
    const error = deallocateArray(array);
    if (error !== 0) return error;
    this.deallocations++;
    this.log?.write("-", name, this.routine, this.module);
    return 0;
  }

  /** How many calls of `addArray` have succeeded. */
  getNAlloc(): number {
    return this.allocations;
  }

  /** How many calls of `delArray` have succeeded. */
  getNDealloc(): number {
    return this.deallocations;
  }

  /** Clears the names and the counts. The log goes on. */
  reset(): void {
    this.module = this.routine = "";
    this.allocations = this.deallocations = 0;
  }

  override copyFrom(source: MemProfiler): this {
    return Object.assign(this, source);
  }
}

/** A new profiler. With a name, it creates that log and writes the header. */
export function memProfiler(logFile?: string): MemProfiler {
  const profiler = new MemProfiler();
  profiler.log = new Log(logFile === undefined ? undefined : fromUtf8(asBytes(logFile)).trimEnd());
  return profiler;
}
