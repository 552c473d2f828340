import type { Dialect } from "../dialect.js";

export interface Macro {
  /** Absent for an object-like macro. */
  parameters?: string[];
  body: string;
}

export type Definition = [name: string, macro: Macro];

/** What gfortran 12 defines on a 64-bit, little-endian machine. It names no operating system. */
const PREDEFINED: Record<string, string> = {
  __GFORTRAN__: "1",
  _LANGUAGE_FORTRAN: "1",
  __GNUC__: "12",
  __GNUC_MINOR__: "2",
  __GNUC_PATCHLEVEL__: "0",
  __VERSION__: '"12.2.0"',
  __STDC_HOSTED__: "0",
  _LP64: "1",
  __LP64__: "1",
  __CHAR_BIT__: "8",
  __SIZEOF_SHORT__: "2",
  __SIZEOF_INT__: "4",
  __SIZEOF_LONG__: "8",
  __SIZEOF_LONG_LONG__: "8",
  __SIZEOF_FLOAT__: "4",
  __SIZEOF_DOUBLE__: "8",
  __SIZEOF_SIZE_T__: "8",
  __SIZEOF_POINTER__: "8",
  __ORDER_LITTLE_ENDIAN__: "1234",
  __ORDER_BIG_ENDIAN__: "4321",
  __ORDER_PDP_ENDIAN__: "3412",
  __BYTE_ORDER__: "1234",
  __FLOAT_WORD_ORDER__: "1234",
  __SIZEOF_LONG_DOUBLE__: "16",
  __BIGGEST_ALIGNMENT__: "16",
  __GFC_INT_1__: "1",
  __GFC_INT_2__: "1",
  __GFC_INT_8__: "1",
  __GFC_INT_16__: "1",
  __GFC_REAL_10__: "1",
  __GFC_REAL_16__: "1",
  __FINITE_MATH_ONLY__: "0",
  __NO_MATH_ERRNO__: "1",
  __ATOMIC_RELAXED: "0",
  __ATOMIC_CONSUME: "1",
  __ATOMIC_ACQUIRE: "2",
  __ATOMIC_RELEASE: "3",
  __ATOMIC_ACQ_REL: "4",
  __ATOMIC_SEQ_CST: "5",
  // These get their values where they are used.
  __FILE__: "",
  __LINE__: "",
  __DATE__: "",
  __TIME__: "",
};

const PREDEFINED_MACROS = Object.entries(PREDEFINED).map(([name, body]): Definition => [name, { body }]);

const OPENMP_MACROS: Definition[] = [
  ["_OPENMP", { body: "201511" }],
  ["_REENTRANT", { body: "1" }],
];

export function initialMacros(
  { openMp, undefinedMacros }: Dialect,
  given: Readonly<Record<string, string>> = {},
): Map<string, Macro> {
  const definitions = Object.entries(given).map(([head, body]) => parseDefinition(`${head} ${body}`));
  const predefined = [...PREDEFINED_MACROS, ...(openMp ? OPENMP_MACROS : [])];
  return new Map([
    ...predefined.filter(([name]) => !undefinedMacros.includes(name)),
    ...definitions.filter((definition) => definition !== undefined),
  ]);
}

/** `text` is what follows `#define`. Undefined where it is malformed. */
export function parseDefinition(text: string): Definition | undefined {
  const match = /^([A-Za-z_]\w*)(?:\(([^)]*)\))?/.exec(text);
  if (!match) return undefined;
  const parameters = match[2]?.split(",").map((parameter) => parameter.trim());
  return [match[1], { parameters, body: text.slice(match[0].length).trim() }];
}

/** The value of a macro that depends on where, or when, it is used. */
export function dynamicValue(name: string, path: () => string, line: () => number): string | undefined {
  switch (name) {
    case "__FILE__":
      return `"${path().replaceAll('"', '""')}"`;
    case "__LINE__":
      return String(line());
    case "__DATE__": {
      const [, month, day, year] = new Date().toDateString().split(" ");
      return `"${month} ${day.replace(/^0/, " ")} ${year}"`;
    }
    case "__TIME__":
      return `"${new Date().toTimeString().slice(0, 8)}"`;
    default:
      return undefined;
  }
}
