import { integerOf, type Program, wholeEntityOf } from "../../semantics/index.js";
import type { Dimension, Expr, IntrinsicCall, Statement, Type } from "../../semantics/model/index.js";
import { type Access, accessesTo, mentionsIn } from "../accesses.js";
import { bare, contains, isSame, keyOf, partsOf, pathOf, pathsOverlap, subscriptsOf } from "../designators.js";
import { Effects, isPure, jumpsOutOf, withNested } from "../effects.js";
import { isDeadAfter, isOwnLocal } from "../liveness.js";
import { OldStorage } from "../old-storage.js";
import { outlineOf } from "../outline.js";
import { isInitialised, isPlainData } from "../types.js";
import { isIdleGuard, needsArray } from "./guards.js";
import type { HandResize, Item } from "./recognise.js";
import type { Step } from "./steps.js";
import type { Timed } from "./storage.js";

/** How a resize by hand becomes one `reallocate`. */
export interface Proof {
  /** The statement that the call replaces. */
  at: Statement;
  /** The other statements that go, an `if` with all that it holds. */
  removed: Statement[];
  /** Statements that stay for the sake of other arrays. */
  shared: Item[];
  /** Mentions of the temporary, in statements that stay, that come to name the array. */
  renamed: Expr[];
  /** Inquiries about the old array, in statements that stay after the call, whose answers must be saved before it. */
  saved: IntrinsicCall[];
  /** They may name the temporary where the array is meant. */
  bounds: Dimension[];
  fill?: Expr;
  /** For each dimension where the old code also fills some old elements: the last subscript that it keeps. */
  lastKept: (Expr | undefined)[];
  /** The old code also works where the array is not allocated. */
  allocates: boolean;
}

function lengthsAgree(a: Type, b: Type): boolean {
  const lengthOf = (type: Type): unknown =>
    type.category === "character" && typeof type.length === "object" && integerOf(type.length);
  return lengthOf(a) === lengthOf(b);
}

class Prover {
  private readonly own: Item[];
  private readonly others: Item[];

  constructor(
    private readonly program: Program,
    private readonly resize: HandResize,
    private readonly all: HandResize[],
  ) {
    this.own = resize.items.filter(({ steps }) => steps.length > 0);
    const goes = ({ guard, isAuxiliary }: Item): boolean =>
      isAuxiliary && this.own.some((item) => item.guard === guard);
    this.others = resize.items.filter((item) => item.steps.length === 0 && !goes(item));
  }

  private mentions(accesses: readonly Access[], name: Expr): Access[] {
    return accesses.filter(({ path }) => pathsOverlap(path, pathOf(name)!));
  }

  private hasPlainArrays(): boolean {
    const { array, temporary, storages, result, lowerBounds } = this.resize;
    return (
      storages.exact &&
      temporary.kind === "variable" &&
      [array, temporary].every(
        (name) => wholeEntityOf(name)!.allocatable && !wholeEntityOf(name)!.corank && isPlainData(name.type),
      ) &&
      lengthsAgree(array.type, temporary.type) &&
      isPure(array) &&
      result.shape.every(({ lower }, d) => lower.equals(storages.original.shape[d].lower)) &&
      result.sizing.allocation.bounds.every(
        ({ lower }, d) => !lowerBounds[d].hidden || (lower && integerOf(lower) === undefined),
      )
    );
  }

  /** The temporary is unallocated before and after, or nothing but resizes ever looks at it. */
  private leavesNoTrace(): boolean {
    const { temporary, storages, scope } = this.resize;
    const variable = wholeEntityOf(temporary)!;
    const release = this.own.at(-1)!;
    const isReleasedAtOnce = this.isStraight(this.own[0], release);
    if (!storages.ofTemporary && isReleasedAtOnce && this.own[0].statement.kind === "allocate") return true;
    const spans = this.all.flatMap(({ items }) => items.map(({ statement, guard }) => guard ?? statement));
    const isOnlyUsedHere = (inner: typeof scope): boolean =>
      accessesTo(variable, inner).every(({ statement }) => spans.some((span) => contains(span, statement)));
    return isOwnLocal(variable, scope) && [scope, ...scope.procedures].every(isOnlyUsedHere);
  }

  /** Whenever one of the statements from the first to the last runs, all of them do. */
  private isStraight(first: Item, last: Item): boolean {
    const outline = outlineOf(this.resize.scope);
    const [from, to] = [first, last].map(({ statement, guard }) => outline.placeOf(guard ?? statement)!);
    const run = from.block.statements.slice(from.index, to.index + 1);
    return (
      jumpsOutOf(run).length === 0 &&
      !withNested(run).some((statement) => statement !== run[0] && outline.isBranchTarget(statement))
    );
  }

  /** The statements after `done` that run while the temporary may still be allocated. */
  private aftermathOf(done: Item): Statement[] {
    const { scope, storages } = this.resize;
    const release = this.own.at(-1)!;
    if (storages.ofTemporary || !this.isStraight(done, release)) return scope.body.statements;
    const [from, to] = [done, release].map(({ statement, guard }) => outlineOf(scope).placeOf(guard ?? statement)!);
    return from.block.statements.slice(from.index + 1, to.index);
  }

  /** `reallocate` releases the old storage at once, and never makes the temporary's. Nothing may notice either. */
  private hidesStorage(done: Item): boolean {
    const { scope, array, temporary, items, storages } = this.resize;
    const seeing = [...items.map(({ statement, guard }) => guard ?? statement), ...this.aftermathOf(done)];
    const outlivesCall = storages.ofTemporary !== undefined && wholeEntityOf(temporary)!.saved;
    // An assignment keeps the storage where the shapes happen to agree, and with it every pointer to the array.
    const mayStay = this.own.some(
      (item) =>
        item.array === storages.original &&
        item.steps.some((step) => step.kind === "copy" && step.to.whole && isSame(step.array, array)),
    );
    return [array, temporary].every((name) => {
      const storage = new OldStorage(this.program, scope, name);
      if (storage.isTarget && (outlivesCall || (mayStay && name === array))) return false;
      return !storage.isPinnedAt(done.statement) && !storage.isSeenBy(seeing, [array, temporary]);
    });
  }

  private hasRemovableSteps(): boolean {
    const { scope } = this.resize;
    return this.own.every(({ statement, steps, guard, shared }) => {
      if (guard && !isIdleGuard(this.resize, guard)) return false;
      if (shared && statement.kind !== "allocate" && statement.kind !== "deallocate") return false;
      if (new Effects(this.program, [statement]).invocations.some(({ procedure }) => !procedure.pure)) return false;
      return steps.every(
        (step) => !("indices" in step) || step.indices.every((index) => isDeadAfter(index, statement, scope)),
      );
    });
  }

  /** The expression has the same value at another time, with both names standing for the old array. */
  private canMove({ expr, time }: Timed, to: number, mayRead: boolean): boolean {
    const { array, temporary, timeline, storages, items } = this.resize;
    const { accesses } = mentionsIn(expr);
    const item = this.own.find((each) => each.time === time);
    const readsOld =
      mayRead && item?.array === storages.original && !item.guard && item.statement.kind === "assignment";
    const reads = (name: Expr): boolean => this.mentions(accesses, name).some(({ mode }) => mode !== "inquire");
    if (reads(temporary) || (reads(array) && !readsOld)) return false;
    if (item?.guard && items.some(({ guard, isAuxiliary }) => isAuxiliary && guard === item.guard)) return false;
    const shapes = new Map([array, temporary].map((name) => [keyOf(name), storages.original.shape]));
    return timeline.valueOf(expr, time).equals(timeline.valueOf(expr, to, shapes));
  }

  /** The `size` or `ubound` of the array, as a default integer that depends on nothing else. */
  private isSavable({ expr, inquiry }: Access): boolean {
    if (!inquiry || !isSame(expr, this.resize.array) || inquiry.rank > 0 || inquiry.args.has("kind")) return false;
    const dim = inquiry.args.get("dim");
    return ["size", "ubound"].includes(inquiry.name) && (!dim || integerOf(dim) !== undefined);
  }

  /** What must change in the statements that stay, or undefined where one of them could tell the difference. */
  private changesFor(at: Item, allocates: boolean): Pick<Proof, "renamed" | "saved"> | undefined {
    const { array, temporary, storages, result } = this.resize;
    const renamed: Expr[] = [];
    const saved: IntrinsicCall[] = [];
    const gives = (step: Step): boolean =>
      step.kind === "copy" || step.kind === "fill" || (step.kind === "allocate" && step.statement.source !== undefined);
    const filledBy = this.own.findLast(({ steps }) => steps.some(gives)) ?? at;
    const indexing = subscriptsOf(array);
    for (const item of this.others) {
      const effects = new Effects(this.program, [item.guard ?? item.statement]);
      if ([array, temporary].some((name) => effects.reachesUnseen(pathOf(name)!))) return undefined;
      if (indexing.some((subscript) => subscript.kind === "triplet" || effects.mayChange(subscript))) return undefined;
      const isAfter = item.time > at.time;
      const isNew = (held: Item["array"]): boolean => held?.sizing === result.sizing && item.time > filledBy.time;
      const [ofArray, ofTemporary] = [array, temporary].map((name) => this.mentions(effects.accesses, name));
      if (ofArray.length > 0 && item.array !== storages.original) return undefined;
      if (isAfter && !ofArray.every((access) => !allocates && this.isSavable(access))) return undefined;
      if (isAfter) saved.push(...ofArray.map(({ inquiry }) => inquiry!));
      if (ofTemporary.length > 0 && !(isAfter && isNew(item.temporary))) return undefined;
      if (
        ofTemporary.some(
          ({ expr }) => partsOf(expr).at(-1)!.kind !== "variable" || !isSame(partsOf(expr).at(-1)!, temporary),
        )
      )
        return undefined;
      renamed.push(...ofTemporary.map(({ expr }) => partsOf(expr).at(-1)!));
    }
    // What stays of a shared statement must not ask for the old array once that is resized.
    const asksLate = ({ statement, shared, time }: Item): boolean =>
      shared &&
      [array, temporary].some((name) => (time > at.time || name === temporary) && this.asksBeside(statement, name));
    return this.own.some(asksLate) ? undefined : { renamed: [...new Set(renamed)], saved: [...new Set(saved)] };
  }

  private asksBeside(statement: Statement, name: Expr): boolean {
    const { array, temporary } = this.resize;
    const staying =
      statement.kind === "allocate"
        ? statement.allocations.filter(({ object }) => !isSame(object, array) && !isSame(object, temporary))
        : [];
    return this.mentions(new Effects(this.program, [statement]).accesses, name).some(({ expr }) =>
      staying.some((span) => contains(span, expr)),
    );
  }

  /** For each dimension, whether the copy takes every element that lies inside both shapes. */
  private coverage(): boolean[] {
    const { result, storages, timeline } = this.resize;
    return result.kept.map(({ counts }, d) =>
      counts.every((count) => timeline.reaches(count, [storages.original.shape[d].size, result.shape[d].size])),
    );
  }

  prove(): Proof | undefined {
    const { array, result, storages } = this.resize;
    const done = this.own.findLast(({ statement }) => statement.kind !== "deallocate")!;
    if (
      !this.hasPlainArrays() ||
      !this.isStraight(this.own[0], done) ||
      !this.hasRemovableSteps() ||
      !this.leavesNoTrace() ||
      !this.hidesStorage(done)
    )
      return undefined;
    const [fill, another] = result.fills;
    const isEverywhere = fill?.ranges.every(({ skipped }) => skipped.equals(0));
    if (another || (fill && !isEverywhere && !storages.isComplement(fill.ranges, result))) return undefined;
    const copies = this.own.filter(({ steps }) => steps.some(({ kind }) => kind === "copy"));
    const isTested = copies.some(({ guard }) => guard && bare(guard.clauses[0].condition!).kind === "intrinsic");
    const allocates = !needsArray(this.resize);
    const covered = this.coverage();
    const lasts = result.kept.map(({ last }, d) => (fill && !covered[d] ? last : undefined));
    const needsAll = fill
      ? isTested || covered.some((isCovered, d) => !isCovered && (!lasts[d] || result.kept[d].counts.length > 1))
      : isInitialised(array.type);
    if (needsAll && covered.includes(false)) return undefined;
    if (allocates && result.shape.some(({ lower }) => !lower.equals(1))) return undefined;
    const { allocation, time } = result.sizing;
    const limits = allocation.bounds
      .flatMap(({ lower, upper }) => [lower, upper])
      .flatMap((expr) => (expr ? { expr, time } : []));
    const moved = [...limits, ...[fill, ...lasts].filter((timed) => timed !== undefined)];
    const places = this.own.filter((item) => !item.shared && !item.guard && item.time <= done.time);
    for (const at of [...places.filter((item) => item.time === time), ...places]) {
      const canMove = moved.every((timed) => this.canMove(timed, at.time, timed === fill));
      const changes = canMove ? this.changesFor(at, allocates) : undefined;
      if (!changes) continue;
      const gone = this.own
        .filter((item) => item !== at && !item.shared)
        .map(({ statement, guard }) => guard ?? statement);
      return {
        at: at.statement,
        removed: [...new Set(gone)],
        shared: this.own.filter(({ shared }) => shared),
        ...changes,
        bounds: allocation.bounds,
        fill: fill?.expr,
        lastKept: lasts.map((last) => last?.expr),
        allocates,
      };
    }
    return undefined;
  }
}

/** Undefined where one `reallocate` is not sure to do the same. `all` are the resizes of the scope. */
export function proveResize(program: Program, resize: HandResize, all: HandResize[]): Proof | undefined {
  return new Prover(program, resize, all).prove();
}
