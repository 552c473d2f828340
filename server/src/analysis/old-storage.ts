// A rewrite that moves or releases an array's storage at another moment is sound only if nothing else sees that storage.
import type { Program } from "../semantics/index.js";
import type { Expr, Invocation, Scope, Statement, Variable } from "../semantics/model/index.js";
import { withProcedures } from "../semantics/walk.js";
import { hasOtherNames } from "./aliasing.js";
import { definitionCalled } from "./callees.js";
import { outermostOf, type Path, pathOf, pathsOverlap, startsWith } from "./designators.js";
import { Effects, isSeenByOthers } from "./effects.js";
import { outlineOf } from "./outline.js";
import { scopesNaming } from "./users.js";

/** Beyond this many chains of calls, an array is taken to be seen. */
const MOST_CHAINS = 500;

const isByReference = ({ role, value }: Variable): boolean => role === "dummy" && !value;

/** An associate name heads a path only where it stands for a value, or for the pointer that a function returns. */
const isIndirect = (part: Variable): boolean => Boolean(part.pointer) || part.role === "associate";

/** Types are not compared, because `c_f_pointer` can aim a pointer of any type at the storage. */
function meetThroughPointers(a: Path, b: Path): boolean {
  if (![a, b].every((path) => hasOtherNames(path) || isIndirect(path[0]))) return false;
  const shared = a.findIndex((part, index) => part !== b[index]);
  if ([...a.slice(shared), ...b.slice(shared)].some(isIndirect)) return true;
  return shared === 0 && (isByReference(a[0]) || isByReference(b[0]));
}

function takesAddress(scope: Scope, path: Path, intrinsic: string, within?: readonly Statement[]): boolean {
  return outlineOf(scope)
    .expressionsOfKind("intrinsic")
    .some(({ expr, statement }) => {
      if (expr.name !== intrinsic || within?.includes(statement) === false) return false;
      return [...expr.args.values()].some((argument) => pathOf(argument) && pathsOverlap(pathOf(argument)!, path));
    });
}

/** The ways to an array's storage other than its own name. */
export class OldStorage {
  private readonly path: Path;
  /** The array as each chain of callers knows it. */
  private readonly actuals: Path[] = [];
  private chains = 0;

  constructor(
    private readonly program: Program,
    private readonly scope: Scope,
    array: Expr,
  ) {
    this.path = pathOf(array)!;
    this.someChain([this.path], ([actual]) => void this.actuals.push(actual));
  }

  /** A pointer may be aimed at it. */
  get isTarget(): boolean {
    return this.actuals.length > MOST_CHAINS || this.actuals.some(hasOtherNames);
  }

  /** An address from `loc`, or the name of a construct around the statement, is tied to the storage itself. */
  isPinnedAt(statement: Statement): boolean {
    const selectors = outlineOf(this.scope)
      .ancestorsOf(statement)
      .flatMap((construct) => {
        if (construct.kind === "associate") return construct.variables;
        const isSelection = construct.kind === "select-type" || construct.kind === "select-rank";
        return isSelection ? construct.clauses.map(({ variable }) => variable) : [];
      })
      .map(({ selector }) => selector && pathOf(selector));
    return (
      selectors.some((selected) => selected !== undefined && startsWith(selected, this.path)) ||
      this.actuals.some((actual) =>
        [...withProcedures(outermostOf(actual[0].scope)), this.scope].some((scope) =>
          takesAddress(scope, actual, "loc"),
        ),
      )
    );
  }

  /** The statements may reach the storage, or keep its address, other than through the array or the `known` names. */
  isSeenBy(statements: readonly Statement[], known: readonly Expr[] = []): boolean {
    const effects = new Effects(this.program, statements);
    if (this.isTarget && effects.invocations.length > 0) return true;
    if (takesAddress(this.scope, this.path, "c_loc", effects.statements)) return true;
    if (this.actuals.slice(1).some((actual) => isSeenByOthers(actual[0]) && effects.reachesUnseen(actual))) return true;
    const own = [this.path, ...known.map((name) => pathOf(name)!)];
    const others = new Map(effects.accesses.map(({ path }) => [path.map(({ key }) => key).join("%"), path]));
    return [...others.values()].some(
      (other) =>
        !own.some((path) => pathsOverlap(path, other)) &&
        !this.isPrivate(other) &&
        this.someChain([this.path, other], ([a, b]) => pathsOverlap(a, b) || meetThroughPointers(a, b)),
    );
  }

  /** A plain variable of this very call, which no caller can pass and no pointer can reach. */
  private isPrivate(path: Path): boolean {
    const [root] = path;
    return root.scope === this.scope && !isByReference(root) && !isIndirect(root) && !hasOtherNames(path);
  }

  /** Tests the paths as they are, and then as the actual arguments of each chain of calls in the project. */
  private someChain(paths: Path[], test: (paths: Path[]) => boolean | void, chain: Invocation[] = []): boolean {
    if (chain.length === 0) this.chains = 0;
    if (test(paths) || ++this.chains > MOST_CHAINS) return true;
    const owners = new Set(paths.flatMap(([root]) => (isByReference(root) && root.scope.procedure) || []));
    return [...owners].some((owner) =>
      (scopesNaming(this.program, owner) ?? []).some((caller) =>
        outlineOf(caller)
          .invocations()
          .some(({ expr: call }) => {
            const isOfOwner = call.procedure === owner || definitionCalled(this.program, call) === owner;
            if (!isOfOwner || chain.includes(call)) return false;
            const outer = paths.map((path) => {
              const index = owner.dummies.indexOf(path[0]);
              const actual = index < 0 ? [path[0]] : call.args[index] && pathOf(call.args[index].value);
              return actual && [...actual, ...path.slice(1)];
            });
            return outer.every((path) => path !== undefined) && this.someChain(outer, test, [...chain, call]);
          }),
      ),
    );
  }
}
