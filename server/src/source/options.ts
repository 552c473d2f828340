import type { MarkedFileFinder } from "./line-markers.js";
import type { SourceForm, TextFile } from "./source.js";

export interface IncludeRequest {
  /** As written. */
  name: string;
  /** The file that holds the line. */
  from: TextFile;
  /** `include "x"`, `#include "x"` or `#include <x>`. */
  style: "fortran" | "quoted" | "angled";
}

export interface SourceOptions {
  /** By default from the extension, and for a fragment or an unknown extension from the text. */
  form?: SourceForm;
  /** The last column of fixed form; 0 for no limit. By default 72. */
  lineLength?: number;
  /** By default on for an upper-case extension, `.fpp`, and any file that has a directive. */
  preprocess?: boolean;
  /** As after `-D`: the key is `NAME` or `NAME(a,b)`, and a bare `-D NAME` has the value "1". */
  macros?: Readonly<Record<string, string>>;
  /** Those that change what the source means, in gfortran's spelling. */
  flags?: readonly string[];
  /** What `__FILE__` gives in the file, or in one that it includes. By default its path. */
  givenName?: (file: TextFile) => string;
  /** The file is meant to be included, so it need not be complete. By default from the extension. */
  fragment?: boolean;
  /** Leaves out the comments at the top of included files. A licence in each can be most of what a source expands to. */
  skipsIncludedPreambles?: boolean;
  /** What fypp makes of the file, with line markers. It is read in the file's place. */
  expansion?: string;
  findMarkedFile?: MarkedFileFinder;
  /** Gives the same object for the same unchanged file, so that what was read from it can be reused. */
  resolveInclude?: (request: IncludeRequest) => TextFile | undefined;
}

const FIXED_EXTENSIONS = ["f", "for", "ftn", "fpp", "f77"];
const FREE_EXTENSIONS = ["f90", "f95", "f03", "f08", "f18", "f23", "fypp", "pf", "cuf"];
const FRAGMENT_EXTENSIONS = ["inc", "h", "fi", "fh", "ins", "i90", "h90"];

function extensionOf(path: string): string {
  return /\.([^./\\]*)$/.exec(path)?.[1] ?? "";
}

/** Undefined where the extension is not that of a Fortran file that is compiled. */
export function formOfPath(path: string): SourceForm | undefined {
  const extension = extensionOf(path).toLowerCase();
  if (FIXED_EXTENSIONS.includes(extension)) return "fixed";
  return FREE_EXTENSIONS.includes(extension) ? "free" : undefined;
}

export function isFragmentPath(path: string): boolean {
  return FRAGMENT_EXTENSIONS.includes(extensionOf(path).toLowerCase());
}

export function isTemplatePath(path: string): boolean {
  return extensionOf(path).toLowerCase() === "fypp";
}

export function isPreprocessedPath(path: string): boolean {
  return /^(F(?!YPP)|fpp$|CUF$)/.test(extensionOf(path));
}

/** The compiler supplies this include file, so Farport declares its names where the file is not found. */
export function isOpenMpHeader(name: string): boolean {
  return name.toLowerCase() === "omp_lib.h";
}
