import type { FortranArray } from "../arrays/fortran-array.js";
import { Layout } from "../arrays/layout.js";
import { Real64Array } from "../arrays/real-arrays.js";
import { FortranError } from "../errors.js";
import { arena, type Arena } from "../kernels/arena.js";
import { LoopMemory } from "./copies.js";
import { MAILBOX, RECORD_AT, WORK_AT } from "./definition.js";
import type { ArrayFault, LoopDefinition, Recorded, ScalarNeed } from "./definition.js";
import { engine } from "./engine.js";
import { assignedFieldsOf, Transfer } from "./transfer.js";

type Entry = (stack: number) => number;

/** What a call costs before it transfers anything, in passes of a plain loop. */
const CALL_COST = 12;
const LONGEST_REST = 2 ** 12;

let sharedMemory: LoopMemory | undefined;

/** Optimising a module takes about as long as so many passes for each of its bytes. */
const PASSES_TO_OPTIMISE = 500;

function compile(
  { code, imports = [], nesting, mostPasses }: LoopDefinition,
  memory: Arena,
  scale: number,
): Entry | null {
  const mayRunLong = Math.max(scale, mostPasses) ** nesting > PASSES_TO_OPTIMISE * code.length;
  try {
    const module = engine.compile(
      Uint8Array.from(atob(code), (char) => char.charCodeAt(0)),
      mayRunLong,
    );
    const linked = { k: { ...imports, memory: memory.memory } as WebAssembly.ModuleImports };
    return new WebAssembly.Instance(module, linked).exports.run as Entry;
  } catch (error) {
    // A page's security policy may forbid WebAssembly, and an old engine lacks SIMD.
    if (engine.isStrict) throw error;
    return null;
  }
}

/**
 * A loop that the optimiser has compiled to WebAssembly. It computes exactly what the loop beside its call does, and
 * leaves the work to that loop wherever it cannot run or would be slower.
 * @internal
 */
export class CompiledLoop {
  /** Which way the last run left the loop: 0 at its end. */
  exit = 0;
  private readonly assignedFields: Set<string>;
  /** Null where the engine refuses the module. */
  private entry: Entry | null | undefined;
  /** That of the last run. */
  private transfer!: Transfer;
  /** How many more calls to decline, after runs that were refused or too short to pay. */
  private resting = 0;
  private rest = 0;

  constructor(private readonly definition: LoopDefinition) {
    this.assignedFields = assignedFieldsOf(definition.needs);
  }

  /** Whether it is worth gathering the values for `run`. */
  isReady(): boolean {
    if (this.resting === 0) return true;
    this.resting--;
    return false;
  }

  /** Gives false, having changed nothing, if the plain loop must run instead. */
  run(values: readonly unknown[]): boolean {
    const whole = arena();
    if (!whole || this.entry === null) return this.takeRest(Infinity);
    const memory = (sharedMemory ??= new LoopMemory(whole.buffer));
    const transfer = (this.transfer = new Transfer(memory, this.assignedFields));
    const fits =
      this.definition.needs.every((need, index) => transfer.put(need, values[index], MAILBOX)) &&
      transfer.copies.make();
    const cost = CALL_COST + transfer.cost + transfer.copies.cost;
    if (!fits) return this.takeRest(cost / CALL_COST);
    this.entry ??= compile(this.definition, whole, transfer.scale);
    if (this.entry === null) return false;
    this.exit = this.enter(this.entry, transfer);
    const work = memory.double(MAILBOX + WORK_AT);
    if (work < cost) this.takeRest((8 * cost) / (work + CALL_COST));
    else this.rest = 0;
    engine.runs++;
    return true;
  }

  /** The value of a scalar after a run, by its place in the list that was given. */
  result(index: number): unknown {
    return this.transfer.take(this.definition.needs[index] as ScalarNeed, MAILBOX);
  }

  /** What the loop left when it took an exit. */
  recorded(value: Recorded): unknown {
    if (typeof value === "number") return sharedMemory?.double(MAILBOX + RECORD_AT + 8 * value);
    if (Array.isArray(value)) return value.map((item) => this.recorded(item));
    return "absence" in value ? (this.recorded(value.absence) === 2 ? null : undefined) : value.constant;
  }

  /** Throws the error that the plain loop would have thrown. */
  fail({ method, args, origin, dimensions }: ArrayFault): never {
    const given = typeof origin === "string" ? undefined : this.transfer.arrayAt(this.recorded(origin) as number);
    const array = dimensions ? this.standIn(given?.name ?? String(origin), dimensions) : (given as FortranArray);
    const values = this.recorded(args) as never[];
    if (method === "assign") array.assign(this.standIn("", args));
    else (array[method] as (...args: never[]) => unknown)(...values);
    throw new FortranError(`a compiled loop stopped at '${array.name}', where the plain loop would not have`);
  }

  /** Throws where the compiled loop cannot go on, although the plain loop could. */
  giveUp(what: string): never {
    throw new FortranError(`${what} in a compiled loop. With --no-kernels there is no such limit`);
  }

  /** An array with these bounds and no storage, so that any access to it fails. */
  private standIn(name: string, dimensions: Recorded[]): FortranArray {
    const pairs = this.recorded(dimensions) as [number, number][];
    const array = new Real64Array([0], name);
    array.layout = new Layout(
      pairs.map(([lower]) => lower),
      pairs.map(([, extent]) => extent),
    );
    return array;
  }

  private enter(entry: Entry, transfer: Transfer): number {
    try {
      return entry(transfer.copies.top);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      throw new FortranError(`a compiled loop failed (${error.message}); build with checks to find the cause`);
    } finally {
      transfer.takeBack();
    }
  }

  private takeRest(least: number): false {
    this.rest = Math.min(LONGEST_REST, 2 * this.rest + 1);
    this.resting = engine.isStrict ? 0 : Math.max(Math.floor(least), this.rest >> 2);
    return false;
  }
}
