// The flow analysis. It follows one procedure at a time, with summaries of those that it calls.
import type { Block, CheckedFile, ProcedureSymbol, Scope } from "../../semantics/model/index.js";
import type { Program } from "../../semantics/program.js";
import { type Summary, summarise } from "./summary.js";
import { Interpreter } from "./control/interpreter.js";
import type { Fault, FaultOf } from "./faults.js";
import { GivenUp, MAX_CALL_DEPTH } from "./limits.js";
import { Run, type Sighting } from "./run.js";
import { isSetInOtherVariant } from "./variants.js";

export type * from "./faults.js";
export type { Site } from "./domain/values.js";

/** The other files whose bodies an analysis relied on, by path. A change to a module replaces its users' scopes anyway. */
type Reliance = Map<string, WeakRef<CheckedFile>>;

/** What the analysis has found in one program. A summary outlives the body that it came from, so a caller needs no new parse. */
class FlowResults {
  readonly summaries = new WeakMap<Scope, { summary?: Summary; reliance: Reliance }>();
  readonly faults = new WeakMap<Block, { found: Fault[]; reliance: Reliance }>();
}

const noResults = (): FlowResults => new FlowResults();

const isCurrent = (program: Program, reliance: Reliance): boolean =>
  [...reliance].every(([path, file]) => file.deref() !== undefined && program.checked(path) === file.deref());

/** Whether a procedure allocates or releases anything. Its text is searched, so that its body need not be checked. */
const handlesStorage = ({ source, start, end }: Scope): boolean =>
  /allocate *\(|move_alloc|nullify/i.test(source.text.slice(start, end));

/** A fault that only repeats an earlier one on the same path is left out. */
function firstOfEachCause(sightings: Sighting[]): Fault[] {
  const byCause = new Map<object, Sighting[]>();
  return sightings.flatMap((sighting) => {
    const { cause, fault, path } = sighting;
    if (!cause) return fault;
    const earlier = byCause.get(cause) ?? [];
    if (earlier.some((other) => other.fault.kind === fault.kind && path.startsWith(other.path))) return [];
    byCause.set(cause, [...earlier.slice(-8), sighting]);
    return fault;
  });
}

function faultsFound(run: Run): Fault[] {
  const unchecked = [...run.statuses.values()].filter(({ read, isLost }) => !read || isLost);
  return [
    ...firstOfEachCause(run.sightings).filter(
      (fault) => !("access" in fault && isSetInOtherVariant(run.scope, fault.entity)),
    ),
    ...unchecked.map(({ site, overwritten }): Fault => ({ kind: "unchecked-stat", site, overwritten })),
  ];
}

function analyse(program: Program, scope: Scope, callers: Scope[]): void {
  const { summaries, faults } = program.memo.get(noResults);
  const reliance: Reliance = new Map();
  const followsAll = scope.kind === "program" || handlesStorage(scope);
  const chain = [...callers, scope];
  const known = new Map<ProcedureSymbol, Summary | undefined>();
  const bodyOf = (procedure: ProcedureSymbol, worthLoading: boolean): Scope | undefined => {
    if (procedure.defined) {
      const body = procedure.isEntry ? undefined : procedure.inner;
      return body && (worthLoading || followsAll || body.source === scope.source || handlesStorage(body))
        ? body
        : undefined;
    }
    if (procedure.origin !== "external" && !procedure.separate) return undefined;
    // Following every external procedure would read a whole project to check one of its files.
    const isNear = program.fileOf(scope)?.units.some((unit) => unit.procedure?.key === procedure.key);
    if (!(worthLoading || isNear || procedure.separate || scope.kind === "program")) return undefined;
    const definition = program.definitionOf(procedure);
    const body = definition?.isEntry ? undefined : definition?.inner;
    const file = body && body.source !== scope.source ? program.fileOf(body) : undefined;
    if (file) reliance.set(file.source.file.path, new WeakRef(file));
    return body;
  };
  const run = new Run(scope, (procedure, worthLoading) => {
    if (known.has(procedure)) return known.get(procedure);
    const body = bodyOf(procedure, worthLoading);
    const isFollowed = body && !chain.includes(body);
    const cached = isFollowed ? summaries.get(body) : undefined;
    if (isFollowed && !(cached && isCurrent(program, cached.reliance))) {
      summaries.delete(body);
      if (chain.length < MAX_CALL_DEPTH) analyse(program, body, chain);
    }
    const result = isFollowed ? summaries.get(body) : undefined;
    for (const [other, theirs] of result?.reliance ?? []) reliance.set(other, theirs);
    known.set(procedure, result?.summary);
    return result?.summary;
  });
  let summary: Summary | undefined;
  let found: Fault[] = [];
  try {
    summary = summarise(run, new Interpreter(run).runProcedure());
    found = faultsFound(run);
  } catch (error) {
    if (!(error instanceof GivenUp)) throw error;
  }
  summaries.set(scope, { summary, reliance });
  faults.set(scope.body, { found, reliance });
}

/** The faults of some kinds in a program or a procedure, and in those it calls where it alone is the cause. */
export function faultsOf<K extends Fault["kind"]>(program: Program, scope: Scope, ...kinds: K[]): FaultOf<K>[] {
  if ((scope.kind !== "procedure" && scope.kind !== "program") || scope.body.statements.length === 0) return [];
  const { faults } = program.memo.get(noResults);
  const cached = faults.get(scope.body);
  if (!cached || !isCurrent(program, cached.reliance)) analyse(program, scope, []);
  return faults.get(scope.body)!.found.filter((fault): fault is FaultOf<K> => kinds.includes(fault.kind as K));
}
