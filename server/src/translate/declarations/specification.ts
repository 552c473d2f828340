// A specification part: declarations in the order of the source, but each after those that it needs.
import { isModule } from "../../analysis/kinds.js";
import { findResizes } from "../../analysis/resize/index.js";
import { baseVariableOf } from "../../semantics/index.js";
import type { DerivedTypeSymbol, Expr, ProcedureSymbol, Scope, Variable } from "../../semantics/model/index.js";
import { walkExpression } from "../../semantics/walk.js";
import { named } from "../../tree/build/expressions.js";
import { declaration } from "../../tree/build/statements.js";
import { withComments, withDocumentation } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { countOf } from "../expressions/counts.js";
import {
  abstractInterfacesOf,
  constantLength,
  hasSlot,
  isDeferred,
  procedurePointersOf,
  routineOf,
  typesOf,
  variablesOf,
} from "../plan/facts.js";
import { isNarrowed } from "../plan/narrowing.js";
import type { NamedSymbol } from "../plan/names.js";
import { isUnknowable } from "../plan/unknowns.js";
import { reference, specificationOf } from "../plan/holders.js";
import { writeAssignment } from "../actions/assignment.js";
import { writeRoots } from "../emit/tracing.js";
import { writeClass } from "./classes.js";
import { expandData, type Initialisation, writeInitialisations } from "./data.js";
import { parameterDocs, withFollowingDocs } from "./documentation.js";
import { adaptDummy, declareAbsentDummy } from "../expressions/dummies.js";
import { signatureType } from "../expressions/signatures.js";
import { arrowFunction } from "../expressions/statement-functions.js";
import { declareProcedurePointer, declareVariable } from "./variables.js";

function startOf(symbol: NamedSymbol): number {
  return (symbol.kind === "type" ? symbol.header : (symbol.declaration ?? symbol.span)).start;
}

function symbolsOf(scope: Scope): NamedSymbol[] {
  const statementFunctions = [...scope.symbols.values()].filter(
    (symbol): symbol is ProcedureSymbol => symbol.kind === "procedure" && symbol.origin === "statement-function",
  );
  const symbols = [
    ...variablesOf(scope),
    ...typesOf(scope),
    ...procedurePointersOf(scope),
    ...statementFunctions,
    ...(isModule(scope) ? abstractInterfacesOf(scope) : []),
  ];
  return symbols.sort((a, b) => startOf(a) - startOf(b));
}

function needsOf(symbol: NamedSymbol): NamedSymbol[] {
  if (symbol.kind === "type") return symbol.parent ? [symbol.parent] : [];
  if (symbol.kind === "procedure") return [];
  const needs: NamedSymbol[] = [];
  const addType = (type: DerivedTypeSymbol): void => {
    if (needs.includes(type)) return;
    needs.push(type);
    if (type.parent) addType(type.parent);
    type.components.forEach(addVariable);
  };
  const addExpression = (expr: Expr): void => {
    if (expr.kind === "variable") needs.push(expr.symbol);
    else if (expr.kind === "call") needs.push(expr.procedure);
    if (expr.type.category === "derived") addType(expr.type.symbol);
  };
  const addVariable = (variable: Variable): void => {
    if (variable.type.category === "derived") addType(variable.type.symbol);
    for (const expr of specificationOf(variable)) walkExpression(expr, addExpression);
  };
  addVariable(symbol);
  return needs;
}

/** Whether a variable of a procedure gets a declaration of its own. */
export function isDeclared(ctx: Context, variable: Variable): boolean {
  const { plan } = ctx;
  if (plan.storage.placements.get(variable)?.field || isUnknowable(variable)) return false;
  if (isModule(variable.scope) || variable.role === "result") return true;
  if (plan.options.openEnded && variable.scope.kind === "program") return true;
  const isUsed =
    plan.usage.referenced.has(variable) ||
    (plan.storage.placements.has(variable) && variable.initializer !== undefined);
  // gfortran 12 does not even finalise a variable that nothing names.
  if (!isUsed || isNarrowed(plan, variable)) return false;
  return !findResizes(routineOf(variable.scope), plan.program).some(({ deadVariables }) =>
    deadVariables.includes(variable),
  );
}

/** An allocatable string needs its declared length later, when what that depends on may have changed. */
function keepLength(ctx: Context, variable: Variable): void {
  const { type, name, role } = variable;
  if (!isDeferred(variable) || type.category !== "character" || typeof type.length !== "object") return;
  if (constantLength(type) !== undefined || (role === "dummy" && !ctx.procedure?.dummies.includes(variable))) return;
  ctx.lengths.set(type.length, ctx.temporary(`${name}_length`, countOf(ctx, type.length)));
}

class Specification {
  private readonly pending: Set<NamedSymbol>;
  private readonly types: DerivedTypeSymbol[];
  private readonly initialisations: Initialisation[] = [];

  constructor(
    private readonly ctx: Context,
    private readonly scope: Scope,
    /** The part that goes to the top level of the file, or the part that stays. */
    private readonly hoisted: boolean,
  ) {
    this.types = typesOf(scope);
    this.pending = new Set(symbolsOf(scope).filter((symbol) => this.belongs(symbol)));
    for (const set of scope.data) {
      ctx.at(set);
      this.initialisations.push(
        ...expandData(ctx, set).filter(({ target }) => this.belongs(baseVariableOf(target) as Variable)),
      );
    }
  }

  write(): void {
    const { ctx, scope, hoisted } = this;
    const symbols = [...this.pending];
    let next = 0;
    for (const statement of scope.specification) {
      const own: NamedSymbol[] = [];
      while (next < symbols.length && startOf(symbols[next]) < statement.end) own.push(symbols[next++]);
      const write = (): void => own.forEach((symbol) => this.declare(symbol));
      if (
        own.some(({ kind }) => kind === "type") ||
        (own.length > 0 && own.every((symbol) => symbol.kind === "procedure" && symbol.origin === "abstract"))
      )
        write();
      else if (hoisted && !isModule(scope)) write();
      else if (scope.kind === "module" && own.length > 0)
        withDocumentation(ctx.out, withFollowingDocs(ctx, scope, statement, statement), write);
      else if (!this.opensType(statement.start))
        withComments(ctx.out, own.length > 0 || statement.leading || statement.trailing ? statement : {}, write);
    }
    for (const symbol of symbols) this.declare(symbol);
    for (const variable of variablesOf(scope)) this.initialiseShared(variable);
    writeInitialisations(ctx, this.initialisations);
    const statics = symbols.filter(
      (symbol): symbol is Variable => symbol.kind === "variable" && hoisted && isDeclared(ctx, symbol),
    );
    writeRoots(ctx, statics);
  }

  /** A type's comments go with its class. */
  private opensType(start: number): boolean {
    return this.types.some(({ header, footer }) => start >= header.start && start < footer.end);
  }

  private belongs(symbol: NamedSymbol): boolean {
    const isAbove =
      isModule(this.scope) ||
      (symbol.kind !== "procedure" || symbol.origin === "pointer" ? this.ctx.plan.isHoisted(symbol) : false);
    return isAbove === this.hoisted;
  }

  private initialiseShared(variable: Variable): void {
    const { initializer } = variable;
    if (!this.hoisted || !initializer || variable.pointer || !this.ctx.plan.storage.placements.has(variable)) return;
    writeAssignment(this.ctx, { target: reference(variable), value: initializer });
  }

  private declare(symbol: NamedSymbol): void {
    if (!this.pending.delete(symbol)) return;
    for (const need of needsOf(symbol)) this.declare(need);
    const { ctx } = this;
    ctx.at(symbol.span);
    if (symbol.kind === "type") writeClass(ctx, symbol);
    else if (symbol.kind === "variable") this.declareVariable(symbol);
    else if (symbol.origin === "pointer") declareProcedurePointer(ctx, symbol);
    else if (symbol.origin === "statement-function")
      ctx.statement(declaration("const", ctx.nameOf(symbol), arrowFunction(ctx, symbol)));
    else this.declareInterface(symbol);
  }

  private declareInterface(symbol: ProcedureSymbol): void {
    const { ctx } = this;
    const { conventions } = ctx.plan;
    const { inner } = symbol;
    const trivia = inner?.header ? withFollowingDocs(ctx, this.scope, inner, inner.header) : {};
    withDocumentation(
      ctx.out,
      { ...trivia, blankBefore: true },
      () => {
        const type = signatureType(ctx, conventions.resolve(conventions.signatureOf(symbol)), symbol);
        ctx.statement({ kind: "type", name: ctx.nameOf(symbol).name, type });
      },
      inner && parameterDocs(ctx, inner),
    );
  }

  private declareVariable(variable: Variable): void {
    const { ctx } = this;
    keepLength(ctx, variable);
    if (variable.role === "dummy" && ctx.procedure?.dummies.includes(variable)) return adaptDummy(ctx, variable);
    if (ctx.bound.has(variable) || !isDeclared(ctx, variable)) return;
    if (variable.role === "dummy") return declareAbsentDummy(ctx, variable);
    const isOwn = hasSlot(variable) && !isDeferred(variable) && !ctx.plan.storage.placements.has(variable);
    const given = isOwn
      ? this.initialisations.findIndex(({ target }) => target.kind === "variable" && target.symbol === variable)
      : -1;
    const [initialisation] = given < 0 ? [] : this.initialisations.splice(given, 1);
    const isToldLength =
      variable.role === "result" && variable.type.category === "character" && variable.type.length === "assumed";
    declareVariable(ctx, variable, initialisation?.values[0].value, isToldLength ? named("_length") : undefined);
  }
}

/** What a scope declares where it stands. */
export function writeSpecification(ctx: Context, scope: Scope): void {
  new Specification(ctx, scope, isModule(scope)).write();
}

/** What a procedure declares, but must outlive its calls. */
export function writeHoisted(ctx: Context, scope: Scope): void {
  ctx.within({ scope, atTopLevel: true }, () => new Specification(ctx, scope, true).write());
}
