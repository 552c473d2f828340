import { type Program, sameType, wholeEntityOf } from "../../semantics/index.js";
import type { Expr, Scope, Statement } from "../../semantics/model/index.js";
import type { Access } from "../accesses.js";
import { bare, isSame, pathOf, pathsOverlap } from "../designators.js";
import { Effects, isPure } from "../effects.js";
import { Linear } from "../linear.js";
import { isDeadAfter } from "../liveness.js";
import { type LowerBounds, lowerBoundsOf } from "../lower-bounds.js";
import { outlineOf } from "../outline.js";
import { Timeline } from "../timeline.js";
import { actionsOf, isResizable, regionsSetBy, sourceOf, type Step, stepsOf } from "./steps.js";
import { type Storage, Storages } from "./storage.js";

/** A statement between the first and the last of a resize. */
export interface Item {
  statement: Statement;
  time: number;
  /** Its steps that belong to the resize; none where it only stands among them. */
  steps: Step[];
  /** It also allocates or releases other arrays. */
  shared: boolean;
  /** The `if` that holds it and other steps. */
  guard?: Statement & { kind: "if" };
  /** It works out a number that only the steps under its guard need. */
  isAuxiliary: boolean;
  /** What the two names stand for before it. */
  array?: Storage;
  temporary?: Storage;
}

/** Statements that resize an array by hand. */
export interface HandResize {
  scope: Scope;
  array: Expr;
  temporary: Expr;
  /** The `allocate` that stands for it. */
  anchor: Statement;
  items: Item[];
  timeline: Timeline;
  storages: Storages;
  /** What the array is at the end. */
  result: Storage & Required<Pick<Storage, "kept" | "sizing">>;
  lowerBounds: LowerBounds[];
}

/** How many statements a resize may be spread over. */
const MAX_SPREAD = 80;

type Entry = Pick<Item, "statement" | "guard"> & { beyond: boolean };

/** The statements from one on, with each plain `if` of steps opened. Past the end of an `if`, they are `beyond`. */
function entriesFrom(scope: Scope, start: Statement): Entry[] {
  const outline = outlineOf(scope);
  const { block, index, parent } = outline.placeOf(start)!;
  const opened = (statements: Statement[], beyond: boolean): Entry[] =>
    statements.slice(0, MAX_SPREAD).flatMap((statement): Entry[] => {
      const body =
        statement.kind === "if" && statement.clauses.length === 1
          ? actionsOf(statement.clauses[0].body.statements)
          : [];
      if (statement.kind !== "if" || !body.some((inner) => stepsOf(inner).steps.length > 0))
        return [{ statement, beyond }];
      return body.map((inner) => ({ statement: inner, guard: statement, beyond }));
    });
  const outer = parent?.kind === "if" ? outline.placeOf(parent)! : undefined;
  return [
    ...opened(block.statements.slice(index), false),
    ...opened(outer?.block.statements.slice(outer.index + 1) ?? [], true),
  ];
}

/** The array that is copied into a temporary and then gets its elements back. */
function partnerOf(temporary: Expr, entries: Entry[]): Expr | undefined {
  let array: Expr | undefined;
  for (const step of entries.flatMap(({ statement }) => stepsOf(statement).steps)) {
    const source = sourceOf(step);
    if (!source || !isResizable(source)) continue;
    if (!array && isSame(step.array, temporary)) array = source;
    else if (array && isSame(step.array, array) && isSame(source, temporary)) return array;
  }
  return undefined;
}

const changes = ({ mode }: Access): boolean => mode === "write" || mode === "reshape";

class Recogniser {
  private readonly items: Item[] = [];
  private readonly timeline: Timeline;
  private readonly storages: Storages;
  private readonly lowerBounds: LowerBounds[];

  constructor(
    private readonly program: Program,
    private readonly scope: Scope,
    private readonly array: Expr,
    private readonly temporary: Expr,
    start: Statement,
  ) {
    this.timeline = new Timeline(program, scope, start);
    this.lowerBounds = lowerBoundsOf(program, array);
    const shape = this.timeline.shapeOf(array).map(({ lower, size }, d) => {
      const { values, open } = this.lowerBounds[d];
      return { lower: values.size === 1 && !open ? Linear.of([...values][0]) : lower, size };
    });
    this.timeline.assume(array, shape);
    this.storages = new Storages(this.timeline, array, shape);
  }

  private get isDone(): boolean {
    const { ofArray, original } = this.storages;
    return ofArray !== original && ofArray?.kept !== undefined;
  }

  private isNamed(expr: Expr): boolean {
    return isSame(expr, this.array) || isSame(expr, this.temporary);
  }

  private isOurs(step: Step): boolean {
    const source = sourceOf(step);
    if (!this.isNamed(step.array) || (source && !this.isNamed(source))) return false;
    return step.kind !== "fill" || this.storages.isWholeFill(step.value, step.to);
  }

  /** A statement that is no step may look at the arrays, and may set new elements from elsewhere. */
  private tolerates(statement: Statement): boolean {
    const { accesses } = new Effects(this.program, [statement]);
    const { ofArray, original } = this.storages;
    const of = (expr: Expr): Access[] =>
      accesses.filter(({ path, mode }) => mode !== "inquire" && pathsOverlap(path, pathOf(expr)!));
    const all = [...of(this.array), ...of(this.temporary)];
    if (
      all.some(({ mode, expr }) => mode === "reshape" || mode === "unknown" || (mode === "write" && isResizable(expr)))
    )
      return false;
    if (ofArray === original && of(this.array).some(changes)) return false;
    if (
      of(this.temporary).some(
        (access) => access.mode === "pass" && new Effects(this.program, [statement]).mayWrite(access.path),
      )
    )
      return false;
    if (!all.some(changes) || all.every(changes)) return true;
    const written = regionsSetBy(statement).filter(({ array }) => this.isNamed(array));
    return written.length === all.filter(changes).length && written.every((to) => this.storages.isPastKept(to));
  }

  private isAuxiliary({ statement, guard }: Entry): boolean {
    if (!guard || bare(guard.clauses[0].condition!).kind !== "intrinsic" || statement.kind !== "assignment")
      return false;
    const { target, value } = statement;
    if (target.kind !== "variable" || target.rank > 0 || target.type.category !== "integer") return false;
    return isPure(value) && isDeadAfter(target.symbol, guard, this.scope);
  }

  private take(entry: Entry): boolean {
    const { statement, guard, beyond } = entry;
    const isAuxiliary = this.isAuxiliary(entry);
    const { storages, timeline } = this;
    const { steps: all, exact } = stepsOf(statement);
    const steps = all.filter((step) => this.isOurs(step));
    const [array, temporary] = [storages.ofArray, storages.ofTemporary];
    this.items.push({
      statement,
      guard,
      time: timeline.now,
      steps,
      shared: steps.length < all.length,
      isAuxiliary,
      array,
      temporary,
    });
    if (steps.length === 0 ? !this.tolerates(statement) : !steps.every((step) => storages.take(step))) return false;
    if (beyond || (steps.length > 0 && !exact)) storages.exact = false;
    timeline.add(steps.length === 0 && guard && !isAuxiliary ? guard : statement);
    if (steps.length > 0 && storages.ofArray) timeline.assume(this.array, storages.ofArray.shape);
    if (steps.length > 0 && storages.ofTemporary) timeline.assume(this.temporary, storages.ofTemporary.shape);
    return true;
  }

  private firstNaming(entries: Entry[], ...names: Expr[]): Entry | undefined {
    const isOfName = ({ path }: Access): boolean => names.some((name) => pathsOverlap(path, pathOf(name)!));
    return entries.find(({ statement }) => new Effects(this.program, [statement]).accesses.some(isOfName));
  }

  /** Such as `a(size(old) + 1:) = 0` after the elements have come back. */
  private fillsPastCopy(entry: Entry): boolean {
    const { steps, exact } = stepsOf(entry.statement);
    if (!exact || entry.beyond || entry.guard || !this.firstNaming([entry], this.temporary)) return false;
    return steps.every((step) => step.kind === "fill" && isSame(step.array, this.array) && this.isOurs(step));
  }

  /** The opening `move_alloc` belongs to earlier code, and the two names have each other's roles. */
  private isBackToFront(rest: Entry[]): boolean {
    const next = this.items[0].steps[0]?.kind === "move" && this.firstNaming(rest, this.array, this.temporary);
    return (
      !!next &&
      stepsOf(next.statement).steps.some(({ kind, array }) => kind === "move" && isSame(array, this.temporary))
    );
  }

  /** Takes in the `deallocate` of the temporary, unless the temporary is used before that. */
  private takeRelease(rest: Entry[]): void {
    const next = this.firstNaming(rest, this.temporary);
    if (!next || next.beyond || next.statement.kind !== "deallocate" || next.statement.stat) return;
    const { steps } = stepsOf(next.statement);
    const own = steps.filter(({ array }) => isSame(array, this.temporary));
    own.forEach((step) => this.storages.take(step));
    if (own.length > 0)
      this.items.push({ ...next, time: this.timeline.now, steps: own, shared: steps.length > 1, isAuxiliary: false });
  }

  run(entries: Entry[]): HandResize | undefined {
    let taken = 0;
    while (!this.isDone) if (taken === entries.length || !this.take(entries[taken++])) return undefined;
    if (taken < entries.length && this.fillsPastCopy(entries[taken]) && !this.take(entries[taken++])) return undefined;
    if (this.isBackToFront(entries.slice(taken))) return undefined;
    const { scope, array, temporary, items, timeline, storages, lowerBounds } = this;
    const result = storages.ofArray!;
    const { kept, sizing, shape } = result;
    if (!kept || !sizing || shape.every(({ size }, d) => size.equals(storages.original.shape[d].size)))
      return undefined;
    // Where the lower bound changes, the elements get other subscripts.
    const shifts = (lower: number | undefined, d: number): boolean =>
      lower !== undefined && [...lowerBounds[d].values].some((value) => value !== lower);
    if (shape.some(({ lower }, d) => !lower.equals(storages.original.shape[d].lower) && shifts(lower.known, d)))
      return undefined;
    if (storages.ofTemporary) this.takeRelease(entries.slice(taken));
    const anchor = items.find(({ statement, steps }) => steps.length > 0 && statement.kind === "allocate")!.statement;
    return {
      scope,
      array,
      temporary,
      anchor,
      items,
      timeline,
      storages,
      result: { ...result, kept, sizing },
      lowerBounds,
    };
  }
}

/** Every resize by hand in a scope, whether or not it can be proved to be one `reallocate`. */
export function recogniseResizes(program: Program, scope: Scope): HandResize[] {
  const outline = outlineOf(scope);
  if (outline.ofKind("allocate").length === 0) return [];
  const found: HandResize[] = [];
  const isTaken = (statement: Statement, array: Expr): boolean =>
    found.some(({ items }) =>
      items.some((item) => item.statement === statement && item.steps.some((step) => isSame(step.array, array))),
    );
  const steps = new Map(outline.statements.map((statement) => [statement, stepsOf(statement).steps]));
  const sources = new Set(
    [...steps.values()]
      .flat()
      .map((step) => sourceOf(step))
      .map((source) => source && wholeEntityOf(source)),
  );
  for (const [start, own] of steps) {
    for (const step of own) {
      const temporary = step.array;
      const opens = step.kind === "allocate" || step.kind === "move" || (step.kind === "copy" && step.to.whole);
      if (!opens || !sources.has(wholeEntityOf(temporary)) || !isResizable(temporary) || isTaken(start, temporary))
        continue;
      const entries = entriesFrom(scope, start);
      const array = partnerOf(temporary, entries);
      if (!array || array.rank !== temporary.rank || isSame(array, temporary) || !sameType(array.type, temporary.type))
        continue;
      const resize = new Recogniser(program, scope, array, temporary, start).run(entries);
      if (resize) found.push(resize);
    }
  }
  return found;
}
