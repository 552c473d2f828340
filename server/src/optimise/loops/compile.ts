// Compiles one loop, with all that it calls, to a WebAssembly module.
import { MAILBOX, WORK_AT } from "../../../../runtime/src/optimised/definition.js";
import type { Statement } from "../../tree/nodes.js";
import type { Unit } from "../program.js";
import { withoutUnusedLocals } from "../wasm/dead-code.js";
import { encodeModule } from "../wasm/encode.js";
import { link } from "../wasm/link.js";
import { cast, int, type Step } from "../wasm/nodes.js";
import { Compilation, type Site, type Surroundings } from "./compilation.js";
import { Decisions } from "./decisions.js";
import { nestingOf } from "./effort.js";
import { compileStatements } from "./statements.js";
import { Unsuited } from "./values.js";

export type CompiledLoop = Pick<Compilation, "inputs" | "exits" | "imports" | "mostPasses"> & {
  code: Uint8Array;
  nesting: number;
};

/** Why a loop is not compiled, and the place at which that was seen. */
export interface Refusal {
  reason: string;
  site: Site;
}

const MOST_ATTEMPTS = 16;

function encoded(k: Compilation, body: Step[]): Uint8Array {
  const { builder, inputs } = k;
  const all: Step[] = [
    ...inputs.prologue,
    { kind: "block", label: k.end, body },
    ...inputs.epilogue,
    {
      kind: "store",
      instruction: "f64.store",
      address: int(MAILBOX + WORK_AT),
      offset: 0,
      value: cast("f64.convert_i64_s", builder.work),
    },
    { kind: "return", value: k.exitCode },
  ];
  const linked = link({ parameters: [builder.stack], result: "i32", steps: withoutUnusedLocals(all, () => true) });
  return encodeModule(
    linked,
    k.imports.map(({ arity }) => ({ parameters: Array<"f64">(arity).fill("f64"), result: "f64" })),
  );
}

function compileVariant(
  world: Surroundings,
  unit: Unit,
  anchor: Statement,
  takesSingles: boolean,
): CompiledLoop | Refusal {
  const decisions = new Decisions(takesSingles);
  for (let attempt = 1; ; attempt++) {
    const k = new Compilation(world, unit, anchor, decisions);
    k.frame = { id: "", name: "", unit, variables: new Map(), current: anchor, targets: [] };
    decisions.hasChanged = false;
    let body: Step[] = [];
    try {
      body = k.builder.collect(() => compileStatements(k, [anchor]));
    } catch (error) {
      if (!(error instanceof Unsuited)) throw error;
      // What was compiled after a decision changed means nothing, and so does a refusal that came from it.
      if (!decisions.hasChanged) return { reason: error.message, site: k.sites[0] };
    }
    for (const [id, { top }] of k.inputs.records) {
      decisions.hasChanged ||= !decisions.isSurvey && Math.max(8, top) !== decisions.recordBytes.get(id);
      decisions.recordBytes.set(id, Math.max(8, top));
    }
    if (attempt === MOST_ATTEMPTS)
      return { reason: "the types of its variables do not settle", site: { unit, node: anchor, name: "" } };
    if (decisions.hasChanged) continue;
    if (!decisions.isSurvey)
      return {
        inputs: k.inputs,
        exits: k.exits,
        imports: k.imports,
        mostPasses: k.mostPasses,
        nesting: nestingOf(body),
        code: encoded(k, body),
      };
    decisions.endSurvey();
  }
}

/** Gives one module, or two where the first expects numbers from outside to be exact in single precision. */
export function compileLoop(world: Surroundings, unit: Unit, anchor: Statement): CompiledLoop[] | Refusal {
  const first = compileVariant(world, unit, anchor, true);
  if ("reason" in first) return first;
  const second = first.inputs.expectsSingles ? compileVariant(world, unit, anchor, false) : undefined;
  return second && !("reason" in second) ? [first, second] : [first];
}
