// Where the members of `common` and `equivalence` live. A block that every scope declares alike becomes an object
// with fields; anything else becomes shared bytes.
import { integerOf, sameType } from "../../semantics/index.js";
import type { CommonBlock, Expr, Scope, Variable } from "../../semantics/model/index.js";
import type { Problem } from "../../source/source.js";
import { constantBounds, constantLength, hasSlot, isDeferred } from "./facts.js";
import { isPlainData, recordLayout, sequenceLayout, typeFootprint, variableFootprint } from "./memory-layout.js";

export interface Area {
  /** The name of a common block, or undefined for variables that are only equivalenced. */
  common: string | undefined;
  scope: Scope;
  bytes: number;
  /** The members that become its fields; undefined where it is bytes. */
  fields?: Variable[];
}

export type Placement = { area: Area; offset: number; field?: undefined } | { area: Area; field: Variable };

export function hasPlainBytes(variable: Variable): boolean {
  return !isDeferred(variable) && isPlainData(variable.type);
}

function declaredAlike(a: Variable, b: Variable): boolean {
  const shape = (variable: Variable): string =>
    JSON.stringify([variable.rank, variable.pointer, constantBounds(variable), constantLength(variable.type)]);
  return sameType(a.type, b.type) && shape(a) === shape(b);
}

/** The variable that a designator with constant subscripts lies in, and how many bytes from its start. */
function locate(expr: Expr): { variable: Variable; offset: number } | undefined {
  if (expr.kind === "variable") return { variable: expr.symbol, offset: 0 };
  const base = "base" in expr ? locate(expr.base) : undefined;
  if (!base) return undefined;
  if (expr.kind === "substring" && expr.type.category === "character") {
    base.offset += ((expr.lower ? (integerOf(expr.lower) ?? NaN) : 1) - 1) * expr.type.kind;
  } else if (expr.kind === "component" && expr.base.type.category === "derived") {
    base.offset += recordLayout(expr.base.type.symbol).offsets.get(expr.component) ?? NaN;
  } else if (expr.kind === "subscripted") {
    const bounds = constantBounds(base.variable) ?? [];
    let stride = typeFootprint(expr.base.type).bytes;
    expr.subscripts.forEach((subscript, d) => {
      const index = subscript.kind === "triplet" ? undefined : integerOf(subscript);
      base.offset += ((index ?? NaN) - bounds[d]?.lower) * stride;
      stride *= bounds[d]?.extent;
    });
  }
  return Number.isNaN(base.offset) ? undefined : base;
}

export class SharedStorage {
  readonly placements = new Map<Variable, Placement>();
  readonly areas: Area[] = [];
  readonly problems: Problem[] = [];

  constructor(scopes: readonly Scope[]) {
    const commons = new Map<string, CommonBlock[]>();
    for (const block of scopes.flatMap((scope) => scope.commons))
      commons.set(block.key, [...(commons.get(block.key) ?? []), block]);
    for (const views of commons.values()) this.placeCommon(views);
    for (const scope of scopes) this.placeEquivalences(scope);
    for (const scope of scopes) this.placeResults(scope);
    for (const variable of this.placements.keys()) if (!hasPlainBytes(variable)) this.checkOverlaps(variable);
  }

  private placeCommon(views: CommonBlock[]): void {
    const longest = views.reduce((best, view) => (view.members.length > best.members.length ? view : best));
    const area: Area = { common: longest.name, scope: longest.scope, bytes: 0 };
    this.areas.push(area);
    const alike = views.every(({ members }) =>
      members.every(
        (member, i) =>
          !member.equivalenced &&
          (member.pointer || member.type.category !== "derived") &&
          declaredAlike(member, longest.members[i]),
      ),
    );
    if (alike) area.fields = longest.members;
    for (const { members } of views) {
      const { offsets } = sequenceLayout(members);
      members.forEach((member, i) => {
        if (alike) this.placements.set(member, { area, field: longest.members[i] });
        else this.place(member, area, offsets.get(member) as number);
      });
    }
  }

  private place(variable: Variable, area: Area, offset: number): void {
    if (offset < 0) this.refuse(variable, `placing '${variable.name}' before the start of a common block`);
    this.placements.set(variable, { area, offset });
    area.bytes = Math.max(area.bytes, offset + variableFootprint(variable).bytes);
  }

  /** What has no plain bytes can share its place only with its like. */
  private checkOverlaps(variable: Variable): void {
    const own = this.placements.get(variable);
    if (!own || own.field) return;
    for (const [other, theirs] of this.placements) {
      if (theirs.area !== own.area || theirs.field) continue;
      const isApart =
        theirs.offset >= own.offset + variableFootprint(variable).bytes ||
        own.offset >= theirs.offset + variableFootprint(other).bytes;
      if (isApart || (theirs.offset === own.offset && declaredAlike(variable, other))) continue;
      return this.refuse(variable, `sharing the bytes of '${variable.name}' with '${other.name}'`);
    }
  }

  /** The results of a function's entries share their bytes, which shows where their types differ. */
  private placeResults(scope: Scope): void {
    const results = [scope.procedure, ...scope.entries].flatMap((procedure) => procedure?.result ?? []);
    const isNumber = (result: Variable): boolean =>
      hasSlot(result) &&
      !isDeferred(result) &&
      result.type.category !== "character" &&
      result.type.category !== "procedure";
    if (
      scope.procedure?.recursive ||
      !results.every(isNumber) ||
      results.every(({ type }) => sameType(type, results[0].type))
    )
      return;
    const area: Area = { common: undefined, scope, bytes: 0 };
    this.areas.push(area);
    for (const result of results) this.place(result, area, 0);
  }

  private placeEquivalences(scope: Scope): void {
    // For each variable: the others that it is tied to, and how far after its start they start.
    const ties = new Map<Variable, [Variable, number][]>();
    for (const set of scope.equivalences) {
      const [first, ...others] = set.map(locate);
      for (const other of others) {
        if (!first || !other) {
          this.problems.push({
            kind: "unsupported",
            message: "this equivalence is not supported",
            location: scope.source.locate(set[0]),
          });
          continue;
        }
        const distance = first.offset - other.offset;
        ties.set(first.variable, [...(ties.get(first.variable) ?? []), [other.variable, distance]]);
        ties.set(other.variable, [...(ties.get(other.variable) ?? []), [first.variable, -distance]]);
      }
    }
    const done = new Set<Variable>();
    for (const start of ties.keys()) {
      if (done.has(start)) continue;
      const offsets = new Map([[start, 0]]);
      for (const [variable, offset] of offsets) {
        done.add(variable);
        for (const [other, distance] of ties.get(variable) ?? [])
          if (!offsets.has(other)) offsets.set(other, offset + distance);
      }
      const anchor = [...offsets.keys()].find((variable) => this.placements.has(variable));
      const placed = anchor && this.placements.get(anchor);
      const area = placed?.area ?? { common: undefined, scope, bytes: 0 };
      if (!placed) this.areas.push(area);
      const shift =
        anchor && placed && !placed.field
          ? placed.offset - (offsets.get(anchor) as number)
          : -Math.min(...offsets.values());
      for (const [variable, offset] of offsets) this.place(variable, area, offset + shift);
    }
  }

  private refuse({ scope, span }: Variable, what: string): void {
    this.problems.push({
      kind: "unsupported",
      message: `${what} is not supported`,
      location: scope.source.locate(span),
    });
  }
}
