// Copying what is known of the parts of one object to another.
import { captureTargets, forgetParts, type Holding, partsOf, resetParts, share, write } from "../domain/memory.js";
import type { Note, Place } from "../domain/places.js";
import type { State } from "../domain/state.js";
import { Cell, ENTRY, isStatus, NEW, UNKNOWN, type Value } from "../domain/values.js";
import type { Run } from "../run.js";

export interface Snapshot {
  source: Place;
  contents: Cell;
  parts: Holding[];
}

/** The part of `to` that answers to a part of `from`. It lies in no element below `from`. */
export function counterpart(part: Place, from: Place, to: Place): Place {
  if (part === from) return to;
  const parent = counterpart(part.parent!, from, to);
  return part.kind === "component" ? parent.component(part.entity!) : parent.note(part.kind as Note);
}

function copiedValue(value: Value): Value {
  if (value === ENTRY) return UNKNOWN;
  if (!isStatus(value)) return value;
  return { ...value, tested: value.tested && "unknown", ...(value.kind === "allocated" && { explicit: undefined }) };
}

/** What was the caller's in one place is just unknown in another. */
export function copiedCell(state: State, cell: Cell): Cell {
  const cases = state.possible(cell).map((own) => ({ ...own, value: copiedValue(own.value) }));
  return cases.length > 0 ? new Cell(cases) : Cell.of(UNKNOWN);
}

export function snapshotOf({ state }: Run, source: Place): Snapshot {
  const isNew = state.contentsOf(source).only === NEW;
  const all = partsOf(state, source);
  if (all.some(([part]) => part.kind === "elements")) {
    share(state, source);
    return { source, contents: Cell.of(UNKNOWN), parts: [] };
  }
  if (!isNew) state.places.captured.add(source.root);
  const parts = all.filter(([{ kind }]) => kind === "component" || kind === "contents");
  return {
    source,
    contents: Cell.of(isNew ? NEW : UNKNOWN),
    parts: parts.map(([part]) => [part, copiedCell(state, state.read(part))]),
  };
}

export function copyParts({ state }: Run, { source, contents, parts }: Snapshot, target: Place): void {
  if (parts.length === 0 && contents.only === UNKNOWN) return forgetParts(state, target);
  captureTargets(state, resetParts(state, target, contents));
  for (const [part, cell] of parts) write(state, counterpart(part, source, target), cell);
}
