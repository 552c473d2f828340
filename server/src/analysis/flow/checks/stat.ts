// The status of an `allocate`, until something reads it.
import { baseVariableOf, wholeEntityOf } from "../../../semantics/designators.js";
import type { Allocate, Expr, Variable } from "../../../semantics/model/index.js";
import type { Place } from "../domain/places.js";
import { Cell, type Unread } from "../domain/values.js";
import { watch } from "../limits.js";
import type { Run } from "../run.js";

/** Any mention of a variable counts as reading every status that its parts hold. */
function holderOf(run: Run, variable: Variable | undefined): Place | undefined {
  if (variable?.selector) return holderOf(run, baseVariableOf(variable.selector));
  return variable && run.places.of(variable);
}

function unreadIn(run: Run, holder: Place | undefined): Unread["statuses"] {
  const value = holder && run.state.noted(holder, "stat");
  return value?.kind === "unread" ? value.statuses : [];
}

function markRead(run: Run, holder: Place | undefined): void {
  const statuses = unreadIn(run, holder);
  for (const { site } of statuses) run.statuses.get(site.statement!)!.read = true;
  if (statuses.length > 0) run.state.put(holder!.note("stat"), undefined);
}

export function noteStatRead(run: Run, variable: Variable | undefined): void {
  if (run.statHolders.size > 0) markRead(run, holderOf(run, variable));
}

/** Asking whether the object is allocated checks the outcome just as well. */
export function noteOutcomeTested(run: Run, object: Expr): void {
  const isOfObject = ({ site }: Unread["statuses"][number]): boolean =>
    (site.statement as Allocate).allocations.some((each) => wholeEntityOf(each.object) === wholeEntityOf(object));
  handOverStats(run, (holder) => unreadIn(run, holder).some(isOfObject));
}

/** Another procedure gets to see these variables. */
export function handOverStats(run: Run, test: (holder: Place) => boolean): void {
  for (const holder of run.statHolders) if (test(holder)) markRead(run, holder);
}

/** A subscript that is no constant may name another element each time. */
const spellingOf = (run: Run, stat: Expr): string => {
  const text = run.textOf(stat).toLowerCase().replaceAll(" ", "");
  return /\([^)]*[a-z]/.test(text) ? "" : text;
};

export function noteStatOverwritten(run: Run, target: Expr): void {
  if (run.statHolders.size === 0) return;
  const holder = holderOf(run, baseVariableOf(target));
  const statuses = unreadIn(run, holder);
  const spelling = statuses.length > 0 && spellingOf(run, target);
  if (!spelling) return;
  for (const { site, holder: written, surely } of statuses) {
    if (written !== spelling) continue;
    const status = run.statuses.get(site.statement!)!;
    status.overwritten ??= run.site;
    status.isLost ||= surely;
  }
  const left = statuses.filter((status) => status.holder !== spelling);
  run.state.put(holder!.note("stat"), Cell.of({ kind: "unread", statuses: left }));
}

export function noteStatSet(run: Run, statement: Allocate): void {
  const variable = baseVariableOf(statement.stat!);
  const holder = holderOf(run, variable);
  // In a loop that is not followed pass by pass, the next pass may read it.
  if (!holder || variable!.pointer || variable!.target || variable!.equivalenced || variable!.volatile) return;
  if (run.summarisedLoops.length > 0) return;
  if (!run.statuses.has(statement)) run.statuses.set(statement, { site: run.site, read: false, isLost: false });
  markRead(run, watch(run.statHolders, holder));
  const status = { site: run.site, holder: spellingOf(run, statement.stat!), surely: true };
  run.state.put(holder.note("stat"), Cell.of({ kind: "unread", statuses: [...unreadIn(run, holder), status] }));
}
