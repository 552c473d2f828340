// What the whole program does with each variable and procedure.
import { mentionsIn, mentionsOf } from "../../analysis/accesses.js";
import { isModule, isObject } from "../../analysis/kinds.js";
import { baseVariableOf, integerOf } from "../../semantics/index.js";
import type {
  DerivedTypeSymbol,
  Expr,
  Invocation,
  ListItem,
  ProcedureSymbol,
  Scope,
  Statement,
  Variable,
} from "../../semantics/model/index.js";
import { expressionsOf, walkExpression, walkStatements } from "../../semantics/walk.js";
import { type Conventions, type Parameter, procedureIn } from "./conventions.js";
import {
  blockScopesOf,
  hasSlot,
  isDeferred,
  isPolymorphic,
  procedurePointersOf,
  typesOf,
  unitOf,
  variablesOf,
} from "./facts.js";
import { isPlainData } from "./memory-layout.js";
import { type Holder, holdersOf, referencedByIo, specificationOf, writtenArguments } from "./holders.js";

/** The expressions of a scope's specification part, with those of its blocks. */
function declaredExpressions(scope: Scope): Expr[] {
  return [scope, ...blockScopesOf(scope)].flatMap((inner) => [
    ...inner.data.flatMap(({ values }) => values.map(({ value }) => value)),
    ...[...variablesOf(inner), ...typesOf(inner).flatMap((type) => type.components)].flatMap(specificationOf),
    ...[...inner.symbols.values()].flatMap((symbol) =>
      symbol.kind === "procedure" ? (symbol.expression ?? symbol.initializer ?? []) : [],
    ),
  ]);
}

/** Visits every expression of a scope, at any depth, but not those of its procedures. */
export function forEachExpression(scope: Scope, visit: (expr: Expr) => void): void {
  for (const expr of declaredExpressions(scope)) walkExpression(expr, visit);
  walkStatements(scope.body, (statement) => {
    for (const expr of expressionsOf(statement)) walkExpression(expr, visit);
    const cases = statement.kind === "select-case" ? statement.clauses.flatMap(({ values }) => values ?? []) : [];
    for (const expr of cases.flatMap((value) => Object.values<Expr | undefined>(value)))
      if (expr?.kind) walkExpression(expr, visit);
  });
}

export class Usage {
  /** Its value or association changes after it is declared. */
  readonly assigned = new Set<Holder>();
  /** Something holds it by reference. */
  readonly boxed = new Set<Holder>();
  /** Used from a procedure inside the one that declares it. */
  readonly captured = new Set<Variable>();
  /** Used as a subscript, a bound or a loop's variable, so that sums of such cannot overflow. */
  readonly indices = new Set<Variable>();
  readonly referenced = new Set<Variable>();
  /** For each array, how often it is named whole, less the times that it is only passed on. */
  private readonly wholeUses = new Map<Variable, number>();
  /** The bytes of some derived type are looked at. */
  readsBytes = false;
  /** So are those of one with pointers or allocatables, or of one that is only known when the program runs. */
  readsAddresses = false;
  /** Some variable lies at the address in a Cray pointer. */
  hasPointees = false;
  /** Some structure has a union. */
  hasUnions = false;
  /** It reads the IEEE flags or sets the rounding, so real arithmetic must see to both. */
  watchesArithmetic = false;
  /** Given a value near the limits of its kind somewhere, so that even a small step can overflow. */
  readonly extremes = new Set<Variable>();
  readonly types: DerivedTypeSymbol[] = [];
  private readonly calls: { call: Invocation; scope: Scope }[] = [];
  private readonly effectful = new Map<ProcedureSymbol, boolean>();

  constructor(
    scopes: readonly Scope[],
    private readonly conventions: Conventions,
  ) {
    for (const scope of scopes) this.addScope(scope);
    for (const { call } of this.calls) {
      conventions.addCall(call);
      if (!call.procedure.explicit) for (const argument of call.args) if (argument) this.countWhole(argument.value, -1);
    }
    conventions.assumeUnseenProceduresAssign();
    this.propagate();
    for (const scope of scopes) this.joinResults(scope);
  }

  /** Whether something depends on an array's extents. */
  isUsedWhole(variable: Variable): boolean {
    return (this.wholeUses.get(variable) ?? 0) > 0;
  }

  /** Whether calling it can do more than give a value, so that the call may not be left out. */
  hasEffects(procedure: ProcedureSymbol): boolean {
    if (procedure.pure || procedure.origin === "intrinsic") return false;
    const definition = this.conventions.definitionOf(procedure);
    const scope = definition?.inner;
    if (!definition || !scope) return !definition;
    if (!this.effectful.has(definition)) {
      this.effectful.set(definition, false);
      const isShared = (expr: Expr): boolean => {
        const variable = baseVariableOf(expr);
        return (
          !variable ||
          variable.scope !== scope ||
          variable.role === "dummy" ||
          Boolean(variable.saved || variable.common || variable.crayPointer)
        );
      };
      let found = false;
      walkStatements(scope.body, (statement) => {
        const { writes, invocations: calls } = mentionsOf(statement);
        const acts = ["io", "stop", "call", "intrinsic-call"].includes(statement.kind);
        found ||= acts || writes.some(isShared) || calls.some((call) => this.hasEffects(call.procedure));
      });
      this.effectful.set(definition, found);
    }
    return this.effectful.get(definition) === true;
  }

  private addScope(scope: Scope): void {
    for (const procedure of [scope.procedure, ...scope.entries]) if (procedure) this.conventions.signatureOf(procedure);
    for (const expr of declaredExpressions(scope))
      for (const call of mentionsIn(expr).invocations) this.calls.push({ call, scope });
    for (const inner of [scope, ...blockScopesOf(scope)]) this.addDeclarations(inner);
    walkStatements(scope.body, (statement) => this.addStatement(statement, scope));
    forEachExpression(scope, (expr) => this.addExpression(expr, scope));
  }

  /** The results of a function's entries stand in for one another. */
  private joinResults({ procedure, entries }: Scope): void {
    const results = [procedure, ...entries].flatMap((each) => each?.result ?? []);
    for (const set of [this.assigned, this.boxed])
      if (results.some((result) => set.has(result))) for (const result of results) set.add(result);
  }

  private addDeclarations(scope: Scope): void {
    for (const variable of variablesOf(scope)) {
      this.readsBytes ||= Boolean(variable.common || variable.equivalenced) && isObject(variable.type);
      this.hasPointees ||= variable.crayPointer !== undefined;
      this.addValue(variable, variable.initializer);
      if (variable.target && hasSlot(variable) && !isObject(variable.type)) this.boxed.add(variable);
      for (const { lower, upper } of variable.array?.dimensions ?? [])
        for (const bound of [lower, upper]) this.addIndex(bound);
    }
    for (const { objects } of scope.data) this.addData(objects, scope);
    for (const pointer of procedurePointersOf(scope)) this.link(pointer, pointer.initializer);
    for (const type of typesOf(scope)) {
      this.types.push(type);
      if (type.unionLayout) this.hasUnions = this.readsBytes = true;
      for (const { procedure, overrides } of type.bindings)
        if (overrides) this.conventions.unify(procedure, overrides.procedure);
      for (const { type: own, initializer } of type.components)
        if (own.category === "procedure") this.link(own.procedure, initializer);
    }
  }

  private addData(objects: readonly ListItem[], scope: Scope): void {
    for (const object of objects) {
      if (object.kind === "implied-do") this.addData(object.items, scope);
      else {
        walkExpression(object, (expr) => void (expr.kind === "variable" && this.referenced.add(expr.symbol)));
        // A whole scalar takes its value where it is declared.
        if (object.kind !== "variable" || object.symbol.pointer) this.assign(object, scope);
      }
    }
  }

  private addStatement(statement: Statement, scope: Scope): void {
    const { writes, invocations: calls } = mentionsOf(statement);
    for (const expr of writes) this.assign(expr, scope);
    for (const call of calls) this.calls.push({ call, scope });
    if (statement.kind === "assignment") {
      if (statement.target.kind === "variable") this.addValue(statement.target.symbol, statement.value);
    } else if (statement.kind === "pointer-assignment") {
      this.link(procedureIn(statement.pointer), statement.target);
    } else if (statement.kind === "io") {
      for (const expr of referencedByIo(statement)) this.box(expr);
      for (const { variable } of statement.namelist?.members ?? [])
        for (const set of [this.captured, this.referenced]) set.add(variable);
    } else if (statement.kind === "intrinsic-call") {
      this.readsBytes ||= statement.name === "c_f_pointer";
      this.watchesArithmetic ||= /^ieee_(get_flag|set_rounding_mode)$/.test(statement.name);
      if (!/^(move_alloc|c_f_)/.test(statement.name)) for (const expr of writtenArguments(statement)) this.box(expr);
    } else if (statement.kind === "do" && statement.control) {
      this.indices.add(statement.control.variable);
      this.addIndex(statement.control.first);
      this.addIndex(statement.control.last);
    }
  }

  private addExpression(expr: Expr, scope: Scope): void {
    if (expr.kind === "variable") this.referenced.add(expr.symbol);
    // Each use of a pointee reads its pointer, which the statement does not show.
    const crayPointer = expr.kind === "variable" && expr.symbol.crayPointer;
    if (crayPointer) for (const set of [this.referenced, this.captured]) set.add(crayPointer);
    this.countWhole(expr, 1);
    if (expr.kind === "subscripted" && expr.subscripts.every((s) => s.kind !== "triplet" || s.upper))
      this.countWhole(expr.base, -1);
    if (expr.kind === "intrinsic" && /^(transfer|c_loc|loc|storage_size|(c_)?sizeof)$/.test(expr.name)) {
      this.readsBytes ||= [...expr.args.values()].some(({ type }) => isObject(type));
      this.readsAddresses ||=
        expr.name === "transfer" &&
        [...expr.args.values()].some(({ type }) => isPolymorphic(type) || !isPlainData(type));
    }
    if (expr.kind === "variable" && expr.symbol.scope.kind !== "block" && expr.symbol.scope !== scope) {
      this.captured.add(expr.symbol);
    } else if (expr.kind === "subscripted") {
      for (const s of expr.subscripts)
        for (const part of s.kind === "triplet" ? [s.lower, s.upper] : [s]) this.addIndex(part);
    } else if (expr.kind === "substring") {
      this.addIndex(expr.lower);
      this.addIndex(expr.upper);
    } else if (expr.kind === "structure") {
      for (const { component, value } of expr.values)
        if (component.type.category === "procedure") this.link(component.type.procedure, value);
    }
  }

  private addValue(variable: Variable, value: Expr | undefined): void {
    const known = value && variable.type.category === "integer" ? integerOf(value) : undefined;
    if (known !== undefined && Math.abs(known) >= 2 ** 31 - 2 ** 20) this.extremes.add(variable);
  }

  private countWhole(expr: Expr, change: number): void {
    if (expr.kind === "variable" && expr.rank > 0)
      this.wholeUses.set(expr.symbol, (this.wholeUses.get(expr.symbol) ?? 0) + change);
  }

  private addIndex(expr: Expr | undefined): void {
    if (expr?.kind === "variable") this.indices.add(expr.symbol);
    else if (expr?.kind === "binary" && (expr.operator === "+" || expr.operator === "-")) {
      this.addIndex(expr.left);
      this.addIndex(expr.right);
    }
  }

  private link(pointer: ProcedureSymbol | undefined, target: Expr | undefined): void {
    const procedure = target && procedureIn(target);
    if (pointer && procedure) this.conventions.unify(pointer, procedure);
  }

  private box(expr: Expr): void {
    for (const holder of holdersOf(expr)) if (hasSlot(holder)) this.boxed.add(holder);
  }

  /** Returns the parameters that had to become references. */
  private assign(expr: Expr, scope: Scope): Parameter[] {
    const changed: Parameter[] = [];
    for (const holder of holdersOf(expr)) {
      if (holder.kind === "variable") this.referenced.add(holder);
      if (holder.kind === "variable" && holder.scope.kind !== "block" && holder.scope !== scope)
        this.captured.add(holder);
      if (!hasSlot(holder)) continue;
      this.assigned.add(holder);
      // A module cannot assign what it imports.
      if (isModule(holder.scope) && holder.scope !== unitOf(scope)) this.boxed.add(holder);
      if (holder.kind !== "variable" || holder.role !== "dummy" || holder.value || holder.intent === "in") continue;
      const parameter = this.conventions.parameterOf(holder);
      if (!parameter.byReference) changed.push(parameter);
      parameter.byReference = true;
    }
    return changed;
  }

  /** A variable that is passed by reference counts as assigned, which can make a dummy of the caller a reference too. */
  private propagate(): void {
    const argumentsOf = new Map<Parameter, { actual: Expr; scope: Scope }[]>();
    for (const { call, scope } of this.calls) {
      this.conventions.parametersOf(call.procedure).forEach((parameter, index) => {
        const actual = call.args[index]?.value;
        if (actual?.rank !== 0) return;
        if (!argumentsOf.has(parameter)) argumentsOf.set(parameter, []);
        argumentsOf.get(parameter)?.push({ actual, scope });
      });
    }
    const pending = [...argumentsOf.keys()];
    for (const parameter of pending) {
      const { byReference, dummy, actuals } = parameter;
      const variable = dummy?.kind === "variable" ? dummy : undefined;
      // These see a scalar through an array or a box, and may assign it through that.
      const wraps = variable
        ? (variable.intent !== "in" || variable.target) && (variable.rank !== 0 || isObject(variable.type))
        : actuals.some(({ rank }) => rank !== 0);
      for (const { actual, scope } of argumentsOf.get(parameter) ?? []) {
        if (!byReference && !(wraps && !isObject(actual.type))) continue;
        const passesTarget = actual.kind === "variable" && actual.symbol.pointer && !(variable && isDeferred(variable));
        if (passesTarget) continue;
        this.box(actual);
        pending.push(...this.assign(actual, scope));
      }
    }
  }
}
