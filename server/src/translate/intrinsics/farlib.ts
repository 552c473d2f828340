// FARLib's MemoryProfiler.
import { method } from "../../tree/build/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { CallSite, IntrinsicRule } from "./call-site.js";
import { invoke, optional, type Rules } from "./support.js";

/** `d` is one extent, or an array of them. */
function extents(call: CallSite): Expression {
  return call.expr("d").rank === 0 ? call.count("d") : call.value("d");
}

function profilerMethod(name: string, args: (call: CallSite) => Expression[] = () => []): IntrinsicRule {
  return (call) => method(call.value("this"), name, ...args(call));
}

export const FARLIB_RULES: Rules = {
  mem_profiler: (call) => invoke(call, "memProfiler", optional(call, "log_file")),
  "mem_profiler_t%add_module": profilerMethod("addModule", (call) => [call.value("name")]),
  "mem_profiler_t%add_routine": profilerMethod("addRoutine", (call) => [call.value("name")]),
  "mem_profiler_t%add_array": profilerMethod("addArray", (call) => [
    call.target("var"),
    extents(call),
    call.value("name"),
  ]),
  "mem_profiler_t%del_array": profilerMethod("delArray", (call) => [call.target("var"), call.value("name")]),
  "mem_profiler_t%get_n_alloc": profilerMethod("getNAlloc"),
  "mem_profiler_t%get_n_dealloc": profilerMethod("getNDealloc"),
  "mem_profiler_t%reset": profilerMethod("reset"),
  allocate_array: (call) => invoke(call, "allocateArray", call.target("var"), extents(call)),
  deallocate_array: (call) => invoke(call, "deallocateArray", call.target("var")),
};
