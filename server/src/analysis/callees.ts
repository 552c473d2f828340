import type { Program } from "../semantics/index.js";
import type { Invocation, ProcedureSymbol, Scope, Statement, Variable } from "../semantics/model/index.js";

import { type Access, accessesTo, dummyOf, type PlacedAccess } from "./accesses.js";
import { isModuleVariable, type Path, unitOf } from "./designators.js";
import { type Caller, type Constants, constantsOf, runsInEveryMode } from "./options.js";
import { outlineOf } from "./outline.js";

/** What a called procedure, or one that it calls in turn, does with a variable. */
export interface Use {
  /** The components selected from the variable. */
  components: Path;
  writes: boolean;
  /** It happens whichever options the caller chooses. */
  always: () => boolean;
  access: PlacedAccess;
}

export interface Uses {
  uses: Use[];
  /** False where the variable may reach a procedure whose body was not seen. */
  complete: boolean;
}

/** How many bodies one question may look into. */
const MAX_BODIES = 60;

/** The body that a call runs, where that is known before the program runs. */
export function definitionCalled(
  program: Program,
  { procedure, binding, pointer }: Invocation,
): ProcedureSymbol | undefined {
  const isIndirect =
    pointer || binding?.binding.deferred || procedure.origin === "dummy" || procedure.origin === "pointer";
  const definition = isIndirect ? undefined : program.definitionOf(procedure);
  return definition?.inner && !definition.isEntry ? definition : undefined;
}

/** Its body is in a module, or in the file that calls it. */
export function isAtHand(program: Program, { origin, scope, key }: ProcedureSymbol): boolean {
  return (
    origin !== "external" || (program.fileOf(scope)?.units.some(({ procedure }) => procedure?.key === key) ?? false)
  );
}

class Search implements Uses {
  readonly uses: Use[] = [];
  complete = true;
  private readonly visited = new Map<Scope, Set<Variable>>();

  constructor(
    private readonly program: Program,
    /** Calls inside a callee are followed into external procedures of other files too, which must then be read. */
    private readonly deep = false,
    /** Of the call at which the search starts. */
    private readonly caller?: Caller,
  ) {}

  private definitionOf(call: Invocation): ProcedureSymbol | undefined {
    const isNear = this.deep || this.visited.size === 0 || isAtHand(this.program, call.procedure);
    return isNear ? definitionCalled(this.program, call) : undefined;
  }

  /** Follows a variable that the callee may know by its own name. */
  byName(invocation: Invocation, variable: Variable, prefix: Path, always: Use["always"]): void {
    const { procedure, args, binding } = invocation;
    if (procedure.origin === "intrinsic") return;
    const isHandedProcedure = args.some((argument) => argument?.value.kind === "procedure");
    const isShared = isModuleVariable(variable) || variable.common !== undefined;
    const isDispatched = binding?.object.type.category === "derived" && binding.object.type.polymorphic;
    if (isHandedProcedure || variable.common || (isShared && isDispatched) || procedure.expression)
      this.complete = false;
    if (!isShared && procedure.origin !== "internal") {
      if (procedure.origin === "pointer" || invocation.pointer) this.complete = false;
      return;
    }
    const definition = this.definitionOf(invocation);
    if (definition) this.enter(definition, invocation, variable, prefix, always);
    else this.complete = false;
  }

  /** Follows an argument. Gives false where the callee's body is not known. */
  byArgument({ invocation, index }: NonNullable<Access["argument"]>, prefix: Path, always: Use["always"]): boolean {
    const definition = this.definitionOf(invocation);
    const dummy = definition?.dummies[index];
    if (dummy?.kind !== "variable" || dummy.value) return false;
    this.enter(definition!, invocation, dummy, prefix, always);
    return true;
  }

  private enter(
    callee: ProcedureSymbol,
    call: Invocation,
    variable: Variable,
    prefix: Path,
    always: Use["always"],
  ): void {
    const body = callee.inner!;
    const caller = this.visited.size === 0 ? this.caller : undefined;
    let constants: Constants | undefined;
    const reaches = (statement: Statement) => (): boolean =>
      always() && runsInEveryMode(body, statement, (constants ??= constantsOf(callee, call, caller)));
    const seen = this.visited.get(body) ?? new Set();
    if (seen.has(variable)) return;
    if (this.visited.size >= MAX_BODIES || body.incomplete) this.complete = false;
    if (this.visited.size >= MAX_BODIES) return;
    this.visited.set(body, seen.add(variable));
    for (const access of accessesTo(variable, body)) this.note(access, prefix, reaches(access.statement));
    if (unitOf(variable.scope) === body && body.procedures.length === 0) return;
    for (const { expr, statement } of outlineOf(body).invocations()) {
      this.byName(expr, variable, prefix, reaches(statement));
    }
  }

  private note(access: PlacedAccess, prefix: Path, always: Use["always"]): void {
    const components = [...prefix, ...access.path.slice(1)];
    if (access.argument && this.byArgument(access.argument, components, always)) return;
    const dummy = dummyOf(access);
    const isPassedOn = access.argument !== undefined && dummy?.intent !== "in" && !dummy?.value;
    const isOpaque = access.mode === "unknown" || (isPassedOn && dummy?.intent !== "out");
    if (isOpaque || isPassedOn || access.statement.kind === "pointer-assignment") this.complete = false;
    if (isOpaque) return;
    const writes = isPassedOn || access.mode === "write" || access.mode === "reshape";
    // Which components an unseen procedure reads is not known.
    const isVague = access.argument !== undefined && !writes && access.expr.type.category === "derived";
    this.uses.push({ components, writes, always: isVague ? () => false : always, access });
  }
}

/** What a call does with a module or host variable under that variable's own name. */
export function usesByName(program: Program, invocation: Invocation, variable: Variable, deep = false): Uses {
  const search = new Search(program, deep);
  search.byName(invocation, variable, [], () => true);
  return search;
}

/** What a call does with one of its arguments. */
export function usesOfArgument(program: Program, invocation: Invocation, index: number, caller?: Caller): Uses {
  const search = new Search(program, false, caller);
  return search.byArgument({ invocation, index }, [], () => true) ? search : { uses: [], complete: false };
}
