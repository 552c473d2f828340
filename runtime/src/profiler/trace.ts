// Where a translated program is, and what its variables hold. Code translated for profiling calls `trace`.
import { FortranArray } from "../arrays/fortran-array.js";
import { FortranError } from "../errors.js";
import { withHistory } from "../memory/block.js";
import { blockOfTarget } from "./reachability.js";

/** A statement of the source. */
export interface Site {
  readonly file: string;
  readonly line: number;
  readonly routine: string;
  readonly module: string;
}

type Variables = () => unknown[];

/** The site of code that is not traced. */
export const UNTRACED = 0;
export const sites: Site[] = [{ file: "", line: 0, routine: "", module: "" }];

/** The calls in progress. Those up to `unchanged` are as the profiler last saw them. */
export const position = { site: UNTRACED, depth: 0, unchanged: 0 };
export const callSites: number[] = [];
const frames: (Variables | undefined)[] = [];
const statics: Variables[] = [];

export const trace = {
  /** Registers a statement. */
  site(file: string, line: number, routine: string, module: string): number {
    return sites.push({ file, line, routine, module }) - 1;
  },

  /** The statement that runs next. */
  at(site: number): void {
    position.site = site;
  },

  /** A procedure starts, called from the current site. `variables` lists those that can hold storage. */
  enter(variables?: Variables): void {
    const depth = position.depth++;
    callSites[depth] = position.site;
    frames[depth] = variables;
    if (depth < position.unchanged) position.unchanged = depth;
  },

  /** The procedure returns. */
  leave(): void {
    if (position.depth === 0) return;
    const depth = --position.depth;
    position.site = callSites[depth];
    frames[depth] = undefined;
  },

  /** Registers variables that last as long as the program. */
  roots(variables: Variables): void {
    statics.push(variables);
  },

  /** Returns an array pointer or the target of a scalar pointer, whose storage must not have been released. */
  live<T>(target: T, name: string): T {
    const block = target instanceof FortranArray ? target.block : blockOfTarget(target);
    if (block?.released) {
      throw withHistory(new FortranError(`'${name}' is used, but its target has been released`), block);
    }
    return target;
  },
};

/** The values of every variable that exists now. */
export function tracedRoots(): unknown[] {
  return [...statics, ...frames.slice(0, position.depth)].flatMap((variables) => {
    try {
      return variables?.() ?? [];
    } catch (error) {
      // A procedure that failed among its declarations has variables that do not exist yet.
      if (error instanceof ReferenceError) return [];
      throw error;
    }
  });
}

/** Forgets the variables and the calls of programs that ran before. */
export function resetTrace(): void {
  statics.length = frames.length = callSites.length = 0;
  Object.assign(position, { site: UNTRACED, depth: 0, unchanged: 0 });
}
