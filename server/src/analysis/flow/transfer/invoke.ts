// Calls: what they need of their arguments, and what they do.
import type { Dummy, Expr, Invocation, Variable } from "../../../semantics/model/index.js";
import { checkConformance } from "../checks/bounds.js";
import { checkRead, forgetUnset, setUnset } from "../checks/growth.js";
import { release } from "../checks/lifetimes.js";
import { handOverStats, noteStatOverwritten } from "../checks/stat.js";
import { checkNeed, checkStatus } from "../checks/status.js";
import { capture, captureTargets, forget, forgetParts, resetParts, share, write } from "../domain/memory.js";
import { hasStorageParts, holdsStorage, type Place } from "../domain/places.js";
import { Cell, NEW, UNKNOWN } from "../domain/values.js";
import { watch } from "../limits.js";
import type { Run } from "../run.js";
import { changedPlace, discard } from "./allocation.js";
import { containerOf, isPointer, placeOf, storageOf } from "../queries/designators.js";
import {
  evaluate,
  evaluateAll,
  evaluateCopied,
  forgetValue,
  isDesignator,
  keepPointerTo,
  locate,
  markAllRead,
  markRead,
  mayChange,
} from "./evaluate.js";
import { calleeOf } from "../queries/callee.js";
import type { Summary } from "../summary.js";
import { Translation } from "../queries/translation.js";

/** The dummies that a call is known to have. */
export function dummiesOf({ procedure }: Invocation, summary: Summary | undefined): (Variable | undefined)[] {
  const dummies: Dummy[] = summary?.procedure.dummies ?? (procedure.explicit ? procedure.dummies : []);
  return dummies.map((dummy) => (dummy.kind === "variable" ? dummy : undefined));
}

export const isReadOnly = (dummy: Variable | undefined): boolean => dummy?.intent === "in" || dummy?.value === true;

export const isStatementFunction = ({ procedure }: Invocation): boolean => procedure.origin === "statement-function";

function pass(run: Run, actual: Expr, dummy: Variable | undefined, elemental: boolean): void {
  if (!isDesignator(actual)) return evaluateCopied(run, actual);
  if (dummy?.intent === "out") noteStatOverwritten(run, actual);
  else markRead(run, actual);
  if (elemental && isReadOnly(dummy) && !dummy!.optional) return evaluate(run, actual);
  locate(run, actual);
  if (holdsStorage(dummy) && (dummy!.allocatable || isPointer(actual))) return;
  // Old code hands on arrays that only some settings allocate, and only those settings use.
  const isAddressOnly = !dummy || (dummy.array !== undefined && dummy.array.form !== "assumed-shape");
  checkStatus(run, actual, dummy?.optional ? "inquire" : "use", isAddressOnly);
}

/** An `intent(out)` argument loses its storage, or that of its components, before the procedure starts. */
function clearOutArgument(run: Run, actual: Expr, dummy: Variable): void {
  const { state } = run;
  const place = holdsStorage(dummy) ? changedPlace(run, actual) : undefined;
  if (place?.entity!.allocatable) {
    for (const { object } of discard(run, place, "intent-out")) capture(state, object);
  } else if (place) {
    share(state, place);
    write(state, place, Cell.of({ kind: "undefined", site: run.site }));
  } else if (
    dummy.type.category === "derived" &&
    !dummy.type.polymorphic &&
    dummy.rank === actual.rank &&
    storageOf(run, actual)
  ) {
    captureTargets(state, resetParts(state, storageOf(run, actual)!, Cell.of(NEW)));
  } else forgetValue(run, actual);
}

/** The worst that a procedure may do with an argument, going by its interface. */
function assumeChanged(run: Run, actual: Expr, dummy: Variable | undefined): void {
  if (!isDesignator(actual)) return;
  if (!isReadOnly(dummy) && holdsStorage(dummy)) return mayChange(run, actual);
  if (dummy?.pointer || dummy?.target) return keepPointerTo(run, actual);
  if (!isReadOnly(dummy)) return forgetValue(run, actual);
  const container = hasStorageParts(actual.type) ? containerOf(run, actual) : undefined;
  if (container) share(run.state, container);
}

export function runUnseen(run: Run, { procedure }: Invocation): void {
  if (procedure.pure || (procedure.elemental && procedure.form === "function") || procedure.origin === "intrinsic")
    return;
  run.places.exposed ||= procedure.origin === "internal";
  run.clobber();
}

function checkNeeds(run: Run, summary: Summary, translation: Translation): void {
  for (const [place, need] of summary.needs) {
    const own = translation.place(place);
    if (!own) continue;
    const conditions = need.conditions
      .map(({ fact, isLoop }) => ({ fact: translation.fact(fact), isLoop }))
      .filter(({ fact }) => !run.state.decide(fact));
    const isOpen = ({ fact, isLoop }: (typeof conditions)[number]): boolean =>
      isLoop && run.state.decide(fact) === undefined;
    if (conditions.every(isOpen)) checkNeed(run, own, { ...need, conditions, onlyIfCertain: true });
  }
}

/** Works out an effect in the state before the call, and returns what carries it out. */
function plan(run: Run, translation: Translation, place: Place, cell: Cell): () => void {
  const own = translation.place(place.kind === "contents" || place.kind === "unset" ? place.parent! : place);
  if (!own) {
    const actual = translation.actualOf(place.root);
    const changesStatus = place.kind === "variable" && holdsStorage(place.entity);
    return () => actual && isDesignator(actual) && (changesStatus ? mayChange : forgetValue)(run, actual);
  }
  if (place.kind === "original") {
    const released = translation
      .possible(cell)
      .map(({ value }) => value.kind === "unallocated" || (value === UNKNOWN && undefined));
    if (released.every((answer) => answer === false)) return () => undefined;
    return () => {
      release(run, own, released.every(Boolean));
      if (!own.entity?.allocatable) forgetParts(run.state, own);
    };
  }
  if (place.kind === "contents")
    return () => captureTargets(run.state, resetParts(run.state, own, new Cell(cell.cases)));
  const after = translation.cell(cell, place.kind === "unset" ? undefined : own);
  if (place.kind === "unset")
    return () => setUnset(run, own, after?.only?.kind === "unset" && after.only.gap ? after.only : undefined);
  if (!after || (own.inElement && !holdsStorage(own.entity))) return () => undefined;
  return () => {
    if (own.entity?.pointer)
      captureTargets(run.state, [
        [
          own,
          new Cell(run.state.casesOf(own).filter(({ value }) => !after.cases.some((kept) => kept.value === value))),
        ],
      ]);
    if (after.only === UNKNOWN) forget(run.state, own);
    else write(run.state, own, after);
    for (const { value } of after.cases) {
      if (value.kind === "associated" && value.target.home.local) watch(run.localTargets, value.target.home);
    }
  };
}

function apply(run: Run, call: Invocation, summary: Summary): Cell | undefined {
  const translation = new Translation(run, call, summary);
  checkNeeds(run, summary, translation);
  const { result } = summary.procedure;
  const dummies = dummiesOf(call, summary);
  const returned = summary.effects.find(([{ entity }]) => entity === result && result?.pointer);
  const value = returned && translation.cell(returned[1], undefined);
  const effects = summary.effects.filter(([{ root }]) => root.entity !== result);
  const plans = effects.map(([place, cell]) => plan(run, translation, place, cell));
  for (const root of summary.captured) {
    const actual = translation.actualOf(root);
    const own = actual ? (placeOf(run, actual) ?? containerOf(run, actual)) : translation.place(root);
    if (own) share(run.state, own);
    if (actual && isDesignator(actual) && (root.entity!.pointer || root.entity!.target)) keepPointerTo(run, actual);
  }
  call.args.forEach((argument, index) => {
    const dummy = dummies[index];
    if (!argument || !isDesignator(argument.value) || isReadOnly(dummy)) return;
    const container = run.unsetArrays.size > 0 ? containerOf(run, argument.value) : undefined;
    if (container) forgetUnset(run, (array) => array.isWithin(container));
    if (dummy?.intent === "out") clearOutArgument(run, argument.value, dummy);
    else if (!dummy || (dummy.rank !== 0 && argument.value.rank === 0) || dummy.target || dummy.volatile)
      forgetValue(run, argument.value);
  });
  run.places.exposed ||= summary.exposes && summary.procedure.origin === "internal";
  if (summary.clobbers) run.clobber();
  for (const carryOut of plans) carryOut();
  return value;
}

/** Returns what a function with a pointer result points at. */
export function invoke(run: Run, call: Invocation): Cell | undefined {
  const { procedure, args, binding, pointer } = call;
  const actuals = args.map((argument) => argument?.value);
  if (isStatementFunction(call)) {
    evaluateAll(run, actuals);
    if (procedure.expression) markAllRead(run, procedure.expression);
    return undefined;
  }
  const summary = calleeOf(run, call);
  const dummies = dummiesOf(call, summary);
  if (pointer) locate(run, pointer);
  if (binding && binding.binding.passIndex === undefined) locate(run, binding.object);
  actuals.forEach((actual, index) => actual && pass(run, actual, dummies[index], procedure.elemental === true));
  if (procedure.elemental)
    checkConformance(
      run,
      actuals.filter((actual) => actual !== undefined),
    );
  actuals.forEach((actual, index) => actual && summary?.readInFull.has(dummies[index]!) && checkRead(run, actual));
  const seesLocals = procedure.origin === "internal" || run.places.exposed;
  handOverStats(run, ({ global }) => global || seesLocals);
  if (!procedure.pure) forgetUnset(run, ({ home }) => home.global || home.aliased || seesLocals);
  let result: Cell | undefined;
  if (summary) result = apply(run, call, summary);
  else {
    actuals.forEach((actual, index) => actual && assumeChanged(run, actual, dummies[index]));
    runUnseen(run, call);
  }
  if (procedure.form === "function") return result;
  if (summary?.returns === "never") run.stop();
  else if (summary?.returns !== "always") {
    run.mayStop = true;
    run.state.doubt();
  }
  return undefined;
}
