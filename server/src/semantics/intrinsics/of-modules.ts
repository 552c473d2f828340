// The procedures of the built-in modules, by module.
import { characterType, DOUBLE, INTEGER8, LOGICAL } from "../types.js";
import { builtIn, integer4, fixed, integer, kinded, same, widest } from "./results.js";
import type { Listing } from "./signature.js";

const E = "elemental";
const logical = fixed(LOGICAL);
const prefixed = (prefix: string, names: string): string => names.replace(/\w+/g, `${prefix}$&`);
const ieee = (names: string): string => prefixed("ieee_", names);
const omp = (names: string): string => prefixed("omp_", names);
const COMPARISONS = "eq ne lt le gt ge";

export const MODULE_PROCEDURES: Record<string, Listing[]> = {
  iso_fortran_env: [["compiler_version compiler_options", "", fixed(characterType("assumed"))]],
  iso_c_binding: [
    ["c_loc", "x", builtIn("c_ptr")],
    ["c_funloc", "x", builtIn("c_funptr")],
    ["c_associated", "c_ptr_1:d c_ptr_2:d?", logical],
    ["c_sizeof", "x", fixed(INTEGER8)],
    ["c_f_pointer", "cptr:d fptr! shape:i+?"],
    ["c_f_procpointer", "cptr:d fptr!"],
  ],
  ieee_exceptions: [
    [ieee("support_flag"), "flag:d x:r?", logical],
    [ieee("support_halting"), "flag:d", logical],
    [ieee("get_flag"), "flag:d flag_value:l!"],
    [ieee("set_flag"), "flag:d flag_value:l"],
    [ieee("get_halting_mode"), "flag:d halting:l!"],
    [ieee("set_halting_mode"), "flag:d halting:l"],
    [ieee("get_status"), "status_value:d!"],
    [ieee("set_status"), "status_value:d"],
    [ieee("get_modes"), "modes:d!"],
    [ieee("set_modes"), "modes:d"],
  ],
  ieee_arithmetic: [
    [
      prefixed("ieee_support_", "datatype denormal subnormal divide inf io nan sqrt standard underflow_control"),
      "x:r?",
      logical,
    ],
    [ieee("support_rounding"), "round_value:d x:r?", logical],
    [ieee("selected_real_kind"), "p:i? r:i? radix:i?", integer],
    [ieee("class"), "x:r", builtIn("ieee_class_type"), E],
    [ieee("value"), "x:r class:d", same, E],
    [ieee("is_nan is_finite is_negative is_normal signbit"), "x:r", logical, E],
    [ieee("unordered"), "x:r y:r", logical, E],
    [`${prefixed("ieee_quiet_", COMPARISONS)} ${prefixed("ieee_signaling_", COMPARISONS)}`, "a:r b:r", logical, E],
    [ieee("logb next_up next_down"), "x:r", same, E],
    [ieee("copy_sign next_after max_num min_num max_num_mag min_num_mag"), "x:r y:r", same, E],
    [ieee("rem"), "x:r y:r", widest, E],
    [ieee("rint"), "x:r round:d?", same, E],
    [ieee("scalb"), "x:r i:i", same, E],
    [ieee("fma"), "a:r b:r c:r", same, E],
    [ieee("int"), "a:r round:d kind:i?", integer, E],
    [ieee("real"), "a:ir kind:i?", kinded("real"), E],
    [ieee("get_rounding_mode"), "round_value:d! radix:i?"],
    [ieee("set_rounding_mode"), "round_value:d radix:i?"],
    [ieee("get_underflow_mode"), "gradual:l!"],
    [ieee("set_underflow_mode"), "gradual:l"],
  ],
  omp_lib: [
    [
      prefixed("omp_get_", "num_threads max_threads num_procs num_teams max_teams thread_limit thread_num team_num"),
      "",
      integer,
    ],
    [
      prefixed("omp_get_", "level active_level max_active_levels supported_active_levels max_task_priority"),
      "",
      integer,
    ],
    [prefixed("omp_get_", "num_devices device_num initial_device default_device"), "", integer],
    [prefixed("omp_get_", "proc_bind num_places place_num partition_num_places"), "", integer],
    [omp("get_team_size get_ancestor_thread_num"), "level:i", integer],
    [omp("in_parallel in_final get_cancellation is_initial_device get_dynamic get_nested"), "", logical],
    [omp("get_wtime get_wtick"), "", fixed(DOUBLE)],
    [omp("set_num_threads"), "num_threads:i"],
    [omp("set_dynamic"), "dynamic_threads:l"],
    [omp("set_nested"), "nested:l"],
    [omp("set_max_active_levels"), "max_levels:i"],
    [omp("set_default_device"), "device_num:i"],
    [omp("set_schedule"), "kind:i chunk_size:i"],
    [omp("get_schedule"), "kind:i! chunk_size:i!"],
    [omp("init_lock destroy_lock set_lock unset_lock"), "svar:i!"],
    [omp("init_nest_lock destroy_nest_lock set_nest_lock unset_nest_lock"), "nvar:i!"],
    [omp("init_lock_with_hint"), "svar:i! hint:i"],
    [omp("init_nest_lock_with_hint"), "nvar:i! hint:i"],
    [omp("test_lock"), "svar:i!", logical],
    [omp("test_nest_lock"), "nvar:i!", integer],
  ],
  resizablearray: [["reallocate", "a+! n1:i. n2:i.? n3:i.? n4:i.? n5:i.? n6:i.? n7:i.? fill.?"]],
  memoryprofiler: [
    ["mem_profiler", "log_file:c?", builtIn("mem_profiler_t")],
    ["allocate_array", "var+! d:i", integer],
    ["deallocate_array", "var+!", integer],
    ["mem_profiler_t%add_module mem_profiler_t%add_routine", "this:d! name:c", integer4],
    ["mem_profiler_t%add_array", "this:d! var+! d:i name:c", integer4],
    ["mem_profiler_t%del_array", "this:d! var+! name:c", integer4],
    ["mem_profiler_t%get_n_alloc mem_profiler_t%get_n_dealloc", "this:d", integer4],
    ["mem_profiler_t%reset", "this:d!"],
  ],
};
