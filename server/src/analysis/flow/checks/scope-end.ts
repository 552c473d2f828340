// The end of a procedure or a block, and the order in which local arrays go.
import { wholeEntityOf } from "../../../semantics/designators.js";
import type { Deallocate, Scope, Variable } from "../../../semantics/model/index.js";
import { capture } from "../domain/memory.js";
import { type Place, unitOf } from "../domain/places.js";
import type { Allocated, Associated, Value } from "../domain/values.js";
import type { Run } from "../run.js";
import { checkLeaks, hasFinalisedParent, isReachable, referencesOf, release } from "./lifetimes.js";
import { handOverStats } from "./stat.js";

const isInside = (scope: Scope | undefined, outer: Scope): boolean =>
  scope === outer || (scope?.kind === "block" && isInside(scope.parent, outer));

function checkLostObjects(run: Run, dies: (variable: Place) => boolean): void {
  const { state } = run;
  for (const object of run.objects) {
    const pointers = object.owned ? [...(object.referrers ?? [])].filter(({ home }) => dies(home)) : [];
    const references = pointers
      .flatMap((pointer) => referencesOf(state, pointer))
      .filter((found) => found.object === object);
    if (references.some(({ pointer }) => hasFinalisedParent(pointer))) capture(state, object);
    else checkLeaks(run, references.slice(0, 1), "exit", undefined, dies);
  }
}

function checkEscapes(run: Run, local: Place, dies: (variable: Place) => boolean): void {
  const { state } = run;
  for (const pointer of local.referrers ?? []) {
    const { home } = pointer;
    const isOwnSaved = home.entity?.saved && unitOf(home.entity.scope) === run.scope;
    if (dies(home) || isOwnSaved || (home.kind === "object" && !isReachable(state, home, dies))) continue;
    const found = state.witness(
      state.casesOf(pointer),
      (value) => value.kind === "associated" && value.target.home === local,
    );
    const { site, call } = (found?.value ?? {}) as Partial<Associated>;
    if (site)
      run.report({ kind: "escaping-pointer", site: call ?? site, pointer, local: local.entity!, exit: run.site });
  }
}

const isExplicit = (value: Value): value is Allocated => value.kind === "allocated" && value.explicit !== undefined;

function checkLeftAllocated(run: Run, place: Place): void {
  const { state } = run;
  const cases = state.casesOf(place);
  const certain = cases.every(({ value }) => value.kind === "allocated");
  const name = place.spelled();
  for (const own of cases) {
    if (!name || !isExplicit(own.value) || !(certain || state.isPlain(own))) continue;
    run.report({
      kind: "missing-deallocate",
      site: own.value.explicit!.site,
      name,
      entity: place.entity!,
      exit: run.site,
      certain,
    });
  }
}

/** Control leaves a procedure or a block at the current site. */
export function leaveScope(run: Run, scope: Scope): void {
  const dies = (place: Place): boolean => place.local && isInside(place.entity!.scope, scope);
  checkLostObjects(run, dies);
  for (const place of run.localAllocations) if (dies(place.home)) checkLeftAllocated(run, place);
  for (const local of run.localTargets) {
    if (!dies(local)) continue;
    if (scope.kind === "block") release(run, local, true, "out-of-scope");
    else checkEscapes(run, local, dies);
  }
  if (scope.kind === "procedure") handOverStats(run, (holder) => !holder.local);
}

export function checkOrder(run: Run, { objects }: Deallocate): void {
  const arrays = [...run.localAllocations].filter(({ kind, entity }) => kind === "variable" && entity!.rank > 0);
  const named = objects.map(wholeEntityOf);
  if (!arrays.some(({ entity }) => named.includes(entity))) return;
  const live = new Map<Variable, NonNullable<Allocated["explicit"]>>();
  for (const array of arrays) {
    const cases = run.state.casesOf(array).filter(({ value }) => value.kind !== "failed");
    const found = run.state.witness(cases, isExplicit);
    if (found) live.set(array.entity!, (found.value as Allocated).explicit!);
  }
  const [newest] = [...live].filter(([array]) => !named.includes(array)).sort(([, a], [, b]) => b.time - a.time);
  const index = named.findIndex(
    (array) => newest && array && live.has(array) && live.get(array)!.time < newest[1].time,
  );
  if (index < 0) return;
  run.report({
    kind: "deallocate-order",
    site: run.site,
    object: objects[index],
    allocated: live.get(named[index]!)!.site,
    newer: { name: newest[0].name, site: newest[1].site },
    times: new Map([...live].map(([array, { time }]) => [array, time])),
  });
}
