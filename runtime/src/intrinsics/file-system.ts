// The GNU procedures for files. Each gives 0, or the system's number for the failure.
import type { FortranArray } from "../arrays/fortran-array.js";
import { host } from "../host/current.js";
import { HostError } from "../host/host.js";
import { pathOf } from "../io/open.js";
import { StandardStream } from "../io/units/standard-stream.js";
import { findUnit } from "../io/units/table.js";
import { trim } from "./characters.js";
import { storeIntegers } from "./clock.js";

let lastFailure: HostError | undefined;

function errnoOf(action: () => void): number {
  try {
    action();
    return 0;
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    lastFailure = error;
    return error.errno;
  }
}

function refuse(code: string): never {
  throw new HostError(code);
}

/** @internal The number of the last failure of one of these procedures. */
export function ierrno(): number {
  return lastFailure?.errno ?? 0;
}

/** @internal The text of that failure. */
export function gerror(): string {
  return lastFailure?.message ?? "Success";
}

/** @internal */
export function perror(prefix: string): void {
  host().writeOutput("stderr", `${trim(prefix)}: ${gerror()}\n`);
}

/** @internal */
export function unlink(path: string): number {
  return errnoOf(() => host().removeFile(pathOf(path)));
}

/** @internal */
export function rename(from: string, to: string): number {
  return errnoOf(() => host().renameFile(pathOf(from), pathOf(to)));
}

/** @internal */
export function chdir(path: string): number {
  return errnoOf(() => host().changeDirectory(pathOf(path)));
}

/** @internal */
export function link(target: string, path: string, symbolic = false): number {
  return errnoOf(() => (host().system ?? refuse("EPERM")).link(pathOf(target), pathOf(path), symbolic));
}

const [MODE, SIZE] = [2, 7];
const PLAIN_FILE = 0o100644;
const EXECUTABLE = 0o111;

function plainStatus(size: number): number[] {
  return [0, 0, PLAIN_FILE, 1, 0, 0, 0, size, 0, 0, 0, 4096, Math.ceil(size / 512)];
}

function statusOf(path: string, followsLinks = true): number[] {
  return (
    host().system?.stat(pathOf(path), followsLinks) ??
    plainStatus((host().describeFile(pathOf(path)) ?? refuse("ENOENT")).size)
  );
}

/** @internal 0 if a file exists and allows each mode in "rwx". */
export function access(path: string, modes: string): number {
  if (/[^rwx ]/i.test(modes)) return -1;
  return errnoOf(() => {
    const { readable, writable } = host().describeFile(pathOf(path)) ?? refuse("ENOENT");
    if ((/r/i.test(modes) && !readable) || (/w/i.test(modes) && !writable)) refuse("EACCES");
    if (/x/i.test(modes) && (statusOf(path)[MODE] & EXECUTABLE) === 0) refuse("EACCES");
  });
}

/** `stat`, or `lstat` where it does not follow links. */
export function stat(path: string, values: FortranArray<number | bigint>, followsLinks = true): number {
  return errnoOf(() => storeIntegers(values, statusOf(path, followsLinks)));
}

/** @internal */
export function fstat(number: number, values: FortranArray<number | bigint>): number {
  return errnoOf(() => {
    const { connection, stream } = findUnit(number) ?? refuse("EBADF");
    const status = connection.identity === undefined ? plainStatus(0) : statusOf(connection.name ?? "");
    status[SIZE] = stream.length;
    storeIntegers(values, status);
  });
}

const CLASSES: Record<string, number> = { u: 0o700, g: 0o070, o: 0o007, a: 0o777 };
const RIGHTS: Record<string, number> = { r: 0o444, w: 0o222, x: EXECUTABLE };

function bitsOf(letters: string, table: Record<string, number>): number {
  return Array.from(letters).reduce((bits, letter) => bits | table[letter], 0);
}

/** The mode after a clause such as "u+x-w". */
function changedMode(mode: number, clause: string): number {
  const [, who, changes] = /^([ugoa]*)((?:[-+=][rwx]*)+)$/.exec(clause) ?? refuse("EPERM");
  const affected = bitsOf(who || "a", CLASSES);
  for (const [, operator, letters] of changes.matchAll(/([-+=])([rwx]*)/g)) {
    const bits = bitsOf(letters, RIGHTS) & affected;
    mode = operator === "-" ? mode & ~bits : (operator === "=" ? mode & ~affected : mode) | bits;
  }
  return mode;
}

/** @internal `mode` is an octal number, or clauses as the command takes them. */
export function chmod(path: string, mode: string): number {
  return errnoOf(() => {
    const current = statusOf(path)[MODE] & 0o7777;
    const wanted = /^[0-7]+ *$/.test(mode) ? parseInt(mode, 8) : trim(mode).split(",").reduce(changedMode, current);
    host().system?.changeMode(pathOf(path), wanted);
  });
}

const DESCRIPTORS = ["stdin", "stdout", "stderr"];

/** @internal The descriptor of a standard stream. Another file gets a number above those, and an unconnected unit -1. */
export function fnum(number: number): number {
  const unit = findUnit(number);
  if (!unit) return -1;
  return unit.stream instanceof StandardStream
    ? DESCRIPTORS.indexOf(unit.connection.name ?? "")
    : DESCRIPTORS.length + Math.abs(number);
}

/** @internal */
export function isatty(number: number): boolean {
  const descriptor = fnum(number);
  return descriptor in DESCRIPTORS && Boolean(host().system?.isTerminal(descriptor));
}

/** @internal `getuid` and `getgid`. */
export function identity(of: "user" | "group"): number {
  return host().system?.identity(of) ?? 0;
}
