// What is known of the flags of gfortran, ifort, ifx and flang. docs/flags.md lists the same.

function anyOf(patterns: string): RegExp {
  return new RegExp(`^(?:${patterns.trim().split(/\s+/).join("|")})$`);
}

/** The flags of gfortran that change what a source means. `source/dialect.ts` gives them their effect. */
export const MEANINGFUL = anyOf(String.raw`
  -f(no-)?default-(real-8|double-8|integer-8) -freal-4-real-8 -freal-8-real-4 -finteger-4-integer-8
  -f(no-)?automatic -finit-local-zero -f(no-)?init-derived -finit-integer=-?\d+ -finit-character=\d+
  -finit-real=(zero|nan|snan|inf|-inf) -finit-logical=(true|false)
  -fconvert=(native|swap|big-endian|little-endian) -frecord-marker=[48] -std=legacy
  -f(no-)?backslash -fd-lines-as-(code|comments) -f(no-)?pad-source
  -f(no-)?dec(-(structure|static|math|intrinsic-ints|include|format-defaults|char-conversions|blank-format-item))?
  -f(no-)?cray-pointer -f(no-)?openmp -f(no-)?range-check -f(no-)?recursive -f(no-)?module-private
`);

/** Flags whose value is the next argument. */
export const TAKES_VALUE = anyOf(String.raw`
  -[IDUJLlxoBuz] -isystem -iquote -idirafter -isysroot -iprefix -imultilib -include -imacros -fintrinsic-modules-path
  -module -module-dir -module-suffix -M[FTQ] -X(linker|assembler|preprocessor|flang|clang) -mllvm --param -arch -target
  -framework -real-size -double-size -integer-size -convert -assume -init -fp-model -diag-disable -diag-enable -names
  -fpscomp -T[fp]
`);

/** Flags whose value is the next argument only if that matches. */
export const MAY_TAKE_VALUE: Readonly<Record<string, RegExp>> = {
  "-extend-source": /^(72|80|132)$/,
  "-extend_source": /^(72|80|132)$/,
  "-heap-arrays": /^\d+$/,
  ...Object.fromEntries(
    ["-check", "-warn", "-align", "-debug", "-stand", "-gen-interfaces"].map((flag) => [flag, /^[a-z][\w,]*$/]),
  ),
};

/** The flags of other compilers, each with those of gfortran that mean the same. `$1` is what the pattern caught. */
export const SPELLINGS: readonly (readonly [RegExp, string])[] = (
  [
    ["-r8 -real[-_]size=64 -autodouble -Mr8", "-fdefault-real-8 -fdefault-double-8"],
    ["-r4 -real[-_]size=32 -Mnor8", "-fno-default-real-8"],
    ["-i8 -integer[-_]size=64 -Mi8", "-fdefault-integer-8"],
    ["-i4 -integer[-_]size=32 -Mi4", "-fno-default-integer-8"],
    ["-save -noauto -noautomatic -Msave -fmax-stack-var-size=0", "-fno-automatic"],
    ["-auto -automatic -nosave -auto[-_]scalar -Mnosave", "-fautomatic"],
    ["-recursive -assume=recursion -Mrecursive", "-frecursive"],
    ["-zero -init=zero", "-finit-local-zero"],
    ["-init=snan", "-finit-real=snan"],
    ["-init=infinity", "-finit-real=inf"],
    ["-init=minus_infinity", "-finit-real=-inf"],
    ["-convert=(big|little)_endian", "-fconvert=$1-endian"],
    ["-convert=native", "-fconvert=native"],
    ["-M?byteswapio", "-fconvert=swap"],
    ["-assume=bscc -Mnobackslash", "-fbackslash"],
    ["-assume=nobscc -nbs -Mbackslash", "-fno-backslash"],
    ["-d[-_]lines -Mdlines", "-fd-lines-as-code"],
    ["-nod[-_]lines -Mnodlines", "-fd-lines-as-comments"],
    ["-extend[-_]source -Mextend", "-ffixed-line-length-132"],
    ["-noextend[-_]source", "-ffixed-line-length-72"],
    [String.raw`-extend[-_]source=(\d+)`, "-ffixed-line-length-$1"],
    ["-(72|80|132)", "-ffixed-line-length-$1"],
    [String.raw`-ffixed-line-length=(\d+|none)`, "-ffixed-line-length-$1"],
    ["-pad[-_]source", "-fpad-source"],
    ["-nopad[-_]source", "-fno-pad-source"],
    ["-free -FR -nofixed -Mfree -Mfreeform -fno-fixed-form", "-ffree-form"],
    ["-fixed -FI -nofree -Mfixed -Mnofree -Mnofreeform -fno-free-form", "-ffixed-form"],
    ["-fpp -Mpreprocess -x=(?:f77|f95)-cpp-input", "-cpp"],
    ["-nofpp -fpreprocessed", "-nocpp"],
    ["-qopenmp -fiopenmp -openmp -mp -fopenmp=lib(?:omp|gomp|iomp5)", "-fopenmp"],
    ["-qno-openmp -nomp", "-fno-openmp"],
    ["-Mcray=pointer", "-fcray-pointer"],
  ] as const
).map(([patterns, flags]) => [anyOf(patterns), flags]);

/**
 * Flags that cannot change what a correct program computes: they concern files, messages, debugging, linking, checks
 * and speed, or they allow what Farport allows anyway. A value that came as the next argument follows a `=`.
 */
export const HARMLESS = anyOf(String.raw`
  -[cSEPCHvws] -[JLlBuzx].* -o(?!netrip).* -O.* -g.* -W.* -m(?!32|fpmath=387).* -M(M?D?|[PG]|[FTQ].*) -X.* --?param.* -pipe -pthreads? -pg? -pedantic.*
  --?std.* -stand.* -nostand -e(90|95|03|08|18) --?(no-?)?(static|shared|pie|rdynamic|dynamic|coverage).* -nostd.*
  -save-temps.* -time --?verbose --?version -dump.* --?(i?sysroot|target|arch|framework|iprefix|imultilib).* -undef
  -traditional(-cpp)? -(no)?warn.* -(no)?check.* -C[ABUV] -(no)?traceback -(no)?debug.* -diag-.* -(no)?align.* -(no)?logo
  -(no-)?(ipo?|vec|simd|fma|prec-div|prec-sqrt|inline.*|heap-arrays.*|ansi-alias|parallel|multiple-processes.*) -ax.*
  -(no)?gen-interfaces.* -unroll.* -q(no-)?(opt|mkl|override-limits|openmp-(simd|link|stubs)).* -fp-(model|speculation|stack).*
  -fast -fpe-?(all=)?\d -fimf-.* -sox -(no)?implicitnone -reentrancy.* -threads -names=.* -nofor[-_]main -K(no)?ieee -tp.*
  -double[-_]size=64 -init=(no)?arrays -init=no.* -nozero -M(no)?(bounds|chk.*|inform=.*|vect.*|unroll.*|standard|dclchk|allocatable=03)
  -assume=((no)?(buffered_(io|stdout)|protect_parens|2?underscores?|source_include|contiguous.*|dummy_aliases|cc_omp)|byterecl|realloc_lhs|minus0)
  -f(no-)?(PI[CE]|pi[ce]|plt|lto.*|fat-lto-objects|use-.*|common|(function|data)-sections|visibility.*|semantic-interposition)
  -f(no-)?(diagnostics.*|color-diagnostics|message-length.*|max-errors.*|syntax-only|dump.*|debug.*|opt-info.*|verbose-asm|.*-prefix-map=.*)
  -f(no-)?(check.*|bounds-check|backtrace|sanitize.*|stack-.*|cf-protection.*|profile.*|test-coverage|instrument.*|trapv|wrapv)
  -f(no-)?(fpe-(trap|summary)=.*|(trapping|rounding)-math|signaling-nans|math-errno|fp-contract.*|excess-precision.*|float-store|protect-parens)
  -f(no-)?(fast-math|unsafe-math-optimizations|(finite-math-only)|(associative|reciprocal)-math|signed-zeros|cx-.*|ltconsistency)
  -f(no-)?(unroll.*|peel.*|inline.*|tree-.*|loop-.*|ipa-.*|graphite.*|align-.*|prefetch.*|sched.*|gcse.*|vect.*|split-.*|unswitch.*|frontend-.*)
  -f(no-)?(omit-frame-pointer|optimize-sibling-calls|strict-.*|aggressive-.*|expensive-optimizations|whole-(program|file)|builtin.*|alias|fnalias)
  -f(no-)?(exceptions|(asynchronous-)?unwind-tables|tail-call-workaround.*|external-blas|blas-matmul-limit=.*|repack-arrays|working-directory)
  -f(no-)?(underscoring|second-underscore|f2c|implicit-none.*|all-intrinsics|allow-.*|dollar-ok|openmp-simd|openacc.*|coarray=(single|none))
  -f(max-(array-constructor|identifier-length|stack-var-size)=.*|free-line-length[-=].*|realloc-lhs|sign-zero|pre-include=.*)
  -f(no-)?(init-global-zero|save-main-program|logical-abbreviations|xor-operator|reformat|version-loops-for-stride)
  -f(no-)?(web|rename-registers|merge-constants|ivopts|ident|force-addr|strength-reduce|caller-saves|peephole2?|var-tracking.*)
  -f(no-)?(delete-null-pointer-checks|zero-initialized-in-bss|save-optimization-record|c-prototypes.*|test-forall-temp)
  -no-ftz -w9[05] -cm -(no)?pad -i[-_](dynamic|static) -M(no)?(frame|dalign|info.*|large_arrays) -Ktrap=.* -acc(=.*)?
`);
