// A loop or an array statement that only computes can also be compiled to WebAssembly. The kernel
// runs in its place where it can, and the TypeScript stays as what it means and what it falls back on.
import type { Scope, Statement } from "../../semantics/model/index.js";
import {
  binary,
  construct,
  dataLiteral,
  type Field,
  joined,
  list,
  member,
  method,
  named,
  not,
  quote,
  record,
} from "../../tree/build/expressions.js";
import { declaration, returning } from "../../tree/build/statements.js";
import type { Expression } from "../../tree/nodes.js";
import { spellString } from "../../tree/print/spelling.js";
import { wholeArray } from "../expressions/array-views.js";
import type { Context } from "../emit/context.js";
import { Refusal } from "../emit/refusal.js";
import { placeOf } from "../expressions/places.js";
import { complexClass, isBig } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { writeIfBlock } from "../control/jumps.js";
import { writeAction } from "../statements/statement.js";
import { isCandidate, isWorthWholeProgram } from "./candidates.js";
import type { Fault } from "./checks.js";
import { Compilation, EXIT } from "./compilation.js";
import { Unsuited } from "./entities.js";
import type { ScalarInput } from "./inputs.js";
import { compileStatement } from "./statements.js";
import { encodeModule } from "../../optimise/wasm/encode.js";
import { link } from "../../optimise/wasm/link.js";
import { apply, cast, constant, forEachStep, int, type Node, type Step } from "../../optimise/wasm/nodes.js";

/** Where the TypeScript makes arrays, what it takes for each and for a pass, in passes of a plain loop. */
const WEIGHT = { temporary: 100, pass: 4 };

/** The memory that V8 takes to compile a function grows with its variables times its branches, until it aborts. */
const MOST_STEPS = 24_000;

interface Compiled {
  k: Compilation;
  code: Uint8Array;
  /** For each recursive function, by its index, the exit that reports a full stack. */
  overflows: Record<number, number>;
}

function epilogueOf({ builder, inputs, exit, calls, temporaries }: Compilation): Step[] {
  const passes = cast("f64.convert_i64_s", apply("add", builder.work, calls));
  const work =
    temporaries === 0
      ? passes
      : apply(
          "add",
          apply("mul", passes, constant("f64", WEIGHT.pass)),
          constant("f64", WEIGHT.temporary * temporaries),
        );
  const double = (node: Node): Node =>
    node.type === "i32" ? cast("f64.convert_i32_s", node) : node.type === "f32" ? cast("f64.promote_f32", node) : node;
  return builder.collect(() => {
    builder.store("f64.store", int(0), work);
    for (const { cell, index } of inputs.scalars.filter(({ written }) => written)) {
      cell
        .get()
        .map(double)
        .forEach((part, i) => builder.store(`${part.type}.store`, int(8 * (index + i + 1)), part));
    }
    builder.emit({ kind: "return", value: exit });
  });
}

function compiled(
  ctx: Context,
  statement: Statement,
  next: ReadonlySet<number>,
  wishes = new Set<string>(),
): Compiled | undefined {
  const k = new Compilation(ctx, statement, wishes);
  const { size } = wishes;
  const { builder, inputs } = k;
  let body: Step[] | undefined;
  try {
    body = ctx.out.capture(() => builder.collect(() => compileStatement(k, statement, next))).value;
  } catch (error) {
    if (!(error instanceof Unsuited || error instanceof Refusal)) throw error;
    if (wishes.size === size) return undefined;
  }
  if (builder.size > MOST_STEPS) return undefined;
  for (const wish of k.laterWishes) wishes.add(wish);
  if (wishes.size > size) return compiled(ctx, statement, next, wishes);
  if (!body || k.laterWishes.size > 0 || (k.freesTargets && inputs.hasPointerTargets())) return undefined;
  let hasLoop = false;
  forEachStep(body, ({ kind }) => void (hasLoop ||= kind === "loop"));
  if (
    !hasLoop ||
    inputs.hasAliasedScalars() ||
    inputs.scalars.some((input) => input.written && !inputs.canAssign(input))
  )
    return undefined;
  const checks = builder.collect(() => {
    for (const holds of [...inputs.assumptions, ...inputs.required])
      builder.when(apply("eqz", holds), () => builder.emit({ kind: "return", value: int(EXIT.declined) }));
  });
  const steps: Step[] = [
    { kind: "set", local: k.calls, value: constant("i64", 0) },
    ...inputs.prologue,
    ...checks,
    { kind: "block", label: k.end, body },
    ...epilogueOf(k),
  ];
  const linked = link({ parameters: [builder.stack], result: "i32", steps });
  const overflows = linked.routines.flatMap((routine, index) => {
    const fault = k.overflows.get(routine);
    return fault ? [[k.imports.length + index, k.escapes.push(fault)]] : [];
  });
  return { k, code: encodeModule(linked, k.imports), overflows: Object.fromEntries(overflows) };
}

function define(ctx: Context, { k, code, overflows }: Compiled): Expression {
  const { inputs, imports, places, tables } = k;
  const { files, kernels } = ctx.plan;
  const name = files.kernels.names.reserve(`kernel${kernels.length + 1}`);
  const { file, start } = ctx.location;
  kernels.push((own) => {
    const fields: Field[] = [["arrays", dataLiteral(inputs.arrays.map(({ need }) => need))]];
    if (imports.length > 0) fields.push(["imports", list(imports.map(({ spell }) => spell(own)))]);
    if (tables.size > 0) fields.push(["tables", dataLiteral([...tables])]);
    if (places.length > 0 && ctx.plan.options.checks)
      fields.push(["places", list(places.map((place) => quote(place)))]);
    if (Object.keys(overflows).length > 0) fields.push(["overflows", dataLiteral(overflows)]);
    fields.push(["code", quote(btoa(Array.from(code, (byte) => String.fromCharCode(byte)).join("")))]);
    own.out.blank();
    own.out.comment(`// ${spellString(file.path.replace(/^.*[\\/]/, "")).slice(1, -1)}:${file.positionAt(start).line}`);
    own.statement(declaration("const", named(name), construct(own.runtime("Kernel"), record(fields))));
  });
  return ctx.imported(files.kernels, name);
}

function resultOf(ctx: Context, kernel: Expression, { designator: { type }, index }: ScalarInput): Expression {
  const read = (how: string, offset = 0): Expression => method(kernel, how, index + offset);
  if (type.category === "complex") return construct(ctx.runtime(complexClass(type)), read("number"), read("number", 1));
  if (type.category === "character") return read("text");
  if (type.category === "logical") return binary(read("integer"), "!==", 0);
  return read(isBig(type) ? "bigint" : type.category === "integer" ? "integer" : "number");
}

function writeEscape(ctx: Context, kernel: Expression, exit: number, escape: Statement | Fault): void {
  const { origin } = ctx.out;
  if ("location" in escape) ctx.out.origin = escape.location;
  writeIfBlock(ctx, binary(member(kernel, "exit"), "===", exit), () =>
    "location" in escape
      ? ctx.statement(method(kernel, "fail", quote(escape.kind), quote(escape.name)))
      : writeAction(ctx, escape),
  );
  ctx.out.origin = origin;
}

/** Writes a statement, as a kernel with `write` as its fallback where it is suited to one. */
export function writeWithKernel(
  ctx: Context,
  statement: Statement,
  next: ReadonlySet<number>,
  write: () => void,
): void {
  const made =
    ctx.plan.usesKernels && !ctx.inFallback && isCandidate(ctx.plan, statement)
      ? compiled(ctx, statement, next)
      : undefined;
  if (made) writeRun(ctx, made, write);
  else write();
}

/** Before all else in a main program: runs it as one kernel where it is suited to that, and then returns. */
export function writeProgramKernel(ctx: Context, scope: Scope): void {
  const { start, end, footer } = scope;
  const root: Statement = { kind: "block", scope, start, end, header: scope.header ?? footer };
  const made = isWorthWholeProgram(ctx.plan, scope) ? compiled(ctx, root, new Set()) : undefined;
  if (made) writeRun(ctx, made);
}

function writeRun(ctx: Context, made: Compiled, write?: () => void): void {
  const { inputs, escapes } = made.k;
  const kernel = define(ctx, made);
  const present = new Set([...ctx.present, ...inputs.optionals]);
  const run = ctx.within({ present }, () => {
    const scalars = inputs.scalars.flatMap(({ designator }) => {
      const value = valueOf(ctx, designator);
      if (designator.type.category === "character") return [value, member(value, "length")];
      return designator.type.category === "complex" ? [member(value, "re"), member(value, "im")] : value;
    });
    return method(
      kernel,
      "run",
      list(inputs.arrays.map(({ designator }) => wholeArray(ctx, designator, true))),
      scalars.length > 0 ? list(scalars) : undefined,
    );
  });
  const ran = joined([...inputs.guards.values(), run], "&&");
  const written = inputs.scalars.filter((input) => input.written);
  // Where it may often decline, the loops inside get kernels of their own.
  const mayDecline = inputs.guards.size > 0 || inputs.assumptions.length > 0 || made.k.wishes.has("descriptors");
  const fallBack = write && ((): void => ctx.within({ inFallback: !mayDecline }, write));
  if (fallBack && written.length === 0 && escapes.length === 0) return void ctx.out.when(not(ran), fallBack);
  const branch = ctx.out.when(ran, () => {
    ctx.within({ present }, () =>
      written.forEach((input) => ctx.statement(placeOf(ctx, input.designator).store(resultOf(ctx, kernel, input)))),
    );
    escapes.forEach((escape, n) => writeEscape(ctx, kernel, n + 1, escape));
    if (!fallBack) ctx.statement(returning());
  });
  if (fallBack) branch.no = ctx.out.nested(fallBack);
}
