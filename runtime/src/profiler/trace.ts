// Where a translated program is, and what its variables hold. Code translated for profiling calls `trace`.
import type { FortranArray } from "../arrays/fortran-array.js";
import { FortranError } from "../errors.js";
import type { Block } from "../memory/block.js";
import { forgetScalars, withHistory } from "../memory/history.js";
import { position, sites, UNTRACED } from "../memory/position.js";
import { blockOfArray } from "../memory/released-objects.js";
import { blockOfTarget } from "./reachability.js";

type Variables = () => unknown[];

export const callSites: number[] = [];
const frames: (Variables | undefined)[] = [];
const constructs: Variables[] = [];
const statics: Variables[] = [];

function dangling(name: string, block: Block): never {
  throw withHistory(new FortranError(`'${name}' is used, but its target has been released`), block);
}

/** @internal */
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

  /** A `block` construct starts. */
  open(variables: Variables): void {
    constructs.push(variables);
  },

  /** It ends. */
  close(): void {
    constructs.pop();
  },

  /** Registers variables that last as long as the program. */
  roots(variables: Variables): void {
    statics.push(variables);
  },

  /** Returns the target of a scalar pointer, whose storage must not have been released. */
  live<T>(target: T, name: string): T {
    const block = blockOfTarget(target);
    return block?.released ? dangling(name, block) : target;
  },

  /** The same for an array pointer. One that is not associated fails when its elements are used. */
  liveArray<A extends FortranArray>(pointer: A, name: string): A {
    const block = blockOfArray(pointer);
    return block?.released && !pointer.absence ? dangling(name, block) : pointer;
  },
};

/** The values of every variable that exists now. */
export function tracedRoots(): unknown[] {
  return [...statics, ...constructs, ...frames.slice(0, position.depth)].flatMap((variables) => {
    try {
      return variables?.() ?? [];
    } catch (error) {
      // A procedure that failed among its declarations has variables that do not exist yet.
      if (error instanceof ReferenceError) return [];
      throw error;
    }
  });
}

/** @internal Forgets the variables and the calls of programs that ran before. */
export function resetTrace(): void {
  forgetScalars();
  statics.length = constructs.length = frames.length = callSites.length = 0;
  Object.assign(position, { site: UNTRACED, depth: 0, unchanged: 0 });
}
