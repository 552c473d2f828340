// The modules that need no source: the intrinsic ones, OpenMP's, and FARLib's interface.
import { PLAIN_DIALECT } from "../../source/dialect.js";
import { Memo } from "../../source/memo.js";
import type { Source } from "../../source/source.js";
import { textFile } from "../../source/index.js";
import { constantOf } from "../constants/evaluate.js";
import type { DerivedTypeSymbol, Expr, FortranSymbol, ProcedureSymbol, Scope, Variable } from "../model/index.js";
import { literal, NOWHERE } from "../nodes.js";
import { characterType, derivedType, INTEGER } from "../types.js";
import { MODULE_PROCEDURES } from "./of-modules.js";

interface Contents {
  name?: string;
  uses?: string;
  /** `name=value`, where commas make an array. */
  integers?: string;
  /** Each type with its named values. */
  types?: Record<string, string>;
  /** The component that the types have. */
  component?: string;
  /** `name=code`. */
  characters?: string;
}

const OPENMP_KINDS =
  "omp_lock_kind=4 omp_nest_lock_kind=8 omp_sched_kind=4 omp_proc_bind_kind=4 omp_sync_hint_kind=4 " +
  "omp_lock_hint_kind=4 omp_integer_kind=4 omp_logical_kind=4 omp_depend_kind=16 omp_event_handle_kind=8 " +
  "omp_allocator_handle_kind=8 omp_sched_static=1 omp_sched_dynamic=2 omp_sched_guided=3 omp_sched_auto=4 " +
  "omp_proc_bind_false=0 omp_proc_bind_true=1 omp_proc_bind_master=2 omp_proc_bind_primary=2 omp_proc_bind_close=3 " +
  "omp_proc_bind_spread=4 omp_sync_hint_none=0 omp_sync_hint_uncontended=1 omp_sync_hint_contended=2 " +
  "omp_sync_hint_nonspeculative=4 omp_sync_hint_speculative=8";

const MODULES: Record<string, Contents> = {
  iso_fortran_env: {
    integers:
      "input_unit=5 output_unit=6 error_unit=0 iostat_end=-1 iostat_eor=-2 iostat_inquire_internal_unit=5018 " +
      "int8=1 int16=2 int32=4 int64=8 real32=4 real64=8 real128=16 logical8=1 logical16=2 logical32=4 logical64=8 " +
      "character_storage_size=8 file_storage_size=8 numeric_storage_size=32 atomic_int_kind=4 atomic_logical_kind=4 " +
      "stat_locked=1 stat_locked_other_image=2 stat_unlocked=0 stat_stopped_image=6000 stat_failed_image=6001 " +
      "integer_kinds=1,2,4,8,16 logical_kinds=1,2,4,8,16 real_kinds=4,8,10,16 character_kinds=1,4",
    types: { lock_type: "", event_type: "", team_type: "" },
    component: "count",
  },
  iso_c_binding: {
    integers:
      "c_signed_char=1 c_short=2 c_int=4 c_long=8 c_long_long=8 c_size_t=8 c_intmax_t=8 c_intptr_t=8 c_ptrdiff_t=8 " +
      "c_int8_t=1 c_int16_t=2 c_int32_t=4 c_int64_t=8 c_int128_t=16 c_int_least8_t=1 c_int_least16_t=2 " +
      "c_int_least32_t=4 c_int_least64_t=8 c_int_least128_t=16 c_int_fast8_t=1 c_int_fast16_t=8 c_int_fast32_t=8 " +
      "c_int_fast64_t=8 c_int_fast128_t=16 c_float=4 c_double=8 c_long_double=10 c_float128=16 c_float_complex=4 " +
      "c_double_complex=8 c_long_double_complex=10 c_float128_complex=16 c_bool=1 c_char=1",
    characters:
      "c_null_char=0 c_alert=7 c_backspace=8 c_horizontal_tab=9 c_new_line=10 c_vertical_tab=11 c_form_feed=12 " +
      "c_carriage_return=13",
    types: { c_ptr: "c_null_ptr", c_funptr: "c_null_funptr" },
  },
  ieee_exceptions: {
    types: {
      ieee_flag_type:
        "ieee_invalid=1 ieee_divide_by_zero=4 ieee_overflow=8 ieee_underflow=16 ieee_inexact=32 ieee_usual=8,4,1 " +
        "ieee_all=8,4,1,16,32",
      ieee_status_type: "",
      ieee_modes_type: "",
    },
    component: "value",
  },
  ieee_arithmetic: {
    uses: "ieee_exceptions",
    types: {
      ieee_class_type:
        "ieee_other_value=0 ieee_signaling_nan=1 ieee_quiet_nan=2 ieee_negative_inf=3 ieee_negative_normal=4 " +
        "ieee_negative_denormal=5 ieee_negative_subnormal=5 ieee_negative_zero=6 ieee_positive_zero=7 " +
        "ieee_positive_denormal=8 ieee_positive_subnormal=8 ieee_positive_normal=9 ieee_positive_inf=10",
      ieee_round_type: "ieee_other=0 ieee_down=1 ieee_nearest=2 ieee_to_zero=3 ieee_up=4 ieee_away=5",
    },
    component: "value",
  },
  ieee_features: {
    types: {
      ieee_features_type:
        "ieee_datatype=0 ieee_denormal=1 ieee_subnormal=1 ieee_divide=2 ieee_halting=3 ieee_inexact_flag=4 " +
        "ieee_inf=5 ieee_invalid_flag=6 ieee_nan=7 ieee_rounding=8 ieee_sqrt=9 ieee_underflow_flag=10",
    },
    component: "value",
  },
  omp_lib_kinds: { integers: OPENMP_KINDS },
  omp_lib: { uses: "omp_lib_kinds", integers: "openmp_version=201511" },
  resizablearray: { name: "ResizableArray" },
  memoryprofiler: { name: "MemoryProfiler", types: { mem_profiler_t: "" } },
};

function emptyModule(name: string): Scope {
  const file = textFile(`${name} (built in)`, "");
  const locate: Source["locate"] = () => ({ file, ...NOWHERE, inMacro: false });
  const symbols = new Map<string, FortranSymbol>();
  const empty = { includes: [], statements: [], comments: [], problems: [] };
  const scope: Scope = {
    kind: "module",
    name,
    source: {
      file,
      form: "free",
      lineLength: 132,
      dialect: PLAIN_DIALECT,
      text: "",
      fragment: false,
      locate,
      ...empty,
    },
    builtIn: true,
    ...NOWHERE,
    footer: NOWHERE,
    entries: [],
    specification: [],
    uses: [],
    symbols,
    commons: [],
    equivalences: [],
    data: [],
    formats: new Map(),
    body: { statements: [] },
    procedures: [],
    incomplete: false,
    lookup: (key) => symbols.get(key),
    exports: () => symbols,
    memo: new Memo(() => scope),
  };
  return scope;
}

const named = (scope: Scope, key: string) => ({ name: key, key, scope, span: NOWHERE, access: "public" }) as const;

function addConstants(scope: Scope, list: string | undefined, make: (value: number) => Expr): void {
  for (const item of list?.match(/\S+/g) ?? []) {
    const [key, values = "0"] = item.split("=");
    const items = values.split(",").map(Number).map(make);
    const { type } = items[0];
    const variable: Variable = {
      kind: "variable",
      ...named(scope, key),
      type,
      rank: 0,
      role: "parameter",
      initializer: items[0],
    };
    if (items.length > 1) {
      variable.rank = 1;
      variable.array = { form: "explicit", dimensions: [{ upper: literal(BigInt(items.length), INTEGER, NOWHERE) }] };
      variable.initializer = { kind: "array", items, typed: false, type, rank: 1, ...NOWHERE };
    }
    variable.constant = variable.initializer && constantOf(variable.initializer);
    scope.symbols.set(key, variable);
  }
}

function addType(scope: Scope, key: string, constants: string, componentKey: string | undefined): void {
  const symbol: DerivedTypeSymbol = {
    kind: "type",
    ...named(scope, key),
    header: NOWHERE,
    footer: NOWHERE,
    abstract: false,
    sequence: false,
    components: [],
    bindings: [],
    generics: new Map(),
    finals: [],
  };
  const integer = (value: number): Expr => literal(BigInt(value), INTEGER, NOWHERE);
  if (componentKey && !/^ieee_(status|modes)/.test(key)) {
    const own = { type: INTEGER, rank: 0, role: "component", owner: symbol, initializer: integer(0) } as const;
    symbol.components.push({ kind: "variable", ...named(scope, componentKey), ...own, access: "private" });
  }
  scope.symbols.set(key, symbol);
  addConstants(scope, constants, (value) => {
    const values = symbol.components.map((component) => ({ component, value: integer(value) }));
    return { kind: "structure", symbol, values, type: derivedType(symbol), rank: 0, ...NOWHERE };
  });
}

function addProcedure(scope: Scope, key: string, form: ProcedureSymbol["form"]): void {
  const procedure: ProcedureSymbol = {
    kind: "procedure",
    ...named(scope, key),
    origin: "intrinsic",
    form,
    explicit: false,
    dummies: [],
    defined: false,
  };
  const [typeKey, binding] = key.split("%");
  const owner = scope.symbols.get(typeKey);
  if (binding && owner?.kind === "type") {
    owner.bindings.push({
      name: binding,
      key: binding,
      span: NOWHERE,
      owner,
      procedure,
      deferred: false,
      passIndex: 0,
    });
  } else {
    // As a generic, it adds up with the user's own of that name.
    scope.symbols.set(key, { kind: "generic", ...named(scope, key), specifics: [procedure] });
  }
}

const built = new Map<string, Scope>();

export function builtInModule(key: string): Scope | undefined {
  if (built.has(key) || !Object.hasOwn(MODULES, key)) return built.get(key);
  const { name = key, uses, integers, characters, types = {}, component } = MODULES[key];
  const scope = emptyModule(name);
  for (const [used, symbol] of (uses && builtInModule(uses)?.symbols) || []) scope.symbols.set(used, symbol);
  addConstants(scope, integers, (value) => literal(BigInt(value), INTEGER, NOWHERE));
  addConstants(scope, characters, (code) => literal(String.fromCharCode(code), characterType(1), NOWHERE));
  for (const [typeKey, constants] of Object.entries(types)) addType(scope, typeKey, constants, component);
  for (const [names, , type] of MODULE_PROCEDURES[key] ?? []) {
    for (const each of names.split(" ")) addProcedure(scope, each, type ? "function" : "subroutine");
  }
  built.set(key, scope);
  return scope;
}

export function builtInType(key: string): DerivedTypeSymbol {
  const [module = ""] = Object.entries(MODULES).find(([, { types }]) => types && key in types) ?? [];
  return builtInModule(module)?.symbols.get(key) as DerivedTypeSymbol;
}
