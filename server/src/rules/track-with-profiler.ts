import { integerOf, type Program, wholeEntityOf } from "../semantics/index.js";
import type { Allocate, CheckedFile, Deallocate, Expr, Scope } from "../semantics/model/index.js";
import { withProcedures } from "../semantics/walk.js";
import { outermostOf } from "../analysis/designators.js";
import { isPure } from "../analysis/effects.js";
import { hasDirectives } from "../analysis/liveness.js";
import { outlineOf } from "../analysis/outline.js";
import { Editor } from "./edit/editor.js";
import { isDefaultInteger, quoted } from "./edit/values.js";
import { isCovered } from "./modules/element-types.js";
import { projectOf } from "./project.js";
import type { Fix } from "./rule.js";

type Tracked = Allocate | Deallocate;

interface Names {
  profiler: string;
  status: string;
  started: string;
}

const objectsOf = (statement: Tracked): Expr[] =>
  statement.kind === "allocate" ? statement.allocations.map(({ object }) => object) : statement.objects;

/** The profiler allocates only from extents, and gives no message. */
function isTrackable(statement: Tracked, farlib: boolean): boolean {
  const isKnown = (object: Expr): boolean => {
    const entity = wholeEntityOf(object);
    return entity?.allocatable === true && !entity.corank && isCovered(object, farlib) && isPure(object);
  };
  if (statement.errmsg || !objectsOf(statement).every(isKnown)) return false;
  if (statement.kind === "deallocate") return true;
  const { allocations, source, mold, typeSpec } = statement;
  if (mold || typeSpec || (source && (source.rank > 0 || !isPure(source)))) return false;
  return allocations.every(
    ({ object, bounds }) =>
      bounds.length === object.rank &&
      bounds.every(({ lower, upper }) => (!lower || integerOf(lower) === 1) && upper && isDefaultInteger(upper)),
  );
}

function trackableIn(file: CheckedFile, scope: Scope, farlib: boolean): Tracked[] {
  const outline = outlineOf(scope);
  if (scope.procedure?.pure || scope.procedure?.elemental || scope.kind === "module" || hasDirectives(scope)) return [];
  return [...outline.ofKind("allocate"), ...outline.ofKind("deallocate")].filter(
    (statement) =>
      isTrackable(statement, farlib) &&
      outline.ancestorsOf(statement).every(({ kind }) => kind !== "do-concurrent") &&
      new Editor(file, scope).replaceStatement(statement, "continue", "continue").fix("", false) !== undefined,
  );
}

function trackedLines(edit: Editor, statement: Tracked, { profiler, status }: Names, farlib: boolean): string[] {
  const result = statement.stat ? edit.text(statement.stat) : status;
  return objectsOf(statement).flatMap((object, index) => {
    const name = edit.text(object);
    const allocates = statement.kind === "allocate";
    const extents = allocates ? statement.allocations[index].bounds.map(({ upper }) => edit.text(upper!)) : [];
    const call = allocates
      ? edit.code`${result} = ${profiler}%add_array(${name}, ${extents.length > 1 ? `[${extents.join(", ")}]` : extents[0]}, ${quoted(name)})`
      : edit.code`${result} = ${profiler}%del_array(${name}, ${quoted(name)})`;
    // FARLib leaves its result undefined where the array has the wrong status.
    const isReady = allocates ? edit.code`.not. allocated(${name})` : edit.code`allocated(${name})`;
    const attempt = farlib ? [`${result} = 1`, edit.code`if (${isReady}) ${call}`] : [call];
    const value = allocates && statement.source ? `${name} = ${edit.text(statement.source)}` : undefined;
    const failure = edit.code`if (${result} /= 0) error stop ${quoted(`cannot ${statement.kind} ${name}`)}`;
    if (!statement.stat) return [...attempt, failure, ...(value ? [value] : [])];
    const lines = value ? [...attempt, edit.code`if (${result} == 0) ${value}`] : attempt;
    if (index === 0) return lines;
    if (lines.length === 1) return edit.code`if (${result} == 0) ${call}`;
    return [edit.code`if (${result} == 0) then`, ...lines.map((line) => `\t${line}`), edit.code`end if`];
  });
}

function setUpLines(edit: Editor, scope: Scope, owner: Scope, { profiler, status, started }: Names): string[] {
  const unit = outermostOf(owner);
  const creation = [
    edit.code`${profiler} = mem_profiler(${quoted(`${owner.name.toLowerCase() || "main"}_memory.log`)})`,
    edit.code`${status} = ${profiler}%add_module(${quoted(unit.name || "main")})`,
  ];
  if (owner.kind === "program") return scope === owner ? creation : [];
  const once = [...creation, edit.code`${started} = .true.`].map((line) => `\t${line}`);
  return [edit.code`if (.not. ${started}) then`, ...once, edit.code`end if`];
}

/** The routine or module around an offset of the user's text. */
function ownerAt(file: CheckedFile, offset: number): Scope | undefined {
  return file.units.flatMap(withProcedures).findLast((scope) => {
    const { file: text, start, end } = file.source.locate(scope);
    return text === file.source.file && start <= offset && offset <= end;
  });
}

/**
 * Turns the `allocate` and `deallocate` statements of the routine or module at an offset into calls of a profiler that
 * writes a log. A failure still stops the program, or sets the `stat=` variable. Undefined where there is nothing to track.
 */
export function trackWithProfiler(program: Program, file: CheckedFile, offset: number): Fix | undefined {
  const owner = ownerAt(file, offset);
  const farlib = projectOf(program, file.source).hasForeignModule("MemoryProfiler");
  const work = (owner ? withProcedures(owner) : []).map((scope) => ({
    scope,
    statements: trackableIn(file, scope, farlib),
  }));
  if (!owner || work.every(({ statements }) => statements.length === 0)) return undefined;
  const edit = new Editor(file, owner);
  const [profiler, status, started] = ["mp", "mp_err", "mp_started"].map((name) => edit.freshName(name));
  const names = { profiler, status, started };
  const access = owner.kind === "module" ? edit.code`, private` : "";
  edit
    .use("MemoryProfiler", ["mem_profiler_t", "mem_profiler"], true)
    .declare([
      edit.code`type(mem_profiler_t), save${access} :: ${profiler}`,
      edit.code`integer${access} :: ${status}`,
      ...(owner.kind === "program" ? [] : [edit.code`logical, save${access} :: ${started} = .false.`]),
    ]);
  const isShared = work.filter(({ statements }) => statements.length > 0).length > 1;
  for (const { scope, statements } of work) {
    if (statements.length === 0 && scope.kind !== "program") continue;
    const naming = edit.code`${status} = ${profiler}%add_routine(${quoted(scope.name || "main")})`;
    // A routine that it calls may have given the profiler its own name since.
    const renames = isShared && outlineOf(scope).invocations().length > 0;
    edit.insertAtStart(scope, ...setUpLines(edit, scope, owner, names), ...(renames ? [] : [naming]));
    for (const statement of statements) {
      edit.replaceStatement(statement, ...(renames ? [naming] : []), ...trackedLines(edit, statement, names, farlib));
    }
  }
  return edit.fix("Track with the memory profiler", false);
}
