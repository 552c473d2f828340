// The optimiser's result: text to insert into each module. It never takes anything away, so what it does not understand
// stays exactly as it was.
import type { Unit } from "./program.js";

/** A piece of text, and the place in a module that errors in it should name. */
export interface Piece {
  text: string;
  place?: { module: string; offset: number };
}

export interface Patch {
  /** The offset in the module's text before which the pieces go. It is infinite for the module's end. */
  offset: number;
  pieces: Piece[];
}

const PREFIX = "$fp";

/** Collects the patches of all modules, and gives generated code the names that it needs. */
export class Patcher {
  private readonly patches = new Map<Unit, Patch[]>();
  private readonly lines = new Map<Unit, Set<string>>();
  private count = 0;

  /** Patches at one offset keep their order, but what closes a construct comes before what opens the next. */
  insert(unit: Unit, offset: number, pieces: Piece[] | string, closes = false): void {
    const patch = { offset, pieces: typeof pieces === "string" ? [{ text: pieces }] : pieces };
    const own = this.patches.get(unit) ?? [];
    if (closes) own.unshift(patch);
    else own.push(patch);
    this.patches.set(unit, own);
  }

  /** Adds a line to the end of a module, unless it has that line. */
  append(unit: Unit, line: string): void {
    const known = this.lines.get(unit) ?? new Set();
    if (!known.has(line)) this.insert(unit, Infinity, `\n${line}`);
    this.lines.set(unit, known.add(line));
  }

  freshName(stem: string): string {
    return `${PREFIX}_${stem}${++this.count}`;
  }

  /** The name by which generated code in a module knows an export of the runtime. */
  runtime(unit: Unit, name: string): string {
    this.append(unit, `import { ${name} as ${PREFIX}_${name} } from "farport/runtime";`);
    return `${PREFIX}_${name}`;
  }

  /** The names of two functions that read and assign a top-level variable of any module. */
  accessors(unit: Unit, home: Unit, name: string): { get: string; set: () => string } {
    const stem = `${PREFIX}_${this.numberOf(home)}_${name}`;
    const provide = (accessor: string, definition: string): string => {
      this.append(home, `export function ${accessor}${definition}`);
      if (home !== unit)
        this.append(unit, `import { ${accessor} } from ${JSON.stringify(relativeSpecifier(unit, home))};`);
      return accessor;
    };
    return {
      get: provide(`${stem}_get`, `() { return ${name}; }`),
      set: () => provide(`${stem}_set`, `(${PREFIX}) { ${name} = ${PREFIX}; }`),
    };
  }

  patchesOf(unit: Unit): Patch[] {
    return (this.patches.get(unit) ?? []).toSorted((a, b) => (a.offset === b.offset ? 0 : a.offset - b.offset));
  }

  private readonly numbers = new Map<Unit, number>();

  private numberOf(unit: Unit): number {
    if (!this.numbers.has(unit)) this.numbers.set(unit, this.numbers.size);
    return this.numbers.get(unit) as number;
  }
}

function relativeSpecifier(from: Unit, to: Unit): string {
  const [own, other] = [from, to].map(({ module }) => module.name.split("/"));
  let common = 0;
  while (common < own.length - 1 && own[common] === other[common]) common++;
  const way = [...Array<string>(own.length - 1 - common).fill(".."), ...other.slice(common)].join("/");
  return `${way.startsWith("..") ? "" : "./"}${way.replace(/\.ts$/, ".js")}`;
}
