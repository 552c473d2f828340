import { mayAlias } from "../../analysis/aliasing.js";
import { baseVariableOf, wholeEntityOf } from "../../semantics/index.js";
import type { Expr, Statement } from "../../semantics/model/index.js";
import { branchTargetsOf } from "../../semantics/walk.js";
import type { Span } from "../../source/source.js";
import { type Access, asksOnlyType, dummyOf, mentionsOf } from "../../analysis/accesses.js";
import { contains, isSame, partsOf, pathOf, pathsOverlap, subscriptsOf } from "../../analysis/designators.js";
import { Effects, isPure, jumpsOutOf, withNested } from "../../analysis/effects.js";
import { hasDirectives, isOwnLocal } from "../../analysis/liveness.js";
import { lowerBoundsOf, startsAtOne } from "../../analysis/lower-bounds.js";
import { OldStorage } from "../../analysis/old-storage.js";
import { Timeline } from "../../analysis/timeline.js";
import { hasDefinedAssignment, isPlainData } from "../../analysis/types.js";
import type { Editor } from "../edit/editor.js";
import { plus } from "../edit/values.js";
import { hasReallocate, useReallocate } from "../resize/provider.js";
import type { Fix, RuleContext } from "../rule.js";
import { type Append, appendOf } from "./appends.js";

/** Rewrites the appends of one array in one loop, so that the array has spare room until the loop ends. */
class AppendFix {
  private readonly edit: Editor;
  private readonly name: string;
  private readonly count: string;
  private readonly inside: Statement[];
  private readonly appends: Append[];
  private readonly storage: OldStorage;
  private readonly startsAtOne: boolean;
  private readonly reallocates: boolean;
  /** Items go to the front, so the array is kept in reverse until the loop ends. */
  private readonly reversed: boolean;
  /** The mentions of the array that must leave out its spare room. */
  private readonly respelled: { at: Span; text: string }[] = [];
  /** The statements in the loop that give the array a new size, and so leave it without spare room. */
  private readonly renewals: Statement[] = [];

  constructor(
    private readonly context: RuleContext,
    private readonly array: Expr,
    private readonly loop: Statement,
  ) {
    const { key } = wholeEntityOf(array)!;
    this.edit = context.edit().claim("resize");
    this.name = this.edit.text(array);
    this.count = this.edit.freshName(`${key}_count`);
    this.inside = withNested([loop]);
    this.appends = this.inside
      .flatMap((statement) => appendOf(statement) ?? [])
      .filter((append) => isSame(append.array, array));
    this.reversed = this.appends[0].side === "front";
    this.storage = new OldStorage(context.program, context.scope, array);
    this.startsAtOne = startsAtOne(lowerBoundsOf(context.program, array));
    this.reallocates =
      this.startsAtOne && this.edit.canUse("ResizableArray", "reallocate") && hasReallocate(context, array, loop);
  }

  private isProvable(): boolean {
    const { program, scope, outline } = this.context;
    const effects = new Effects(program, [this.loop]);
    const path = pathOf(this.array)!;
    const subscripts = subscriptsOf(this.array);
    const isSized = (item: Append["items"][number]): boolean =>
      item.kind !== "implied-do" && (item.rank === 0 || (item.rank === 1 && isPure(item) && !this.reversed));
    return (
      isPlainData(this.array.type) &&
      !hasDefinedAssignment(scope, this.array.type) &&
      !hasDirectives(scope) &&
      !(scope.procedure?.recursive && scope.specification.some(({ keyword }) => keyword === "save")) &&
      !path[0].optional &&
      !contains(this.loop, baseVariableOf(this.array)!.span) &&
      !path.slice(0, -1).some((part, index) => (part.allocatable || part.pointer) && !this.isSureToExist(index)) &&
      [this.loop, ...outline.ancestorsOf(this.loop), ...this.inside].every(({ kind }) => kind !== "do-concurrent") &&
      (this.startsAtOne || !this.reversed) &&
      this.appends.every(({ side, items }) => side === (this.reversed ? "front" : "end") && items.every(isSized)) &&
      subscripts.every((subscript) => subscript.kind !== "triplet" && !effects.mayChange(subscript)) &&
      !effects.reachesUnseen(path) &&
      !this.storage.isPinnedAt(this.loop) &&
      !this.storage.isSeenBy([this.loop]) &&
      effects.accesses.every((access) =>
        pathsOverlap(access.path, path) ? this.respell(access) : !mayAlias(access.path, path),
      )
    );
  }

  /** The loop's own header, or a statement just before it, relies on the parent of the array. */
  private isSureToExist(depth: number): boolean {
    const { program, scope } = this.context;
    const parent = pathOf(this.array)!.slice(0, depth + 1);
    return [
      ...new Timeline(program, scope, this.loop).statements.filter((statement) => !("clauses" in statement)),
      this.loop,
    ]
      .flatMap((statement) => mentionsOf(statement).accesses)
      .some(({ path }) => path.length > parent.length && pathsOverlap(path, parent));
  }

  /** False where a mention could tell that the array has spare room. */
  private respell(access: Access): boolean {
    const { expr, mode, inquiry } = access;
    const isAppended = ({ statement, items }: Append): boolean =>
      contains(statement, expr) && !items.some((item) => contains(item, expr));
    if (this.appends.some(isAppended) || asksOnlyType(access)) return true;
    const parts = partsOf(expr);
    const index = parts.findIndex((part) => isSame(part, this.array));
    if (index < 0 || mode === "unknown") return false;
    if (index === 0 && inquiry?.name === "allocated") return true;
    if (index === 0 && inquiry?.name === "size" && !inquiry.args.has("kind"))
      return this.respelled.push({ at: inquiry, text: this.count }) > 0;
    if (this.reversed || !this.startsAtOne || (index === 0 && dummyOf(access)?.allocatable)) return false;
    if (index === 0 && mode === "reshape") return this.noteRenewal(expr);
    const user = parts[index - 1];
    if (user?.kind !== "subscripted")
      return this.respelled.push({ at: parts[index], text: `${this.name}(:${this.count})` }) > 0;
    const [range] = user.subscripts;
    if (range.kind !== "triplet" || range.upper) return true;
    return (
      !range.stride && this.respelled.push({ at: { start: range.end - 1, end: range.end }, text: `:${this.count}` }) > 0
    );
  }

  private noteRenewal(mention: Expr): boolean {
    const renews = (statement: Statement): boolean =>
      statement.kind === "assignment"
        ? statement.target === mention
        : statement.kind === "allocate" &&
          !statement.stat &&
          statement.allocations.some(({ object }) => object === mention);
    const renewal = this.inside.find(renews);
    // One that is made from the old elements, as in a queue, copies them all anyway.
    const isFresh =
      renewal && mentionsOf(renewal).accesses.filter(({ path }) => pathsOverlap(path, pathOf(mention)!)).length === 1;
    return isFresh === true && this.renewals.push(renewal) > 0;
  }

  private stores({ items }: Append): string[] {
    const { edit, name, count } = this;
    const texts = items.map((item) => edit.textWith(item, this.respelled));
    const sizes = (items as Expr[]).map((item, index) => (item.rank === 0 ? 1 : edit.code`size(${texts[index]})`));
    const total = [count, ...sizes.filter((size) => size !== 1)].join(" + ");
    const needed = plus(total, sizes.filter((size) => size === 1).length);
    const ordered = this.reversed ? texts.toReversed() : texts;
    const stored = ordered.length === 1 ? ordered[0] : `[${this.typeSpec()}${ordered.join(", ")}]`;
    const isSingle = sizes.length === 1 && sizes[0] === 1;
    const store = isSingle ? `${name}(${needed}) = ${stored}` : `${name}(${count} + 1:${needed}) = ${stored}`;
    const isFull = isSingle ? edit.code`${count} == size(${name})` : edit.code`${needed} > size(${name})`;
    const advance = `${count} = ${needed}`;
    if (this.reallocates) {
      const growth = edit.code`if (${isFull}) call reallocate(${name}, ${isSingle ? `2*${count} + 1` : `2*(${needed})`})`;
      const readsCount = items.some((item) => this.respelled.some(({ at }) => contains(item, at)));
      return isSingle && !readsCount ? [growth, advance, `${name}(${count}) = ${stored}`] : [growth, store, advance];
    }
    // Without `reallocate`, a second copy of the old elements serves as the spare room.
    const used = isSingle
      ? name
      : this.startsAtOne
        ? `${name}(:${count})`
        : edit.code`${name}(:lbound(${name}, 1) + ${count} - 1)`;
    const doubled = `${name} = [${this.typeSpec()}${used}, ${ordered.join(", ")}, ${name}]`;
    return [edit.code`if (${isFull}) then`, `\t${doubled}`, edit.code`else`, `\t${store}`, edit.code`end if`, advance];
  }

  /** The `type ::` that the loop's constructors have. */
  private typeSpec(): string {
    const typed = this.appends
      .map(({ statement }) => statement.value)
      .find((value) => value.kind === "array" && value.typed);
    return typed ? `${/^(?:\[|\(\/)\s*(.*?)\s*::/.exec(this.edit.text(typed))?.[1]} :: ` : "";
  }

  /** A statement before the loop allocates the array or relies on it, and none since may have released it. */
  private isAllocated(): boolean {
    const timeline = new Timeline(this.context.program, this.context.scope, this.loop);
    const cause = timeline.statements[timeline.lastReshape(this.array)];
    const action =
      cause?.kind === "if" && cause.inline && cause.clauses[0].condition?.kind === "unary"
        ? cause.clauses[0]
        : undefined;
    const guarded =
      action &&
      mentionsOf(cause).accesses.every(
        ({ expr, inquiry }) => inquiry?.name === "allocated" && isSame(expr, this.array),
      );
    const setter = guarded ? action.body.statements[0] : cause;
    if (setter?.kind === "assignment") return isSame(setter.target, this.array);
    return (
      setter?.kind === "allocate" && !setter.stat && setter.allocations.some(({ object }) => isSame(object, this.array))
    );
  }

  /** Trims the array on each way out of the loop. */
  private trimAtExits(trim: string[]): void {
    const { outline, scope } = this.context;
    const { block, index } = outline.placeOf(this.loop)!;
    const next = block.statements[index + 1];
    const [variable] = pathOf(this.array)!;
    const diesAtReturn = isOwnLocal(variable, scope) && !variable.saved && !variable.pointer;
    const leadsToNext = (jump: Statement): boolean =>
      next?.label !== undefined && branchTargetsOf(jump).includes(next.label);
    const sharesNext =
      outline.statements.some(leadsToNext) &&
      outline.statements.filter(leadsToNext).every((jump) => contains(this.loop, jump));
    for (const jump of jumpsOutOf([this.loop])) {
      if (
        (jump.kind === "return" && diesAtReturn) ||
        (sharesNext && leadsToNext(jump) && new Set(branchTargetsOf(jump)).size === 1)
      )
        continue;
      if (["return", "goto", "exit", "cycle"].includes(jump.kind)) this.edit.insertBefore(jump, ...trim);
      else this.edit.decline();
    }
    if (sharesNext) this.edit.insertBefore(next, ...trim);
    else this.edit.insertAfter(this.loop, ...trim);
  }

  build(): Fix | undefined {
    if (!this.isProvable()) return undefined;
    const { edit, name, count, loop } = this;
    const reverse = `${name} = ${name}(${count}:1:-1)`;
    const counting = edit.code`${count} = size(${name})`;
    const isAllocated = this.isAllocated();
    const start = isAllocated ? [counting] : [`${count} = 0`, edit.code`if (allocated(${name})) ${counting}`];
    const whenUsed = (line: string): string => (isAllocated ? line : edit.code`if (${count} > 0) ${line}`);
    const cut = this.reallocates ? edit.code`call reallocate(${name}, ${count})` : `${name} = ${name}(:${count})`;
    const isSpare = edit.code`if (${count} < size(${name})) ${cut}`;
    // A pointer stays valid through a loop that appends nothing, so then the array must not move.
    const plain =
      this.startsAtOne && !this.storage.isTarget
        ? [whenUsed(cut)]
        : isAllocated
          ? [isSpare]
          : [edit.code`if (${count} > 0) then`, `\t${isSpare}`, edit.code`end if`];
    edit.requireUnconditional(loop).declare([edit.code`integer :: ${count}`]);
    edit.insertBefore(loop, ...start, ...(this.reversed ? [whenUsed(reverse)] : []));
    for (const append of this.appends) edit.replaceStatement(append.statement, ...this.stores(append));
    const isReplaced = (span: Span): boolean => this.appends.some(({ statement }) => contains(statement, span));
    for (const { at, text } of this.respelled) if (!isReplaced(at)) edit.replace(at, text);
    for (const renewal of this.renewals) edit.insertAfter(renewal, counting);
    this.trimAtExits(this.reversed ? [whenUsed(reverse)] : plain);
    if (this.reallocates) useReallocate(this.context, edit);
    return edit.fix("Keep a count, and double the capacity when it is full", true);
  }
}

/** The fix for the outermost of these loops for which it can be proved. */
export function appendFix(context: RuleContext, array: Expr, loops: Statement[]): Fix | undefined {
  for (const loop of loops.toReversed()) {
    const fix = new AppendFix(context, array, loop).build();
    if (fix) return fix;
  }
  return undefined;
}
