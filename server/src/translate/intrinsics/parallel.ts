// What coarrays mean with one image, and OpenMP with one thread.
import { assignTo, binary, conditional, construct, list, literal, member } from "../../tree/build/expressions.js";
import { type Action, guarded } from "../../tree/build/statements.js";
import type { BitOperator } from "../../tree/nodes.js";
import type { CallSite, IntrinsicRule } from "./call-site.js";
import { alike, invoke, isBig, resultFrom, type Rules, sole, store, valueAs } from "./support.js";

const integer =
  (value: number): IntrinsicRule =>
  (call) =>
    resultFrom(call, literal(value));
const succeeded = (call: CallSite): Action[] => store(call, "stat", literal(0));

/** Copies one argument to another, which may be of another kind. */
function copied(call: CallSite, to: string, from: string): Action[] {
  return store(call, to, call.value(from), call.expr(from).type);
}

function atomicUpdate(operator: "+" | BitOperator): IntrinsicRule {
  return (call) => {
    const { type } = call.expr("atom");
    const updated = binary(call.value("atom"), operator, valueAs(call, "value", type));
    const wrapped = operator !== "+" ? updated : isBig(type) ? invoke(call, "i64", updated) : binary(updated, "|", 0);
    return [...copied(call, "old", "atom"), call.assign("atom", wrapped), ...succeeded(call)];
  };
}

function compareAndSwap(call: CallSite): Action[] {
  const { type } = call.expr("atom");
  const swap = guarded(
    binary(call.value("atom"), "===", valueAs(call, "compare", type)),
    call.assign("atom", valueAs(call, "new", type)),
  );
  return [...copied(call, "old", "atom"), swap, ...succeeded(call)];
}

const COARRAY_RULES: Rules = {
  this_image: (call) => (call.has("coarray") ? call.refuse("this_image of a coarray") : integer(1)(call)),
  num_images: (call) => (call.has("failed") ? conditional(call.value("failed"), 0, 1) : literal(1)),
  image_status: integer(0),
  team_number: integer(-1),
  ...alike("failed_images stopped_images", (call) => construct(call.arrayClass(call.type), list([0]))),
  ...alike("co_sum co_min co_max co_reduce co_broadcast", succeeded),
  atomic_define: (call) => [...copied(call, "atom", "value"), ...succeeded(call)],
  atomic_ref: (call) => [...copied(call, "value", "atom"), ...succeeded(call)],
  ...alike("atomic_add atomic_fetch_add", atomicUpdate("+")),
  ...alike("atomic_and atomic_fetch_and", atomicUpdate("&")),
  ...alike("atomic_or atomic_fetch_or", atomicUpdate("|")),
  ...alike("atomic_xor atomic_fetch_xor", atomicUpdate("^")),
  atomic_cas: compareAndSwap,
  event_query: (call) => [...store(call, "count", member(call.value("event"), "count")), ...succeeded(call)],
};

/** `omp_get_NAME` and `omp_set_NAME` for a setting that the runtime remembers. */
function setting(get: string, set: string, field: string): Rules {
  return {
    [`omp_get_${get}`]: (call) => member(call.runtime("openMp"), field),
    [`omp_set_${set}`]: (call) => {
      const keyword = sole(call);
      const logical = call.expr(keyword).type.category === "logical";
      return assignTo(member(call.runtime("openMp"), field), logical ? call.value(keyword) : call.count(keyword));
    },
  };
}

const omp = (names: string, rule: IntrinsicRule): Rules => alike(names.replace(/\w+/g, "omp_$&"), rule);
const lockOf = (call: CallSite): string => call.keywords.find((keyword) => keyword !== "hint") ?? sole(call);
const changeLock =
  (change: number): IntrinsicRule =>
  (call) =>
    invoke(call, "changeLock", call.target(lockOf(call)), change);

const OPENMP_RULES: Rules = {
  ...omp("get_num_threads get_num_procs get_num_teams get_thread_limit", integer(1)),
  ...omp(
    "get_thread_num get_team_num get_level get_active_level get_num_devices get_device_num get_initial_device",
    integer(0),
  ),
  ...omp("get_proc_bind get_num_places get_partition_num_places get_max_task_priority get_max_teams", integer(0)),
  omp_get_place_num: integer(-1),
  omp_get_supported_active_levels: integer(255),
  omp_get_team_size: (call) => conditional(binary(call.count(sole(call)), "===", 0), 1, -1),
  omp_get_ancestor_thread_num: (call) => conditional(binary(call.count(sole(call)), "===", 0), 0, -1),
  ...omp("in_parallel in_final get_cancellation", () => literal(false)),
  omp_is_initial_device: () => literal(true),
  omp_get_wtime: (call) => invoke(call, "wallTime"),
  omp_get_wtick: () => literal(1e-6),
  ...setting("max_threads", "num_threads", "maxThreads"),
  ...setting("dynamic", "dynamic", "dynamic"),
  ...setting("nested", "nested", "nested"),
  ...setting("max_active_levels", "max_active_levels", "maxActiveLevels"),
  ...setting("default_device", "default_device", "defaultDevice"),
  omp_set_schedule: (call) => [
    assignTo(member(call.runtime("openMp"), "scheduleKind"), call.count("kind")),
    assignTo(member(call.runtime("openMp"), "chunkSize"), call.count("chunk_size")),
  ],
  omp_get_schedule: (call) => [
    ...store(call, "kind", member(call.runtime("openMp"), "scheduleKind")),
    ...store(call, "chunk_size", member(call.runtime("openMp"), "chunkSize")),
  ],
  ...omp(
    "init_lock init_nest_lock init_lock_with_hint init_nest_lock_with_hint destroy_lock destroy_nest_lock",
    (call) => store(call, lockOf(call), literal(0)),
  ),
  ...omp("set_lock set_nest_lock test_nest_lock", changeLock(1)),
  ...omp("unset_lock unset_nest_lock", changeLock(-1)),
  omp_test_lock: (call) => invoke(call, "testLock", call.target(lockOf(call))),
};

export const PARALLEL_RULES: Rules = { ...COARRAY_RULES, ...OPENMP_RULES };
