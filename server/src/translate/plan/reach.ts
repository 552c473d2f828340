// The program units that some roots need, and which procedures of the modules among them.
import { isModule } from "../../analysis/kinds.js";
import { initialisedCommons } from "../../semantics/commons.js";
import type { Program } from "../../semantics/index.js";
import type { CheckedFile, ProcedureSymbol, Scope } from "../../semantics/model/index.js";
import { walkStatements, withProcedures } from "../../semantics/walk.js";
import { definedProceduresOf } from "./defined-io.js";
import { Conventions } from "./conventions.js";
import { blockScopesOf, typesOf, unitOf } from "./facts.js";
import { forEachExpression } from "./usage.js";

/** The procedures that a scope calls, passes on or binds, without those of the procedures that it contains. */
function proceduresUsedBy(scope: Scope): Set<ProcedureSymbol> {
  const used = new Set<ProcedureSymbol>();
  walkStatements(scope.body, (statement) => {
    if (statement.kind === "io") for (const procedure of definedProceduresOf(statement)) used.add(procedure);
    if (statement.kind === "call" && !statement.binding && !statement.pointer) used.add(statement.procedure);
  });
  forEachExpression(scope, (expr) => {
    if (expr.kind === "call" && !expr.binding && !expr.pointer) used.add(expr.procedure);
    else if (expr.kind === "procedure") used.add(expr.symbol);
  });
  for (const { bindings, finals } of [scope, ...blockScopesOf(scope)].flatMap(typesOf)) {
    for (const { procedure, deferred } of bindings) if (!deferred) used.add(procedure);
    for (const procedure of finals) used.add(procedure);
  }
  return used;
}

/** The unit or the module procedure that a scope is, or lies in. */
function partOf(scope: Scope): Scope {
  return scope.parent && !isModule(scope.parent) ? partOf(scope.parent) : scope;
}

/** A procedure that is never called can still give a common block its size and its first values. */
function declaresCommon(procedure: Scope): boolean {
  const mayDeclare = /common/i.test(procedure.source.text.slice(procedure.start, procedure.end));
  return mayDeclare && withProcedures(procedure).some(({ commons }) => commons.length > 0);
}

/** The units that run, or give first values, without being called. */
export function isRoot(unit: Scope): boolean {
  if (unit.kind === "procedure") return declaresCommon(unit) && initialisedCommons(unit).length > 0;
  return unit.kind === "program" || unit.kind === "block-data";
}

/** The units and procedures that the main program in these files needs. No other file is parsed for it. */
export function scopesReachedFrom(program: Program, files: readonly CheckedFile[]): Scope[] {
  const roots = files.flatMap(({ units }) => units).filter(isRoot);
  const reach = new Reach(roots, new Conventions(program, false), false);
  return reach.units.flatMap((unit) => reach.scopesOf(unit));
}

export class Reach {
  /** Program units and module procedures. The body of a procedure that is not here is never looked at. */
  private readonly parts: Set<Scope>;
  private readonly needs = new Map<Scope, { modules: Set<Scope>; units: Set<Scope> }>();

  /** With `wholeModules`, every procedure of a module counts as needed. */
  constructor(roots: readonly Scope[], conventions: Conventions, wholeModules: boolean) {
    this.parts = new Set(roots);
    for (const part of this.parts) {
      const unit = unitOf(part);
      const needs = this.needs.get(unit) ?? { modules: new Set(), units: new Set() };
      this.needs.set(unit, needs);
      const scopes = isModule(part) ? [part] : withProcedures(part);
      const uses = scopes.flatMap((scope) => [scope, ...blockScopesOf(scope)]).flatMap((scope) => scope.uses);
      const modules = [unit.parent, ...uses.map(({ module }) => module)].flatMap((module) => module ?? []);
      for (const module of modules) if (!module.builtIn) needs.modules.add(module);
      const callees = scopes
        .flatMap((scope) => [...proceduresUsedBy(scope)])
        .flatMap((procedure) => conventions.definitionOf(procedure)?.inner ?? []);
      const own = isModule(part) ? part.procedures.filter((each) => wholeModules || declaresCommon(each)) : [];
      for (const needed of [...modules, ...callees, ...own]) {
        const home = unitOf(needed);
        if (home.builtIn) continue;
        this.parts.add(home).add(partOf(needed));
        if (home !== unit) needs.units.add(home);
      }
    }
  }

  /** In the order in which they were found. */
  get units(): Scope[] {
    return [...this.needs.keys()];
  }

  /** For a program unit or a module procedure. */
  has(part: Scope): boolean {
    return this.parts.has(part);
  }

  /** Those after the unit's `contains` that are needed. */
  proceduresOf(unit: Scope): Scope[] {
    return isModule(unit) ? unit.procedures.filter((procedure) => this.has(procedure)) : unit.procedures;
  }

  /** A unit and the needed procedures in it, at any depth. */
  scopesOf(unit: Scope): Scope[] {
    return [unit, ...this.proceduresOf(unit).flatMap(withProcedures)];
  }

  modulesUsedBy(unit: Scope): Iterable<Scope> {
    return this.needs.get(unit)?.modules ?? [];
  }

  /** The other units that a unit needs directly. */
  unitsNeededBy(unit: Scope): Iterable<Scope> {
    return this.needs.get(unit)?.units ?? [];
  }
}
