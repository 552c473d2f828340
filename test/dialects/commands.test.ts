import { describe, expect, test } from "vitest";
import { start } from "../lsp/start.js";
import { check } from "../support/check.js";
import { Project } from "../support/project.js";
import { run, translated } from "../support/run.js";
import { dialectPrograms } from "../translate/programs.js";

const fixed = (...lines: string[]) => lines.map((line) => `      ${line}\n`).join("");
const problemsOf = (texts, flags?) => check(texts, { flags }).file.problems.map(({ message }) => message);
const KIND = "print '(i0)', kind(1.0)";

describe("flags", () => {
  test("hold for each file by itself, and the command line's are the strongest", () => {
    const project = new Project({
      "farport.json": JSON.stringify({
        flags: ["-i8"],
        overrides: [{ files: ["wide.f90"], flags: ["-real-size 64"] }],
      }),
      "main.f90": `${KIND}, kind(1)\ncall wide\nend`,
      "wide.f90": `subroutine wide\n${KIND}, kind(1)\nend`,
    });
    expect(project.farport("run", "main.f90", "wide.f90").stdout).toBe("4\n8\n8\n8\n");
    expect(project.farport("run", "main.f90", "wide.f90", "--flag=-i4").stdout).toBe("4\n4\n8\n4\n");
  });

  test.each(["run", "check"])("draw one warning from %s if they are unknown and might matter", (command) => {
    const project = new Project({ "main.f90": "call s\nend", "s.f90": "subroutine s\nend" });
    const { status, stderr } = project.farport(command, ".", "--flag=-O3", "--flag=-Wall", "--flag=-fpack-derived");
    expect(status).toBe(0);
    expect(stderr.match(/.*warning.*/g)).toEqual([expect.stringContaining("-fpack-derived")]);
  });

  test("are refused in farport.json unless they start with a hyphen", () => {
    const project = new Project({ "farport.json": '{"flags": ["r8"]}', "main.f90": "end" });
    expect(project.farport("check", ".")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("must be a flag"),
    });
  });

  test("hold in the editor, which warns of an unknown one", async () => {
    const { editor } = await start({ "farport.json": '{"flags": ["-fopenmp", "-fpack-derived"]}' });
    await editor.open("a.f90", "subroutine s\nreal, allocatable :: a(:)\nallocate(a(1))\n!$ allocate(a(2))\nend\n");
    await editor.shows("a.f90", ["4 double-allocate"]);
    const messages = editor.received.filter(({ method }) => method === "window/showMessage");
    expect(messages.map(({ params }) => params.message)).toEqual([expect.stringContaining("-fpack-derived")]);
  });

  test("go into a migration", () => {
    const project = new Project({ "main.f90": "program grid\nwrite(10) 1\nend" });
    expect(project.farport("migrate", "main.f90", "--out", "out", "--flag=-fconvert=swap").status).toBe(0);
    expect(project.text("out/src/grid.ts")).toContain("setFileDefaults({ bigEndian: true })");
  });

  test("let output_unit be passed as a default integer of 8 bytes", () => {
    const text = "use iso_fortran_env\ncall s(output_unit)\ncontains\nsubroutine s(n)\nwrite(n, '(i0)') n\nend\nend";
    expect(run(text, { flags: ["-fdefault-integer-8"] }).stdout).toBe("6\n");
  });

  test("make a module's names private", () => {
    const text = "module m\ninteger :: n\nend\nuse m\nimplicit none\nn = 1\nend";
    expect(problemsOf(text)).toEqual([]);
    expect(problemsOf(text, ["-fmodule-private"])).toEqual([expect.stringContaining("'n' is not declared")]);
  });
});

test("check finds no fault in the programs of any dialect", () => {
  const overrides = dialectPrograms.map(({ name, compilerFlags }) => ({ files: [name], flags: compilerFlags }));
  const project = new Project(Object.fromEntries(dialectPrograms.map(({ name, text }) => [name, text])));
  project.write({ "farport.json": JSON.stringify({ overrides }) });
  const { findings } = project.check(".");
  expect(findings.filter(({ level }) => level === "error")).toEqual([]);
  expect(findings.map(({ file }) => file)).not.toContain("cray-pointers.f");
});

test("GFORTRAN_CONVERT_UNIT decides before convert= and the flag", () => {
  const program = `character(13) :: order
do n = 10, 14
  if (n == 11) open(n, status='scratch', form='unformatted', convert='native')
  if (n /= 11) open(n, status='scratch', form='unformatted')
  inquire(n, convert=order)
  write(*, '(a)', advance='no') order(1:1)
end do
end`;
  const project = new Project({ "main.f90": program });
  const orders = (value: string, ...args: string[]) => {
    project.environment = { GFORTRAN_CONVERT_UNIT: value };
    return project.farport("run", "main.f90", ...args).stdout.trim();
  };
  expect(orders("", "--flag=-fconvert=big-endian")).toBe("BLBBB");
  expect(orders("big_endian;native:12-13")).toBe("BBLLB");
  expect(orders("11,14")).toBe("LBLLB");
  expect(orders("nonsense")).toBe("LLLLL");
});

test("__FILE__ is spelled as the file was named", () => {
  const project = new Project({
    "src/main.F90": '#include "a.h"\nprint *, __FILE__\nend',
    "src/a.h": "print *, __FILE__\n",
  });
  expect(project.farport("run", "src/main.F90").stdout).toBe(" src/a.h\n src/main.F90\n");
  expect(project.farport("run", "./src/main.F90").stdout).toBe(" ./src/a.h\n ./src/main.F90\n");
  expect(project.farport("run", ".").stdout).toBe(" src/a.h\n src/main.F90\n");
});

test("__FILE__ is spelled as a build's command gives it", () => {
  const project = new Project({ "src/main.F90": "print *, __FILE__\nend" });
  const command = "gfortran -c ../src/main.F90 -o main.o";
  project.write({
    "build/compile_commands.json": JSON.stringify([
      { directory: project.path("build"), command, file: "../src/main.F90" },
    ]),
  });
  expect(project.farport("run", ".").stdout).toBe(" ../src/main.F90\n");
});

test("a longer line is announced, and a flag makes that needless", () => {
  const project = new Project({ "main.f": fixed(`${"PRINT '(I0)', MAX(1,".padEnd(70)}2)`, "END") });
  expect(project.farport("run", "main.f")).toMatchObject({
    stdout: "2\n",
    stderr: expect.stringContaining("column 132"),
  });
  expect(project.farport("run", "main.f", "--flag=-132")).toMatchObject({ stdout: "2\n", stderr: "" });
});

// gfortran has none of these, so the values are those that the equivalent standard statements give.
describe("what only DEC's and Intel's compilers take", () => {
  test("encode and decode use a buffer of any type", () => {
    const text = fixed(
      "CHARACTER*8 TEXT",
      "INTEGER WORDS(3)",
      "REAL*8 ONE",
      "TEXT = '........'",
      "ENCODE (6, 10, TEXT) 12, 34",
      "ENCODE (6, 10, WORDS(2)) 56, 78",
      "ENCODE (8, '(F8.2)', ONE) 2.5",
      "DECODE (6, 10, WORDS(2)) I, J",
      "DECODE (8, '(F8.0)', ONE) X",
      "DECODE (8, '(I8)', TEXT, IOSTAT=K, ERR=20) N",
      "STOP 1",
    );
    const rest = "   10 FORMAT (2I3)\n   20 PRINT '(A, 2I3, F4.1, L2, A8)', TEXT, I, J, X, K .GT. 0, ONE\n      END\n";
    expect(run({ "a.f": text + rest }).stdout).toBe(" 12 34.. 56 78 2.5 T    2.50\n");
  });

  test("accept, type and virtual are read, print and dimension", () => {
    const text = fixed("VIRTUAL N(2)", "ACCEPT *, N", "IF (N(1) .GT. 0) TYPE '(2I2)', N", "END");
    expect(run({ "a.f": text }, { input: "3 4\n" }).stdout).toBe(" 3 4\n");
  });

  test("open and close take DEC's words", () => {
    const text = fixed(
      "LOGICAL THERE",
      "OPEN (1, NAME='a.dat', TYPE='NEW', RECORDSIZE=80, BUFFERCOUNT=2)",
      "INQUIRE (FILE='a.dat', RECL=N)",
      "CLOSE (1, DISP='DELETE')",
      "INQUIRE (FILE='a.dat', EXIST=THERE)",
      "PRINT '(I3, L2)', N, THERE",
      "END",
    );
    expect(run({ "a.f": text }).stdout).toBe(" 80 F\n");
  });

  test("a structure may hold parameters, and one record statement several types", () => {
    const text = fixed(
      ...["STRUCTURE /A/", "PARAMETER (N = 2)", "INTEGER I(N) /1, 2/", "END STRUCTURE"],
      ...["STRUCTURE /B/", "INTEGER J /3/", "END STRUCTURE", "RECORD /A/ X, /B/ Y", "PRINT '(3I2)', X.I, Y.J", "END"],
    );
    expect(run({ "a.f": text }).stdout).toBe(" 1 2 3\n");
  });
});

test("a defined operator stays one beside records", () => {
  const text = `module m
interface operator(.plus.)
  module procedure add
end interface
contains
integer function add(i, j)
  intent(in) :: i, j
  add = i + j
end
end
use m
structure /s/
  integer n
end structure
record /s/ r
r.n = 2
print '(i0)', r.n.plus.r.n
end`;
  expect(run(text).stdout).toBe("4\n");
});

test.each([
  ["p = 0\nv(1) = 1", "the pointer of 'v' is 0"],
  ["p = malloc(8)\nv(1) = 1\ncall free(p)\nv(1) = 2", "the pointer of 'v' holds no address"],
  ["p = malloc(8)\nv(3) = 1", "3"],
  ["p = malloc(8)\ncall free(p)\ncall free(p)", "already freed"],
])("a fault with a Cray pointer is a run-time error: %j", (statements, message) => {
  expect(run(`pointer (p, v(100))\n${statements}\nend`).failure?.message).toContain(message);
});

test("a program's own 'free' is not taken for the compiler's", () => {
  expect(run("call free(3)\nend\nsubroutine free(n)\nprint '(i0)', n\nend").stdout).toBe("3\n");
});

test("a whole record with a union is refused in an output list", () => {
  const text = "structure /s/\nunion\nmap\nreal x\nend map\nend union\nend structure\nrecord /s/ r\nprint *, r\nend";
  expect(translated(text).problems.map(({ message }) => message)).toEqual([expect.stringContaining("union")]);
});

test.each([
  ["structure /s/\nmap\nend structure\nend", "cannot stand here"],
  ["structure /s/\nreal x\nend", "This has no 'end structure'"],
  ["union\nend", "cannot stand here"],
  ["real p\npointer (p, v)\nend", "must be an integer"],
  ["encode (3, '(i3)') 1\nend", "A length, a format and a variable"],
])("a mistake is reported: %j", (text, message) => {
  expect(problemsOf(text)[0]).toContain(message);
});

test("only the objects of a data statement count as first values of a common block", () => {
  const project = new Project({
    "main.f": fixed("COMMON /C/ USS, /E/ N", "CALL NAMES", "PRINT '(F3.1, I2)', USS, N", "END"),
    "block.f": fixed("BLOCK DATA", "COMMON /C/ USS", "DATA USS /1.5/", "END"),
    "names.f": fixed("SUBROUTINE NAMES", "COMMON /C/ USS", "CHARACTER*3 W", "DATA W /'USS'/", "END"),
    "never.f": fixed("SUBROUTINE NEVER", "COMMON /E/ N", "EQUIVALENCE (N, M)", "DATA M /7/", "END"),
  });
  expect(project.farport("run", ".").stdout).toBe("1.5 7\n");
});

test("without checks, a first subscript may run on through a whole matrix, but not past it", () => {
  const text =
    "integer a(2, 2), b(2, 1, 2)\nk = 4\na(k, 1) = 7\nb(k, 1, 1) = 8\nprint '(2i2)', a(2, 2), b(2, 1, 2)\na(k + 1, 1) = 0\nend";
  const unchecked = run(text, { checks: false, onlyReachable: true });
  expect(unchecked).toMatchObject({ stdout: " 7 8\n", failure: { message: expect.stringContaining("a(5, 1)") } });
  expect(run(text, { onlyReachable: true }).failure?.message).toContain("a(4, 1)");
});

test("a column of fixed form is a byte of the file", () => {
  const text = `      PRINT '(A)', 'é\n     &|'\n${"      PRINT '(A,I0)', 'é',".padEnd(70)}12\n      END\n`;
  const project = new Project({ "utf8.f": text, "latin1.f": Buffer.from(text, "latin1") });
  const blanksAndNumber = (name: string) => {
    const [, blanks, number] = /( +)\|\n\D+(\d+)/.exec(project.farport("run", name).stdout) ?? [];
    return [blanks.length, number];
  };
  expect([blanksAndNumber("utf8.f"), blanksAndNumber("latin1.f")]).toEqual([
    [50, "1"],
    [51, "12"],
  ]);
});

test("with OpenMP, a read of what a region left in a private variable draws a warning, and no other use does", () => {
  const project = new Project({
    "main.f90": `integer :: i, kept, reset, last, unchanged, total
      kept = 5; unchanged = 1; total = 0
      !$omp parallel do private(i, kept, reset) firstprivate(unchanged) lastprivate(last) reduction(+:total)
      do i = 1, 4
        kept = i; reset = i; last = i; total = total + unchanged
      end do
      !$omp parallel private(kept)
      kept = 2
      total = total + kept
      !$omp end parallel
      reset = 0
      print *, (i, i = 1, 2), reset, last, unchanged, total
      print *, kept
      end`,
  });
  expect(project.farport("run", ".").stderr).toBe("");
  expect(project.farport("run", ".", "--flag=-fopenmp").stderr.match(/.*warning: '\w+'/g)).toEqual([
    "main.f90:13:7: warning: 'kept'",
  ]);
});
