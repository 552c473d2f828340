// Intrinsic procedures, and those of FARLib.
import { writesArgument } from "../../../semantics/intrinsics/table.js";
import type { Expr, IntrinsicCall, IntrinsicInvocation } from "../../../semantics/model/index.js";
import { checkConformance } from "../checks/bounds.js";
import { setUnset } from "../checks/growth.js";
import { release } from "../checks/lifetimes.js";
import { checkStatus } from "../checks/status.js";
import { anyNumber, ONE, unknownNumber } from "../domain/quantities.js";
import { forget, forgetParts, write } from "../domain/memory.js";
import { Cell, isLive } from "../domain/values.js";
import type { Run } from "../run.js";
import { changedPlace, discard, moveAllocation, setStat } from "./allocation.js";
import { boundsFrom, currentBounds, hasStatus, isPointer } from "../queries/designators.js";
import { define, evaluate, evaluateCopied, isDesignator, keepPointerTo, locate, markRead, reach } from "./evaluate.js";
import { numberOf } from "../queries/numbers.js";
import { extentsIn } from "../queries/shapes.js";

/** They ask about the type of their argument, which need not exist. */
const TYPE_INQUIRIES = new Set(
  (
    "allocated bit_size digits epsilon extends_type_of huge kind maxexponent minexponent new_line null precision " +
    "present radix range rank same_type_as storage_size tiny"
  ).split(" "),
);
/** They need their first argument to exist, but not its value. */
const SHAPE_INQUIRIES = new Set(["size", "shape", "lbound", "ubound", "len", "is_contiguous", "sizeof", "c_sizeof"]);
const ADDRESS_TAKERS = new Set(["c_loc", "loc", "c_funloc"]);
/** An unallocated actual argument counts as absent. */
const OPTIONAL = new Set(["mask", "boundary", "vector", "pad", "order", "back", "size", "fill", "log_file"]);

function reallocate(run: Run, { args }: IntrinsicInvocation): void {
  const { state, site } = run;
  const object = args.get("a")!;
  for (const [keyword, value] of args) if (keyword !== "a") evaluate(run, value);
  locate(run, object);
  const place = changedPlace(run, object);
  if (!place) return;
  const cases = state.casesOf(place);
  const old = currentBounds(run, place).bounds;
  const isNew = cases.every(({ value }) => isLive(value) === false);
  const isOld = cases.every(({ value }) => isLive(value));
  const bounds = old.map(({ lower }, i) => {
    const extent = args.get(`n${i + 1}`);
    const isOne = lower.terms.length === 0 && lower.constant === 1;
    return boundsFrom(
      isNew ? ONE : isOld || isOne ? lower : unknownNumber(),
      extent ? numberOf(run, extent) : anyNumber(),
    );
  });
  const [{ value } = { value: undefined }] = cases;
  release(run, place);
  forgetParts(state, place);
  write(
    state,
    place,
    Cell.of({
      kind: "allocated",
      bounds,
      site,
      explicit: isOld && value?.kind === "allocated" ? value.explicit : undefined,
    }),
  );
}

/** FARLib's `add_array` and `del_array` leave an array that is already as they would make it, and return an error. */
function profiledAllocation(run: Run, { args }: IntrinsicInvocation): void {
  const object = args.get("var")!;
  const extents = args.get("d");
  for (const [keyword, value] of args) if (keyword !== "var") evaluate(run, value);
  locate(run, object);
  const place = changedPlace(run, object);
  if (!place) return;
  if (!extents) return void discard(run, place, "released");
  const cases = run.state.casesOf(place);
  if (cases.every(({ value }) => isLive(value))) return;
  const shape = cases.every(({ value }) => isLive(value) === false) ? extentsIn(run, extents) : undefined;
  const bounds =
    shape?.length === object.rank ? shape.map((extent) => boundsFrom(ONE, extent ?? anyNumber())) : undefined;
  setUnset(run, place, undefined);
  write(run.state, place, Cell.of({ kind: "allocated", bounds, site: run.site }));
}

const SPECIAL: Record<string, (run: Run, call: IntrinsicInvocation) => void> = {
  reallocate,
  allocate_array: profiledAllocation,
  deallocate_array: profiledAllocation,
  "mem_profiler_t%add_array": profiledAllocation,
  "mem_profiler_t%del_array": profiledAllocation,
  move_alloc(run, { args }) {
    if (args.has("from") && args.has("to")) moveAllocation(run, args.get("from")!, args.get("to")!);
    setStat(run, args.get("stat"));
  },
  associated(run, { args }) {
    for (const value of args.values()) {
      locate(run, value);
      checkStatus(run, value, "inquire");
    }
  },
};

export const changesAllocation = (name: string): boolean => name !== "associated" && Object.hasOwn(SPECIAL, name);

function passArgument(
  run: Run,
  { name, args }: IntrinsicInvocation,
  keyword: string,
  value: Expr,
  index: number,
): void {
  if (TYPE_INQUIRIES.has(name) || keyword === "mold")
    return name === "allocated" || !isDesignator(value) ? locate(run, value) : undefined;
  if (ADDRESS_TAKERS.has(name)) return keepPointerTo(run, value);
  if (SHAPE_INQUIRIES.has(name) && index === 0) {
    const isFixedLength = value.type.category !== "character" || value.type.length !== "deferred";
    const isDeclared = isFixedLength && (name === "len" || (name.endsWith("sizeof") && value.rank === 0));
    return isDeclared ? locate(run, value) : reach(run, value);
  }
  if (writesArgument(name, keyword)) {
    const place = name === "c_f_pointer" && isPointer(value) ? changedPlace(run, value) : undefined;
    if (place) return forget(run.state, place);
    reach(run, value);
    markRead(run, value);
    return define(run, value);
  }
  if (OPTIONAL.has(keyword) && index > 0 && hasStatus(value)) return locate(run, value);
  // A mask may leave out the elements that have no value.
  const { masked } = run;
  run.masked ||= keyword !== "mask" && args.has("mask");
  evaluateCopied(run, value);
  run.masked = masked;
}

export function callIntrinsic(run: Run, call: IntrinsicInvocation | IntrinsicCall): void {
  const { name, args } = call;
  if (Object.hasOwn(SPECIAL, name)) return SPECIAL[name](run, call);
  let index = 0;
  for (const [keyword, value] of args) passArgument(run, call, keyword, value, index++);
  if (name === "exit" || name === "abort") run.stop();
  if (args.size < 2) return;
  if (("elemental" in call && call.elemental && call.rank > 0) || name === "dot_product")
    checkConformance(run, [...args.values()]);
  else if (args.has("array") && args.has("mask")) checkConformance(run, [args.get("array")!, args.get("mask")!]);
}
