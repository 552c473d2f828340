// The optimiser: TypeScript in, and patches that make it fast out. The patched program gives the same results.
import type { Module, Node, Statement } from "../tree/nodes.js";
import { isLoop, walk } from "../tree/walk.js";
import { insertGlue, type TextOf } from "./glue.js";
import { Guesser } from "./guesses.js";
import { compileLoop } from "./loops/compile.js";
import { manageStorage } from "./ownership.js";
import { Patcher, type Patch } from "./patches.js";
import { Program, RUNTIME, type Unit } from "./program.js";

export type { Patch, Piece } from "./patches.js";

export interface OptimiseOptions {
  /** The parts of the runtime's source that may be compiled in place. */
  runtime: readonly Module[];
  textOf: TextOf;
  /** False leaves the checks of subscripts out of the compiled loops. */
  checks: boolean;
}

interface Offset {
  module: string;
  offset: number;
}

/** A loop that stays JavaScript. The loops inside it may still be compiled. */
export interface PlainLoop {
  loop: Offset;
  /** It ends the sentence "The loop is not optimised, because ...". */
  reason: string;
  /** Where that was seen, which may be in a procedure that the loop calls. */
  cause: Offset;
}

export interface Optimisation {
  /** By the name of the module, in the order of their offsets. */
  patches: Map<string, Patch[]>;
  compiledLoops: number;
  plainLoops: PlainLoop[];
}

function offsetOf({ module }: Unit, { span }: Node): Offset {
  return { module: module.name, offset: span?.start ?? 0 };
}

function withoutLabels(statement: Statement): Statement {
  return statement.kind === "labelled" ? withoutLabels(statement.statement) : statement;
}

/** Any module that uses the runtime may be the first to make an array, so each makes these calls before all else. */
function callFirst(patcher: Patcher, unit: Unit, names: readonly string[]): void {
  const imported = unit.module.body.find((statement) => statement.kind === "import" && statement.from === RUNTIME);
  if (!imported || names.length === 0) return;
  const offset = unit.module.body[0].span?.start ?? 0;
  patcher.insert(unit, offset, names.map((name) => `${patcher.runtime(unit, name)}(); `).join(""), true);
}

/** Compiles each outermost loop that it can. The modules must have been read, so that their nodes have offsets. */
export function optimise(modules: readonly Module[], { runtime, textOf, checks }: OptimiseOptions): Optimisation {
  const program = new Program(modules, runtime);
  const world = { program, guesser: new Guesser(program), checks };
  const patcher = new Patcher();
  const plainLoops: PlainLoop[] = [];
  let compiledLoops = 0;
  for (const unit of program.units) {
    const visit = (node: Node): boolean => {
      if (!(isLoop(node) || (node.kind === "labelled" && isLoop(withoutLabels(node))))) return true;
      if (unit.bindings.parentOf(node)?.kind === "labelled") return true;
      const outcome = compileLoop(world, unit, node);
      if ("reason" in outcome) {
        plainLoops.push({
          loop: offsetOf(unit, node),
          reason: outcome.reason,
          cause: offsetOf(outcome.site.unit, outcome.site.node),
        });
        return true;
      }
      insertGlue(patcher, textOf, unit, node, outcome);
      compiledLoops++;
      return false;
    };
    for (const statement of unit.module.body) walk(statement, visit);
  }
  if (compiledLoops > 0) manageStorage(program, patcher);
  const settings = [...(compiledLoops > 0 ? ["shareKernelMemory"] : []), ...(checks ? [] : ["allowFlatSubscripts"])];
  for (const unit of program.units) callFirst(patcher, unit, settings);
  return {
    patches: new Map(program.units.map((unit) => [unit.module.name, patcher.patchesOf(unit)])),
    compiledLoops,
    plainLoops,
  };
}
