// FARLib's MemoryProfiler.
import type { CallSite, IntrinsicRule } from "./call-site.js";
import { invoke, optional, type Rules } from "./support.js";

/** `d` is one extent, or an array of them. */
function extents(call: CallSite): string {
  return call.expr("d").rank === 0 ? call.count("d") : call.value("d");
}

function method(name: string, args: (call: CallSite) => string[] = () => []): IntrinsicRule {
  return (call) => `${call.operand("this")}.${name}(${args(call).join(", ")})`;
}

export const FARLIB_RULES: Rules = {
  mem_profiler: (call) => invoke(call, "memProfiler", optional(call, "log_file")),
  "mem_profiler_t%add_module": method("addModule", (call) => [call.value("name")]),
  "mem_profiler_t%add_routine": method("addRoutine", (call) => [call.value("name")]),
  "mem_profiler_t%add_array": method("addArray", (call) => [call.target("var"), extents(call), call.value("name")]),
  "mem_profiler_t%del_array": method("delArray", (call) => [call.target("var"), call.value("name")]),
  "mem_profiler_t%get_n_alloc": method("getNAlloc"),
  "mem_profiler_t%get_n_dealloc": method("getNDealloc"),
  "mem_profiler_t%reset": method("reset"),
  allocate_array: (call) => invoke(call, "allocateArray", call.target("var"), extents(call)),
  deallocate_array: (call) => invoke(call, "deallocateArray", call.target("var")),
};
