import type { FortranArray } from "../arrays/fortran-array.js";
import { isTyped, sourceOf } from "../arrays/storage.js";
import { FortranError, isFullStack } from "../errors.js";
import { blockOfArray } from "../memory/released-objects.js";
import { type Arena, arena } from "./arena.js";
import { type KernelFault, throwFault } from "./faults.js";
import { addressOf, type KernelArray, Placement } from "./placement.js";
import { canReside } from "./residence.js";
import { installTable, type TableName } from "./tables.js";
import { kernelText } from "./texts.js";

/** @internal What the translator writes for one kernel. */
export interface KernelDefinition {
  /** A WebAssembly module, in base 64. */
  code: string;
  arrays: KernelArray[];
  /** The lines that allocate and release in it. */
  places?: string[];
  /** The tables of the mathematical functions that it computes itself. */
  tables?: TableName[];
  /** For each recursive function, by its index, the exit that reports a full stack. */
  overflows?: Record<number, number>;
  /** The functions that it calls. */
  imports?: ((...args: never[]) => unknown)[];
}

type Scalar = number | bigint | boolean | string;

/** A kernel's result where the arrays do not have the shapes that it needs. */
const DECLINED = -1;
const OUT_OF_MEMORY = -2;
/** The index of the double in which a kernel counts the passes of its loops; its scalars follow. */
const WORK = 0;
const FAULT_RECORD = 2 ** 14 - 256;
const MOST_STAGED_ELEMENTS = 2 ** 24;
/** Costs, as passes of a loop that the kernel would have to make to earn them back. */
const COST = { call: 24, array: 8, copy: 40, element: 0.25, part: 4 };
const LONGEST_REST = 2 ** 12;

/** Whether two arrays of the same storage are known to have no byte in common. */
function areApart(a: FortranArray, b: FortranArray): boolean {
  const [first, second] = [a, b].map(({ data, offset, width, layout }) => {
    if (!layout.contiguous || !isTyped(data)) return undefined;
    const bytes = width * data.BYTES_PER_ELEMENT;
    return { start: data.byteOffset + offset * bytes, end: data.byteOffset + (offset + layout.size) * bytes };
  });
  return first !== undefined && second !== undefined && (first.end <= second.start || second.end <= first.start);
}

/**
 * A hot loop of a translated program, compiled to WebAssembly. It computes exactly what the loop
 * beside its call does, and leaves the work to that loop wherever it cannot run or would be slower.
 * @internal
 */
export class Kernel {
  /** Which way the last run left the loop: 0 at its end. */
  exit = 0;
  private entry: ((stack: number) => number) | null | undefined;
  private memory!: Arena;
  private placement: Placement | undefined;
  /** How many more calls to decline, after runs that were too short to pay. */
  private resting = 0;
  private rest = 0;

  constructor(private readonly definition: KernelDefinition) {}

  /**
   * Returns false, having done nothing, if the loop must run instead. A complex scalar is given as its two parts, and
   * a string is followed by its length.
   */
  run(arrays: readonly FortranArray[], scalars: readonly Scalar[] = []): boolean {
    if (this.resting > 0) {
      this.resting--;
      return false;
    }
    const entry = (this.entry ??= this.compile());
    if (entry === null) return this.giveUp();
    let cost = this.costOf(arrays);
    if (cost === undefined) return this.takeRest(0);
    const placement = (this.placement = new Placement(this.memory));
    if (!placement.place(arrays, this.definition.arrays)) return this.takeRest(cost);
    cost += COST.copy * placement.componentCount;
    const { doubles, longs } = this.memory;
    for (let i = 0; i < scalars.length; i++) {
      const scalar = scalars[i];
      if (typeof scalar === "bigint") longs[i + 1] = scalar;
      else if (typeof scalar !== "string") doubles[i + 1] = Number(scalar);
      else {
        doubles[i + 1] = placement.staging.text(scalar) | 0;
        cost += COST.copy + scalar.length;
      }
    }
    this.exit = this.enter(entry, placement.top);
    if (this.exit === DECLINED) return false;
    placement.finish();
    if (this.exit === 0) this.placement = undefined;
    if (doubles[WORK] < cost) this.takeRest((8 * cost) / (doubles[WORK] + COST.call));
    else this.rest = 0;
    return true;
  }

  /** Throws the error that ended the last run. */
  fail(kind: KernelFault, name: string): never {
    const record = this.memory.integers.subarray(FAULT_RECORD / 4);
    if (kind === "absent") this.placement?.arrayAt(record[1]).present();
    return throwFault(kind, name, [...record.subarray(1, 1 + record[0])], this.definition.places ?? []);
  }

  /** A scalar after a run, by its place in the list that was given. */
  number(index: number): number {
    return this.memory.doubles[index + 1];
  }

  integer(index: number): number {
    return this.memory.doubles[index + 1] | 0;
  }

  bigint(index: number): bigint {
    return this.memory.longs[index + 1];
  }

  text(index: number): string {
    return kernelText(this.number(index), this.number(index + 1));
  }

  private compile(): ((stack: number) => number) | null {
    const memory = arena();
    if (!memory) return null;
    this.memory = memory;
    const { code, imports = [], tables = [] } = this.definition;
    for (const name of tables) installTable(memory, name);
    let module: WebAssembly.Module;
    try {
      module = new WebAssembly.Module(Uint8Array.from(atob(code), (char) => char.charCodeAt(0)));
    } catch {
      // A browser may forbid it, or lack SIMD.
      return null;
    }
    return new WebAssembly.Instance(module, { k: { ...imports, memory: memory.memory } as WebAssembly.ModuleImports })
      .exports.run as (stack: number) => number;
  }

  private giveUp(): false {
    this.resting = Infinity;
    return false;
  }

  private takeRest(least: number): false {
    this.rest = Math.min(LONGEST_REST, 2 * this.rest + 1);
    this.resting = Math.max(Math.floor(least), this.rest >> 2);
    return false;
  }

  /** Undefined where a pointer dangles, or copies would be too large or would hide that two arrays share storage. */
  private costOf(arrays: readonly FortranArray[]): number | undefined {
    const needs = this.definition.arrays;
    let [cost, staged] = [COST.call + COST.array * arrays.length, 0];
    for (let i = 0; i < arrays.length; i++) {
      const [array, need] = [arrays[i], needs[i]];
      if ((blockOfArray(array)?.released && !array.absence) || (need.changing && !canReside())) return undefined;
      if (array.absence || addressOf(array, need) !== undefined) continue;
      if (need.length !== undefined && need.length !== array.type.bytes) return undefined;
      const source = sourceOf(array.data);
      for (let j = 0; j < arrays.length; j++) {
        const isShared = j !== i && (need.written || needs[j].written) && sourceOf(arrays[j].data) === source;
        if (isShared && !areApart(array, arrays[j])) return undefined;
      }
      const elements = array.layout.size * (need.parts?.reduce((sum, { count }) => sum + count, 0) ?? need.length ?? 1);
      staged += elements;
      cost += COST.copy + elements * (need.parts ? COST.part : need.length ? 1 : COST.element);
    }
    return staged > MOST_STAGED_ELEMENTS ? undefined : cost;
  }

  /** The stack holds only functions of the kernel by then, and so would name no line of the source. */
  private exitOfOverflow({ stack = "" }: Error): number | undefined {
    const exits = [...stack.matchAll(/wasm-function\[(\d+)\]/g)].map(
      ([, index]) => this.definition.overflows?.[Number(index)],
    );
    return exits.findLast((exit) => exit !== undefined);
  }

  private enter(entry: (stack: number) => number, stack: number): number {
    let exit: number;
    try {
      exit = entry(stack);
    } catch (error) {
      const overflow = isFullStack(error) ? this.exitOfOverflow(error as Error) : undefined;
      if (overflow !== undefined) return overflow;
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      if (/by zero/.test(error.message)) throw new FortranError("integer division by zero");
      throw new FortranError(`a compiled loop failed (${error.message}); run with checks to find the cause`);
    }
    if (exit === OUT_OF_MEMORY)
      throw new FortranError(
        "out of memory: the arrays of a compiled loop need over 2 GB; `farport run --no-kernels` has no such limit",
      );
    return exit;
  }
}
