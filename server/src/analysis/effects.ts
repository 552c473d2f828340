import type { Program } from "../semantics/index.js";
import type { Expr, Invocation, Statement, Variable } from "../semantics/model/index.js";
import { blocksOf, branchTargetsOf, someExpression } from "../semantics/walk.js";
import { type Access, asksOnlyType, dummyOf, mentionsIn, mentionsOf } from "./accesses.js";
import { hasOtherNames, mayAlias } from "./aliasing.js";
import { usesByName, usesOfArgument } from "./callees.js";
import { isModuleVariable, type Path, pathsOverlap, startsWith, unitOf } from "./designators.js";

/** The statements and all that lie inside them. */
export function withNested(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => [
    statement,
    ...blocksOf(statement).flatMap((block) => withNested(block.statements)),
  ]);
}

/** The statements among these, nested ones too, that can go on somewhere else. `stop` goes on nowhere. */
export function jumpsOutOf(statements: readonly Statement[]): Statement[] {
  const inside = withNested(statements);
  const labels = new Set(inside.map(({ label }) => label));
  return inside.filter((statement) => {
    if (statement.kind === "exit" || statement.kind === "cycle") return !inside.includes(statement.construct);
    return statement.kind === "return" || branchTargetsOf(statement).some((label) => !labels.has(label));
  });
}

const IMPURE_FUNCTIONS =
  /^(?:rand|irand|ran|time|time8|second|[de]time|mclock|omp_.*|mem_profiler.*|(?:de)?allocate_array)$/;

/** Evaluating it more or less often, or at another time, has no effect of its own. */
export function isPure(expr: Expr): boolean {
  return !someExpression(expr, (part) => {
    if (part.kind === "call") return !part.procedure.pure && !part.procedure.elemental;
    return part.kind === "unknown" || (part.kind === "intrinsic" && IMPURE_FUNCTIONS.test(part.name));
  });
}

/** Another procedure may know it by name. */
export function isSeenByOthers(variable: Variable): boolean {
  return isModuleVariable(variable) || variable.common !== undefined || unitOf(variable.scope).procedures.length > 0;
}

/** What some statements, with those inside them and the procedures that they call, may do. */
export class Effects {
  readonly statements: Statement[];
  readonly accesses: Access[];
  readonly invocations: Invocation[];
  private readonly unreadable: boolean;

  constructor(
    private readonly program: Program,
    statements: readonly Statement[],
  ) {
    const all = (this.statements = withNested(statements));
    this.accesses = all.flatMap((statement) => mentionsOf(statement).accesses);
    this.invocations = all.flatMap((statement) => mentionsOf(statement).invocations);
    this.unreadable = all.some((statement) => statement.kind === "unknown" || statement.kind === "entry");
  }

  /** A called procedure may read or change it under its own name or through a pointer. */
  reachesUnseen(path: Path, onlyWrites = false): boolean {
    const [variable] = path;
    if (variable.volatile || (this.unreadable && isSeenByOthers(variable))) return true;
    return this.invocations.some((invocation) => {
      if (onlyWrites && invocation.procedure.pure) return false;
      if (hasOtherNames(path) && !invocation.procedure.pure) return true;
      if (!isSeenByOthers(variable)) return false;
      const { uses, complete } = usesByName(this.program, invocation, variable);
      return (
        !complete || uses.some((use) => (use.writes || !onlyWrites) && pathsOverlap(use.components, path.slice(1)))
      );
    });
  }

  /** With `onlyShape`, a change of values alone does not count. */
  mayWrite(path: Path, onlyShape = false): boolean {
    if (path[0].role === "parameter") return false;
    if (onlyShape && !path.some(({ allocatable, pointer }) => allocatable || pointer)) return false;
    if (path[0].intent === "in" && !hasOtherNames(path)) return false;
    if (this.unreadable || this.accesses.some((access) => this.writes(access, path, onlyShape))) return true;
    return this.reachesUnseen(path, true);
  }

  /** The expression may have another value afterwards. */
  mayChange(expr: Expr): boolean {
    const { accesses, invocations } = mentionsIn(expr);
    // Even a pure function may read a module's variables.
    if (!isPure(expr) || (invocations.length > 0 && this.changesShared())) return true;
    return accesses.some((access) => !asksOnlyType(access) && this.mayWrite(access.path, access.mode === "inquire"));
  }

  private changesShared(): boolean {
    return (
      this.invocations.some(({ procedure }) => !procedure.pure) ||
      this.accesses.some(({ mode, path }) => mode !== "read" && mode !== "inquire" && isSeenByOthers(path[0]))
    );
  }

  private writes(access: Access, path: Path, onlyShape: boolean): boolean {
    if (access.mode === "read" || access.mode === "inquire") return false;
    const isAround = access.path.length < path.length && startsWith(path, access.path);
    if (!pathsOverlap(access.path, path) && (onlyShape || !mayAlias(access.path, path))) return false;
    if (onlyShape && access.path.length > path.length) return false;
    if (!access.argument) return !onlyShape || isAround || access.mode !== "write";
    const dummy = dummyOf(access);
    if (dummy?.value || (dummy?.intent === "in" && !dummy.pointer)) return false;
    if (onlyShape && !isAround && !dummy?.allocatable && !dummy?.pointer) return false;
    if (dummy?.intent === "out") return true;
    const { invocation, index } = access.argument;
    const { uses, complete } = usesOfArgument(this.program, invocation, index);
    const wanted = isAround ? path.slice(access.path.length) : [];
    return (
      !complete ||
      invocation.binding !== undefined ||
      uses.some((use) => use.writes && pathsOverlap(use.components, wanted))
    );
  }
}
