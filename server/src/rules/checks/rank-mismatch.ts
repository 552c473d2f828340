import { wholeEntityOf } from "../../semantics/index.js";
import type { Allocate, Expr, Invocation, Statement } from "../../semantics/model/index.js";
import { someExpression } from "../../semantics/walk.js";
import { isUncertain, quote } from "../../analysis/designators.js";
import type { Rule, RuleContext } from "../rule.js";

/** Its rank follows from declarations that were all seen. */
function isSure(expr: Expr): boolean {
  const isDoubtful = (part: Expr): boolean =>
    part.type.category === "unknown" ||
    (part.kind === "variable" && isUncertain(part.symbol)) ||
    (part.kind === "call" && !part.procedure.explicit && part.procedure.scope.incomplete) ||
    (part.kind === "intrinsic" && part.name === "null");
  return expr.rank >= 0 && !someExpression(expr, isDoubtful);
}

const describe = (rank: number): string => (rank === 0 ? "is a scalar" : `has rank ${rank}`);
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

class RankCheck {
  private readonly reported = new Set<Statement>();

  constructor(private readonly context: RuleContext) {}

  private says(expr: Expr, rank = expr.rank): string {
    return `${quote(this.context.scope, expr)} ${describe(rank)}`;
  }

  private report(at: Statement, message: string, ...named: Expr[]): void {
    if (this.reported.has(at) || !named.every(isSure)) return;
    this.reported.add(at);
    const entities = named.flatMap((expr) => wholeEntityOf(expr) ?? []).filter(({ scope }) => !scope.builtIn);
    const related = entities.map(({ name, scope, span }) => ({
      message: `'${name}' is declared here`,
      at: scope.source.locate(span),
    }));
    this.context.report({ at, message, related });
  }

  private agree(at: Statement, first: Expr | undefined, second: Expr | undefined): void {
    if (first && second && first.rank !== second.rank)
      this.report(at, `${this.says(first)}, but ${this.says(second)}`, first, second);
  }

  private allocate(statement: Allocate): void {
    const model = statement.source ?? statement.mold;
    for (const { object, bounds } of statement.allocations) {
      const entity = wholeEntityOf(object);
      if (!entity?.allocatable && !entity?.pointer) continue;
      if (bounds.length !== entity.rank && (bounds.length > 0 || !model)) {
        this.report(
          statement,
          `${this.says(object, entity.rank)}, but is given bounds for ${counted(bounds.length, "dimension")}`,
          object,
        );
      } else if (model && (model.rank > 0 || bounds.length === 0)) this.agree(statement, object, model);
    }
  }

  private invocation(at: Statement, { procedure, args }: Invocation): void {
    if (!procedure.explicit || procedure.elemental) return;
    args.forEach((argument, index) => {
      const dummy = procedure.dummies[index];
      if (!argument || dummy?.kind !== "variable" || dummy.rank < 0 || dummy.rank === argument.value.rank) return;
      if (dummy.array?.form !== "assumed-shape" && !dummy.allocatable && !dummy.pointer) return;
      const message = `${this.says(argument.value)}, but the dummy '${dummy.name}' of '${procedure.name}' ${describe(dummy.rank)}`;
      this.report(at, message, argument.value);
    });
  }

  run(): void {
    const { outline } = this.context;
    for (const { expr, statement } of outline.expressionsOfKind("subscripted")) {
      const rank = wholeEntityOf(expr.base)?.rank ?? 0;
      if (rank <= 0 || rank === expr.subscripts.length) continue;
      this.report(
        statement,
        `${this.says(expr.base, rank)}, but has ${counted(expr.subscripts.length, "subscript")} here`,
        expr.base,
      );
    }
    for (const { expr, statement } of outline.expressionsOfKind("binary")) {
      if (expr.left.rank > 0 && expr.right.rank > 0) this.agree(statement, expr.left, expr.right);
    }
    for (const statement of outline.ofKind("allocate")) this.allocate(statement);
    for (const statement of outline.ofKind("assignment"))
      if (statement.value.rank > 0) this.agree(statement, statement.target, statement.value);
    for (const statement of outline.ofKind("pointer-assignment")) {
      const { pointer, bounds, target } = statement;
      if (bounds && bounds.length !== pointer.rank) {
        this.report(
          statement,
          `${this.says(pointer)}, but is given bounds for ${counted(bounds.length, "dimension")}`,
          pointer,
        );
      } else if (!bounds?.[0]?.upper && pointer.type.category !== "procedure") this.agree(statement, pointer, target);
    }
    for (const call of outline.ofKind("intrinsic-call"))
      if (call.name === "move_alloc") this.agree(call, call.args.get("from"), call.args.get("to"));
    for (const call of outline.ofKind("intrinsic-call")) {
      const array = call.name === "reallocate" ? call.args.get("a") : undefined;
      const extents = [...call.args.keys()].filter((keyword) => /^n\d/.test(keyword)).length;
      if (array && array.rank !== extents)
        this.report(call, `${this.says(array)}, but is given ${counted(extents, "extent")}`, array);
    }
    for (const { expr, statement } of outline.invocations()) this.invocation(statement, expr);
  }
}

export const rankMismatch: Rule = {
  name: "rank-mismatch",
  level: "error",
  summary:
    "Ranks that must agree do not: in the bounds of an `allocate`, a subscript list, an assignment, a `=>`, a `move_alloc`, or an argument for an assumed-shape or allocatable dummy.",
  details: `
This is often left over from a change of a declaration. An explicit-shape or assumed-size dummy takes the elements of an
array of any rank, and is not reported.`,
  example: `
subroutine make_grid(nx, ny)
  integer, intent(in) :: nx, ny
  real, allocatable :: height(:,:)
  allocate(height(nx*ny))
end subroutine make_grid`,
  check: (context) => new RankCheck(context).run(),
};
