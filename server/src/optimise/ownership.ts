// Decides how long storage stays in the memory of the compiled loops, which JavaScript's collector cannot free.
import type { Binding } from "../tree/bindings.js";
import type { Expression, Node, StatementOf } from "../tree/nodes.js";
import { walk, withoutTypes } from "../tree/walk.js";
import { Guesser, isArrayClass } from "./guesses.js";
import type { Patcher } from "./patches.js";
import { callableOf, type Program, type Unit } from "./program.js";

/** These methods give a number or an element. */
const READS = /^(?:get|set|size|rank|shape|extent|lbound|ubound|toArray|copy)$/;
/** These give the array, or a view of its storage. */
const VIEWS = /^(?:rebased|shaped|from|section|packed|ref|fill|assign|setAll)$/;
/** These functions of the runtime keep none of their arguments, and give nothing that shares storage with one. */
const BORROWS =
  /^(?:allocated|deallocate|release|discard|ensureShape|reassign|copyAllocatable|sum|product|maxval|minval|maxloc|minloc|count|all|any|norm2|dotProduct|matmul|fillRandom|print|write)$/;
/** These give their first argument, or wrap it for `print`. */
const PASSES_ON = /^(?:allocate|allocateLike|allocateFrom|reallocate|append|real(?:32|64))$/;

class Escapes {
  private readonly verdicts = new Map<Binding, boolean>();

  constructor(private readonly program: Program) {}

  /** Whether what a variable holds can be reached after the function that declares it has returned. */
  canOutlive(unit: Unit, binding: Binding): boolean {
    const known = this.verdicts.get(binding);
    if (known !== undefined) return known;
    // A variable that is met again while it is being judged counts as escaping, which is the safe side.
    this.verdicts.set(binding, true);
    const verdict = binding.uses.some(
      (use) => use.kind !== "name" || this.isCaptured(unit, binding, use) || this.leaks(unit, use, binding),
    );
    this.verdicts.set(binding, verdict);
    return verdict;
  }

  /** A nested function that is only ever called cannot run after its host has returned. */
  private isCaptured(unit: Unit, { owner }: Binding, use: Node): boolean {
    const { bindings } = unit;
    for (let around = bindings.parentOf(use); around && around !== owner; around = bindings.parentOf(around)) {
      if (around.kind === "arrow" || around.kind === "class") return true;
      if (around.kind !== "function") continue;
      const isCall = (name: Node): boolean => (bindings.parentOf(name) as Node & { callee?: Node }).callee === name;
      const isInHost = (name: Node): boolean => ownerOf(unit, name) === owner;
      if (!bindings.declaredBy(around).uses.every((name) => name.kind === "name" && isCall(name) && isInHost(name)))
        return true;
    }
    return false;
  }

  /** Whether the value of an expression, which shares the array's storage, can be kept by what surrounds it. */
  private leaks(unit: Unit, node: Node, holder: Binding): boolean {
    const parent = unit.bindings.parentOf(node);
    switch (parent?.kind) {
      case "expression":
        return false;
      case "cast":
      case "non-null":
        return this.leaks(unit, parent, holder);
      case "member": {
        const call = unit.bindings.parentOf(parent);
        const isCalled = call?.kind === "call" && call.callee === parent;
        if (VIEWS.test(parent.name) && isCalled) return this.leaks(unit, call, holder);
        return !(READS.test(parent.name) || parent.name === "value");
      }
      case "assign":
        return (
          parent.target !== node && (unit.bindings.of(parent.target) !== holder || this.leaks(unit, parent, holder))
        );
      case "declaration": {
        const target = parent.declarators.find(({ value }) => value === node)?.target;
        return (
          target?.kind !== "name" ||
          parent.keyword !== "const" ||
          this.canOutlive(unit, unit.bindings.declaredBy(target))
        );
      }
      case "call":
        return this.isKeptBy(unit, parent, parent.args.indexOf(node as Expression), holder);
      default:
        return true;
    }
  }

  /** A guess is enough here: a class of the user's own would have to pass for an array, and keep what is assigned to it. */
  private isRuntimeArray(unit: Unit, node: Expression): boolean {
    return new Guesser(this.program).ofExpression(unit, node).kind === "array";
  }

  private isKeptBy(unit: Unit, call: Expression & { kind: "call" }, index: number, holder: Binding): boolean {
    const callee = withoutTypes(call.callee);
    if (callee.kind === "member" && callee.name === "assign" && this.isRuntimeArray(unit, callee.object)) return false;
    if (callee.kind !== "name" || index < 0 || call.args.some(({ kind }) => kind === "spread")) return true;
    const meaning = this.program.meaningOf(unit, callee);
    if (meaning.kind === "runtime") {
      if (PASSES_ON.test(meaning.name)) return index === 0 && this.leaks(unit, call, holder);
      return !BORROWS.test(meaning.name);
    }
    const parameter = meaning.kind === "declared" ? callableOf(meaning.binding)?.parameters[index] : undefined;
    if (meaning.kind !== "declared" || parameter?.target.kind !== "name" || parameter.rest) return true;
    return this.canOutlive(meaning.unit, meaning.unit.bindings.declaredBy(parameter.target));
  }
}

function ownerOf({ bindings }: Unit, node: Node): Node | undefined {
  let around = bindings.parentOf(node);
  while (around && !("parameters" in around)) around = bindings.parentOf(around);
  return around;
}

/** An array of a small constant shape never lives in the loops' memory. */
function isSmall([shape]: Expression[]): boolean {
  const extents =
    shape?.kind === "list" ? shape.items.map((item) => (item.kind === "number" ? item.value : Infinity)) : [Infinity];
  return extents.reduce((size, extent) => size * extent, 1) < 64;
}

/** Each such array is freed when its function ends, or when a later pass of a loop makes the next one. */
function freeLocalArrays(program: Program, patcher: Patcher): void {
  const escapes = new Escapes(program);
  for (const unit of program.units) {
    const owned = new Map<StatementOf<"function">, string[]>();
    const visit = (node: Node): void => {
      if (node.kind !== "declaration" || node.keyword !== "const") return;
      for (const { target, value } of node.declarators) {
        if (target.kind !== "name" || value?.kind !== "new" || value.callee.kind !== "name" || !value.span) continue;
        const [binding, meaning] = [unit.bindings.declaredBy(target), program.meaningOf(unit, value.callee)];
        const isNumeric = meaning.kind === "runtime" && isArrayClass(meaning.name) && meaning.name !== "ObjectArray";
        const isPointer =
          value.args[0]?.kind === "call" &&
          !(value.args[0].callee.kind === "name" && value.args[0].callee.name === "allocatable");
        const isShapeKnown = value.args[0]?.kind === "list" || value.args[0]?.kind === "call";
        if (
          !isNumeric ||
          isPointer ||
          !isShapeKnown ||
          isSmall(value.args) ||
          binding.owner?.kind !== "function" ||
          escapes.canOutlive(unit, binding)
        )
          continue;
        const name = patcher.freshName("own");
        owned.set(binding.owner, [...(owned.get(binding.owner) ?? []), name]);
        patcher.insert(unit, value.span.start, `(${patcher.runtime(unit, "dropArray")}(${name}), ${name} = `);
        patcher.insert(unit, value.span.end, ")", true);
      }
    };
    for (const statement of unit.module.body) walk(statement, visit);
    for (const [{ body = [], span }, names] of owned) {
      const drops = names.map((name) => `${patcher.runtime(unit, "dropArray")}(${name});`).join(" ");
      patcher.insert(unit, body[0].span?.start ?? 0, `let ${names.join(", ")}; try { `, true);
      patcher.insert(unit, (span?.end ?? 0) - 1, `} finally { ${drops} } `);
    }
  }
}

/** Shared bytes at the top of a module, such as a common block, last as long as the program. */
function placeSharedBytes(program: Program, patcher: Patcher, unit: Unit): void {
  const values = unit.module.body.flatMap((node) =>
    node.kind === "declaration" ? node.declarators.map(({ value }) => value) : [],
  );
  for (const value of values) {
    if (value?.kind !== "new" || value.callee.kind !== "name" || value.args[0]?.kind !== "number") continue;
    const [meaning, { span }] = [program.meaningOf(unit, value.callee), value.args[0]];
    if (meaning.kind !== "runtime" || meaning.name !== "SharedBytes" || !span) continue;
    patcher.insert(unit, span.start, `${patcher.runtime(unit, "residentBytes")}(`);
    patcher.insert(unit, span.end, ")", true);
  }
}

export function manageStorage(program: Program, patcher: Patcher): void {
  freeLocalArrays(program, patcher);
  for (const unit of program.units) placeSharedBytes(program, patcher, unit);
}
