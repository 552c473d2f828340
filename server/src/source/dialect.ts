// What a compiler's flags make of a file's source.

/** The kinds of the types that are written with none. A logical has the kind of an integer. */
export interface DefaultKinds {
  integer: number;
  real: number;
  double: number;
}

/** What a local variable holds before it is assigned. What is absent is left as it is without flags. */
export interface InitialValues {
  integer?: bigint;
  real?: number;
  logical?: boolean;
  /** The code of each character. */
  character?: number;
  /** The components of derived types get these values too. */
  components: boolean;
}

export interface Dialect {
  /** The flags that it was made from, in gfortran's spelling. */
  flags: readonly string[];
  kinds: DefaultKinds;
  /** The kinds that are replaced wherever they are written, by category and kind, as in "real4". */
  replacedKinds: Readonly<Partial<Record<string, number>>>;
  /** The local variables of a procedure that is not recursive are saved. */
  savesLocals: boolean;
  /** Any procedure may be entered again while it runs. */
  reentrant: boolean;
  initialValues: InitialValues;
  /** A module's names are private unless it says otherwise. */
  modulesArePrivate: boolean;
  /** Unformatted files are big-endian. As in gfortran, only the main program's file decides. */
  bigEndian: boolean;
  /** The bytes of a record marker, which the main program's file decides too. */
  recordMarker: 4 | 8;
  /** A write may follow the end of a sequential file, and appends to it. The main program's file decides. */
  writesPastEnd: boolean;
  backslashEscapes: boolean;
  /** In fixed form, a `D` in column 1 counts as a blank. */
  debugLinesAreCode: boolean;
  /** In fixed form, a continued string is padded to the last column. */
  padsLines: boolean;
  /** Lines that start with `!$` are code. */
  openMp: boolean;
  /** The macros that the compiler would define but for a `-U`. */
  undefinedMacros: readonly string[];
  /** Those of DEC's extensions that would change the meaning of a valid program, or hide a mistake in it. */
  dec: {
    /** Logical operators work on the bits of integers, and an exponent may lack its digits. */
    operators: boolean;
    /** A dot selects a component. */
    structures: boolean;
    /** `iiand`, `jiand`, `kiand` and their like are intrinsic. */
    integerIntrinsics: boolean;
    /** An edit descriptor may lack its width. */
    defaultWidths: boolean;
    /** A string constant can be assigned to a number or a logical. */
    textConversions: boolean;
  };
}

const INITIAL_REALS: Partial<Record<string, number>> = {
  zero: 0,
  nan: NaN,
  snan: NaN,
  inf: Infinity,
  "-inf": -Infinity,
};

function readDialect(flags: readonly string[]): Dialect {
  /** Whether the last word on any of these switches turns it on. */
  const isOn = (...names: string[]): boolean | undefined => {
    const last = flags.findLast((flag) => names.includes(flag.replace(/^-f(no-)?/, "")));
    return last === undefined ? undefined : !last.startsWith("-fno-");
  };
  const valueOf = (prefix: string): string | undefined =>
    flags.findLast((flag) => flag.startsWith(prefix))?.slice(prefix.length);
  const dec = (...parts: string[]): boolean => isOn("dec", ...parts.map((part) => `dec-${part}`)) ?? false;

  const replacedKinds = {
    real4: isOn("real-4-real-8") ? 8 : undefined,
    real8: isOn("real-8-real-4") ? 4 : undefined,
    integer4: isOn("integer-4-integer-8") ? 8 : undefined,
  };
  const wideDouble = isOn("default-real-8") ? 16 : undefined;
  const zeroes = isOn("init-local-zero");
  const initial = (type: string, zero: string): string | undefined =>
    valueOf(`-finit-${type}=`) ?? (zeroes ? zero : undefined);
  const [integer, character] = [initial("integer", "0"), initial("character", "0")];
  const openMp = isOn("openmp") ?? false;
  return {
    flags,
    kinds: {
      integer: isOn("default-integer-8") ? 8 : (replacedKinds.integer4 ?? 4),
      real: isOn("default-real-8") ? 8 : (replacedKinds.real4 ?? 4),
      double: isOn("default-double-8") ? 8 : (wideDouble ?? replacedKinds.real8 ?? 8),
    },
    replacedKinds,
    savesLocals: isOn("automatic") === false,
    reentrant: isOn("recursive") ?? openMp,
    initialValues: {
      integer: integer === undefined ? undefined : BigInt(integer),
      real: INITIAL_REALS[initial("real", "zero") ?? ""],
      logical: valueOf("-finit-logical=") === "true" || undefined,
      character: character === undefined ? undefined : Number(character),
      components: isOn("init-derived") ?? false,
    },
    modulesArePrivate: isOn("module-private") ?? false,
    bigEndian: ["swap", "big-endian"].includes(valueOf("-fconvert=") ?? ""),
    recordMarker: valueOf("-frecord-marker=") === "8" ? 8 : 4,
    writesPastEnd: flags.includes("-std=legacy"),
    backslashEscapes: isOn("backslash") ?? false,
    debugLinesAreCode: valueOf("-fd-lines-as-") === "code",
    padsLines: isOn("pad-source") ?? true,
    openMp,
    undefinedMacros: flags.filter((flag) => flag.startsWith("-U")).map((flag) => flag.slice(2)),
    dec: {
      operators: dec(),
      structures: dec("structure"),
      integerIntrinsics: dec("intrinsic-ints"),
      defaultWidths: dec("format-defaults"),
      textConversions: dec("char-conversions"),
    },
  };
}

/** What gfortran does with no flags. */
export const PLAIN_DIALECT = readDialect([]);

/** `flags` are in gfortran's spelling. Where two disagree, the later one holds. */
export function dialectOf(flags: readonly string[] = []): Dialect {
  return flags.length === 0 ? PLAIN_DIALECT : readDialect(flags);
}
