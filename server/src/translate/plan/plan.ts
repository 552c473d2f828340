// The decisions that need the whole program, made before any code is written.
import type { StorageFacts } from "../../analysis/dependence/assignments.js";
import { isModule, isObject } from "../../analysis/kinds.js";
import { extendsType, type Program } from "../../semantics/index.js";
import type {
  CheckedFile,
  DerivedTypeSymbol,
  ProcedureSymbol,
  Scope,
  Type,
  Variable,
} from "../../semantics/model/index.js";
import { expressionsOf, walkExpression, walkStatements } from "../../semantics/walk.js";
import { Memo } from "../../source/memo.js";
import type { Location, Problem } from "../../source/source.js";
import type { Context } from "../emit/context.js";
import { isStandIn } from "../emit/stand-ins.js";
import type { TranslateOptions } from "../translation.js";
import { Conventions } from "./conventions.js";
import {
  abstractInterfacesOf,
  blockScopesOf,
  constantCount,
  hasSlot,
  isDeferred,
  procedurePointersOf,
  routineOf,
  somePart,
  typesOf,
  variablesOf,
} from "./facts.js";
import { Files, type OutputFile } from "./files.js";
import { LowerBounds } from "./lower-bounds.js";
import { variableFootprint } from "./memory-layout.js";
import type { NamedSymbol } from "./names.js";
import { isRoot, Reach } from "./reach.js";
import { type Area, SharedStorage } from "./shared-storage.js";
import { Usage } from "./usage.js";
import type { Holder } from "./holders.js";

/** gfortran keeps larger local arrays between calls, and old programs come to depend on that. */
const LARGEST_STACK_ARRAY = 65536;
/** The runtime leaves smaller arrays where they are. */
const SMALLEST_RESIDENT = 512;

const hasFinals = (symbol: DerivedTypeSymbol): boolean => symbol.finals.length > 0;

/** The variables that the constructs of a scope introduce. */
function constructVariablesOf(scope: Scope): Variable[] {
  const variables: Variable[] = [];
  walkStatements(scope.body, (statement) => {
    if (statement.kind === "associate") variables.push(...statement.variables);
    else if (statement.kind === "select-type" || statement.kind === "select-rank")
      variables.push(...statement.clauses.map(({ variable }) => variable));
    else if (statement.kind === "forall" || statement.kind === "do-concurrent")
      variables.push(...statement.controls.map(({ variable }) => variable));
    for (const expr of expressionsOf(statement)) {
      walkExpression(
        expr,
        (inner) => void (inner.kind === "variable" && inner.symbol.role === "index" && variables.push(inner.symbol)),
      );
    }
  });
  return variables;
}

export function liesIn({ location }: Problem, scope: Scope): boolean {
  const { file, start, end } = scope.source.locate(scope);
  if (location.file.path !== file.path)
    return scope.incomplete && scope.source.includes.some(({ path }) => path === location.file.path);
  return location.start >= start && location.start <= end;
}

export class Plan {
  readonly reach: Reach;
  /** Module procedures that the main program cannot reach are left out. */
  readonly omitsProcedures: boolean;
  readonly units: Scope[];
  /** The units, and the procedures in them that are translated. */
  readonly scopes: Scope[];
  readonly main: Scope | undefined;
  readonly conventions: Conventions;
  readonly usage: Usage;
  readonly storage: SharedStorage;
  readonly lowerBounds: LowerBounds;
  readonly files: Files;
  readonly areaNames = new Map<Area, string>();
  /** Filled while code is written. */
  readonly outside = new Map<string, { procedure: ProcedureSymbol; firstUse: Location }>();
  /** What reading and checking found wrong. */
  readonly faults: Problem[] = [];
  readonly refusals: { name: string; problem: Problem }[] = [];
  readonly linked = new Map<ProcedureSymbol, string>();
  /** Each writes the definition of one. */
  readonly kernels: ((ctx: Context) => void)[] = [];
  readonly procedureCount: number;
  readonly isLibrary: boolean;
  readonly usesKernels: boolean;
  /** Large arrays live in the kernels' memory, so each is released where Fortran would release it. */
  readonly hasResidents: boolean;
  readonly storageFacts: StorageFacts = {
    shareBytes: (a, b) => {
      const [here, there] = [this.storage.placements.get(a), this.storage.placements.get(b)];
      return here !== undefined && !here.field && here.area === there?.area;
    },
    startsAtOne: (array) => this.lowerBounds.areOne(array),
    isCaptured: (variable) => this.usage.captured.has(variable),
    isTemporary: isStandIn,
  };
  /** What is worked out from the plan while code is written. */
  readonly memo: Memo<Plan> = new Memo<Plan>(() => this);
  private readonly hasFinalProcedures: boolean;
  /** The parents of other types. */
  private readonly extendedTypes: DerivedTypeSymbol[];
  private writtenCount = 0;

  constructor(
    readonly program: Program,
    sources: readonly CheckedFile[],
    readonly options: TranslateOptions,
  ) {
    const given = sources.flatMap((source) => source.units);
    this.conventions = new Conventions(program, Boolean(options.openEnded));
    this.main = given.find((unit) => unit.kind === "program");
    this.isLibrary = Boolean(options.openEnded || options.withTests) || !this.main;

    const prune = options.onlyReachable && this.main;
    const roots = given.filter((unit) => !prune || isRoot(unit));
    this.omitsProcedures = Boolean(prune) && !options.openEnded;
    this.reach = new Reach(roots, this.conventions, !this.omitsProcedures);
    this.units = [...new Set([...given.filter((unit) => this.reach.has(unit)), ...this.reach.units])];
    const scopes = (this.scopes = this.units.flatMap((unit) => this.reach.scopesOf(unit)));
    this.usage = new Usage(scopes, this.conventions);
    this.hasFinalProcedures = Boolean(options.withTests) || this.usage.types.some(hasFinals);
    this.extendedTypes = [...new Set(this.usage.types.flatMap(({ parent }) => parent ?? []))];
    const { watchesArithmetic, hasPointees, hasUnions } = this.usage;
    // A kernel moves and copies storage, and would not see the other names of its bytes.
    const needsPlainCode = watchesArithmetic || hasPointees || hasUnions;
    this.usesKernels = (options.kernels ?? !options.checks) && !options.openEnded && !needsPlainCode;
    this.hasResidents = this.usesKernels && !this.isLibrary;
    this.procedureCount = scopes.length;
    this.storage = new SharedStorage(scopes);
    this.lowerBounds = new LowerBounds(scopes, this.conventions, this.isLibrary);
    const homes = this.units.flatMap((unit) => program.fileOf(unit) ?? []);
    this.files = new Files([...new Set([...sources, ...homes])], new Set(this.units), this.reach);
    for (const file of this.files.all) this.nameSymbols(file);
    for (const area of this.storage.areas) {
      const file = area.common === undefined ? this.files.fileOf(area.scope) : this.files.common;
      if (file)
        this.areaNames.set(area, file.names.reserve(area.common === undefined ? "shared" : area.common || "blank"));
    }
  }

  countWritten(): void {
    this.options.onProgress?.(++this.writtenCount, this.procedureCount);
  }

  /** Whether a procedure that no file defines does nothing. A function cannot, since its result would be a guess. */
  isStub({ form, key }: ProcedureSymbol): boolean {
    return form !== "function" && Boolean(this.options.stubs?.test(key));
  }

  /** It is held as a `Ref`, and read as `.value`. */
  isBoxed(holder: Holder): boolean {
    if (!hasSlot(holder)) return false;
    if (holder.kind === "procedure") {
      if (holder.origin === "dummy") return this.conventions.parameterOf(holder).byReference;
    } else {
      const placement = this.storage.placements.get(holder);
      if (placement) return !placement.field;
      if (holder.role === "dummy" && !holder.value) return this.conventions.parameterOf(holder).byReference;
      if (holder.role === "parameter" || holder.role === "index" || holder.role === "component") return false;
      if (this.isObservedScalar(holder) || this.isSetByKernels(holder)) return true;
      if (holder.protected) return this.usage.boxed.has(holder);
    }
    const isExposed = isModule(holder.scope) && holder.access === "public" && this.isLibrary;
    return isExposed || this.usage.boxed.has(holder);
  }

  /** A lasting number that a procedure assigns, and with it any kernel in another file that holds that procedure. */
  private isSetByKernels(variable: Variable): boolean {
    const isLasting = isModule(variable.scope) || this.isHoisted(variable);
    return (
      this.hasResidents &&
      isLasting &&
      !isObject(variable.type) &&
      !isDeferred(variable) &&
      this.usage.assigned.has(variable)
    );
  }

  /** An allocatable number or string, which has no identity of its own for the profiler to follow. */
  isObservedScalar({ allocatable, rank, type, role }: Variable): boolean {
    return Boolean(this.options.trace && allocatable) && rank === 0 && !isObject(type) && role !== "dummy";
  }

  /** Declared in a procedure, but written at the top level of its file. */
  isHoisted(symbol: NamedSymbol): boolean {
    if (isModule(symbol.scope)) return false;
    if (symbol.kind === "type") return true;
    if (symbol.kind === "procedure")
      return Boolean(symbol.saved || symbol.initializer) && symbol.scope.kind !== "program";
    if (symbol.role === "parameter") return symbol.rank !== 0 || isObject(symbol.type);
    return symbol.role === "local" && this.isKeptBetweenCalls(symbol);
  }

  isKeptBetweenCalls(symbol: Variable): boolean {
    const routine = routineOf(symbol.scope);
    if (this.storage.placements.has(symbol) || routine.kind === "block-data") return true;
    if (symbol.scope.kind === "program" || symbol.crayPointer) return false;
    if (symbol.saved) return true;
    const isLarge =
      !isDeferred(symbol) && !isObject(symbol.type) && variableFootprint(symbol).bytes > LARGEST_STACK_ARRAY;
    const isReentrant = routine.procedure?.recursive || routine.source.dialect.reentrant;
    return isLarge && routine.kind === "procedure" && !isReentrant;
  }

  /**
   * Its last bound stands for `*`. Fortran 66 had no `a(*)`, so old code writes any number for a dummy, most often 1.
   * It also ends a common block with `work(1)`, and gives the block its size elsewhere, or equivalences `x(1)` to a
   * longer array.
   */
  hasNominalBound(variable: Variable): boolean {
    const { array, role, common, equivalenced, rank, scope } = variable;
    const { lower, upper } = array?.dimensions.at(-1) ?? {};
    if (!upper || this.usage.isUsedWhole(variable)) return false;
    const isOne = upper.kind === "literal" && upper.value === 1n;
    if (role !== "dummy")
      return isOne && !lower && (equivalenced ? !variable.crayPointer : rank === 1 && common !== undefined);
    return scope.source.form === "fixed" ? upper.kind === "literal" || !this.options.checks : isOne;
  }

  /** An array of fixed shape that is put in the kernels' memory. */
  isResident(variable: Variable): boolean {
    const { rank, type, role } = variable;
    if (!this.hasResidents || rank === 0 || isDeferred(variable) || (role !== "local" && role !== "parameter"))
      return false;
    const isLarge = constantCount(variable) === undefined || variableFootprint(variable).bytes >= SMALLEST_RESIDENT;
    return (
      isLarge &&
      !isObject(type) &&
      type.category !== "character" &&
      !(this.storage.placements.has(variable) && !this.storage.placements.get(variable)?.field)
    );
  }

  /** Whether releasing a value of this declared type can run a final procedure. */
  isFinalizable(type: Type): boolean {
    if (!this.hasFinalProcedures) return false;
    const mayBe = (declared: Type): boolean => {
      if (declared.category === "unlimited") return true;
      if (declared.category !== "derived" || !declared.polymorphic) return false;
      return this.extendedTypes.some((symbol) => extendsType(symbol, declared.symbol));
    };
    return (
      mayBe(type) ||
      somePart(
        type,
        (symbol) => hasFinals(symbol) || symbol.components.some((part) => part.allocatable && mayBe(part.type)),
      )
    );
  }

  private nameSymbols({ units, names }: OutputFile): void {
    const routines = units.flatMap((unit) => this.reach.scopesOf(unit));
    const scopes = routines.flatMap((scope) => [scope, ...blockScopesOf(scope)]);
    const declaredIn = (scope: Scope): NamedSymbol[] => [
      ...variablesOf(scope),
      ...typesOf(scope),
      ...procedurePointersOf(scope),
    ];
    const proceduresOf = (scope: Scope): ProcedureSymbol[] =>
      scope.procedure ? [scope.procedure, ...scope.entries] : [];
    for (const scope of scopes) {
      const local = [...scope.symbols.values()].filter(
        (symbol): symbol is ProcedureSymbol =>
          symbol.kind === "procedure" && (symbol.origin === "dummy" || symbol.origin === "statement-function"),
      );
      const dummies = local
        .flatMap((symbol) => (symbol.expression ? symbol.dummies : []))
        .filter((dummy) => dummy.kind === "variable");
      for (const symbol of [...declaredIn(scope), ...proceduresOf(scope), ...local, ...dummies]) names.mention(symbol);
    }
    for (const variable of routines.flatMap(constructVariablesOf)) names.mention(variable);
    for (const unit of units) {
      const outer = isModule(unit)
        ? [...declaredIn(unit), ...abstractInterfacesOf(unit), ...this.reach.proceduresOf(unit).flatMap(proceduresOf)]
        : proceduresOf(unit);
      for (const symbol of outer) names.declareTopLevel(symbol);
    }
    for (const scope of scopes) {
      for (const symbol of declaredIn(scope))
        if (this.isHoisted(symbol)) names.declareHoisted(symbol, routineOf(scope).name);
    }
  }
}
