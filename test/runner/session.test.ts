import { afterAll, describe, expect, test } from "vitest";
import { openSession } from "../support/session.js";

const { session, fortran, typescript, variable } = openSession();
afterAll(() => session.dispose());

/** What a cell prints, or the value that it ends in. */
async function shown(running: ReturnType<typeof fortran>): Promise<string> {
  const { status, messages, words, value } = await running;
  expect({ status, messages }).toEqual({ status: "done", messages: [] });
  return value?.text ?? words;
}

describe("Fortran cells", () => {
  test("share declarations, statements and expressions", async () => {
    await shown(fortran("integer, parameter :: dp = kind(1d0)\nreal(dp), allocatable :: a(:)\ninteger :: n"));
    await shown(fortran("n = 3\nallocate(a(0:n))\na = 1.5_dp"));
    expect(await shown(fortran("print *, lbound(a), n"))).toBe("0 3");
    expect(await shown(fortran("sum(a) + 1"))).toBe("7.0");
    expect(await shown(fortran("real(n) / 30"))).toBe("0.1");
    expect(await shown(fortran("'ab' // repeat('c', n)"))).toBe('"abccc"');
    expect(await shown(fortran("n > 2"))).toBe("T");
    expect(await variable("a")).toMatchObject({ type: "real(8)", rank: 1, bounds: [[0, 3]], bytes: 32 });
    expect((await fortran("a")).value?.array).toMatchObject({ name: "a", bounds: [[0, 3]] });
  });

  test("may declare a name again, and type one implicitly", async () => {
    await shown(fortran("integer :: again = 1"));
    await shown(fortran("character(2) :: again = 'hi'\nspeed = 2.5"));
    await shown(fortran("speed = speed * 2"));
    expect(await shown(fortran("print '(a, f4.1)', again, speed"))).toBe("hi 5.0");
  });

  test("define types, operators and procedures for later cells", async () => {
    await shown(
      fortran(`type pair
        integer :: left, right
      end type
      interface operator(+)
        module procedure add_pairs
      end interface
      type(pair) :: origin = pair(1, 2)
      contains
      pure type(pair) function add_pairs(x, y)
        type(pair), intent(in) :: x, y
        add_pairs = pair(x%left + y%left, x%right + y%right)
      end function`),
    );
    await shown(fortran("subroutine twice(k)\n k = 2 * k\nend"));
    expect(await shown(fortran("call twice(origin%left)\norigin + pair(1, 1)"))).toBe("pair{left: 3, right: 3}");
    expect(await shown(fortran("program p\nk = 4\ncall twice(k)\nprint *, k\nend"))).toBe("8");
  });

  test("pass procedures through implicit interfaces, or say that they cannot", async () => {
    const apply = (name: string) => `subroutine ${name}(g)\nprint *, nint(g(2.0))\nend subroutine`;
    await shown(fortran(apply("apply")));
    await shown(fortran("function cube(x)\ncube = x**3\nend"));
    expect(await shown(fortran("call apply(cube)"))).toBe("8");
    await shown(fortran(`integer :: beside\n${apply("pinned")}`));
    const { status, words } = await fortran("call pinned(cube)");
    expect({ status, words }).toEqual({ status: "refused", words: "" });
  });

  test("leave a procedure its undeclared variables", async () => {
    await shown(fortran("integer :: row = 5\nscratch = 1"));
    await shown(fortran("subroutine old_style\ndo row = 1, 2\nscratch = row\nend do\nend"));
    expect(await shown(fortran("call old_style\nrow + scratch"))).toBe("6.0");
  });

  test("keep a module's variables until it is run again", async () => {
    const counter = (step: number) =>
      `module counter\ninteger :: ticks = 0\ncontains\nsubroutine tick\nticks = ticks + ${step}\nend subroutine\nend module`;
    await shown(fortran(counter(1)));
    await shown(fortran("use counter\ninteger :: saved(2)\ncall tick\ncall tick\nsaved = ticks"));
    expect(await shown(fortran("program p\nuse counter\nprint *, ticks\nend"))).toBe("2");
    await shown(fortran(counter(10)));
    expect(await shown(fortran("call tick\nprint *, ticks, saved"))).toBe("10 2 2");
    expect((await fortran(counter(5).replace("+ 5", "+"))).status).toBe("refused");
    expect(await shown(fortran("ticks"))).toBe("10");
  });

  test("warn of variables that go with their type", async () => {
    const shapes = "module shapes\ntype box\nreal :: side = 1\nend type\nend module";
    await shown(fortran(`${shapes}\ntype(box) :: crate`));
    expect(await shown(fortran("crate%side"))).toBe("1.0");
    expect((await fortran(shapes)).messages).toMatchObject([{ severity: "warning", message: /crate/ }]);
    expect(await variable("crate")).toBeUndefined();
  });

  test("leave a whole program's variables live, and start its modules afresh", async () => {
    const context = [{ path: "state.f90", text: "module state\ninteger :: runs = 0\nend module" }];
    const program =
      "program p\nuse state\nreal :: grid(2, 0:1)\nruns = runs + 1\ntotal = runs\ngrid = 4\nprint *, runs\nstop\nend";
    for (let round = 0; round < 2; round++) expect(await shown(fortran(program, { context }))).toBe("1");
    expect(await shown(fortran("grid(1, 0) = 0\nsum(grid) + total"))).toBe("13.0");
  });

  test("share common blocks", async () => {
    await shown(fortran("subroutine put(v)\ncommon /store/ kept\nkept = nint(v)\nend"));
    await shown(fortran("call put(6.0)"));
    expect(await shown(fortran("integer function get()\ncommon /store/ kept\nget = kept\nend\nget()"))).toBe("6");
  });

  test("show errors at their lines, and leave the state usable", async () => {
    const cell = { path: "first", text: "integer :: v(2) = 5\nsubroutine poke(i)\n  v(i) = 0\nend subroutine" };
    await shown(fortran("", { cell }));
    const failed = await fortran("call poke(1)\ncall poke(3)");
    expect(failed).toMatchObject({ status: "failed", stateLost: false });
    expect(failed.messages[0].stack).toMatchObject([
      { path: "first", line: 3, name: "poke" },
      { path: "cell", line: 2 },
    ]);
    expect((await fortran("integer :: w\n\nw = = 1")).messages).toMatchObject([{ at: { path: "cell", line: 3 } }]);
    expect((await fortran("print *, nowhere")).messages[0].message).toMatch(/'nowhere' is not declared/);
    expect((await fortran("call missing()")).messages[0].message).toMatch(/'missing'/);
    expect((await fortran("real :: sized(v(2))")).status).toBe("refused");
    expect(await fortran("error stop 4")).toMatchObject({ status: "failed", output: "ERROR STOP 4\n" });
    expect(await shown(fortran("v"))).toBe("[0, 5]");
  });

  test("read the input that comes with each run", async () => {
    expect(await shown(fortran("read *, k\nk", { stdin: "7\n8\n" }))).toBe("7");
    expect((await fortran("read *, k")).messages[0].message).toMatch(/End of file/);
    expect(await shown(fortran("read *, k\nk", { stdin: "9" }))).toBe("9");
  });

  test("are profiled at their own lines", async () => {
    const text = "real, pointer :: p(:)\nallocate(p(10))\nallocate(p(20))";
    const { profile } = await fortran(text, { profile: true });
    expect(profile?.lost).toMatchObject([{ name: "p", file: "cell", line: 2, bytes: 40 }]);
    expect(profile?.liveAtExit).toMatchObject([{ line: 3, bytes: 80 }]);
  });

  test("return the log of a MemProfiler", async () => {
    const { logs, status } = await fortran(
      "use MemoryProfiler\ntype(mem_profiler_t) :: mp\nreal, allocatable :: b(:)\nmp = mem_profiler()\nk = mp%add_array(b, [3], 'b')",
    );
    expect({ status, logs }).toMatchObject({ status: "done", logs: [{ text: expect.stringMatching(/\+ +b/) }] });
  });
});

describe("TypeScript cells", () => {
  test("share arrays and scalars with Fortran, both ways", async () => {
    await shown(
      typescript(
        "const xs = new Real64Array(allocatable(1), 'xs');\nallocate(xs, 2);\nconst size = 3;\nlet gain: number = 2;",
      ),
    );
    await shown(fortran("integer :: hits = 1\nxs = [(gain * i, i = 1, size)]\ngain = 0.5"));
    expect(await shown(typescript("hits += 1;\nconsole.log(xs.get(3), gain, { hits })"))).toBe("6 0.5 {hits: 2}");
    expect(await shown(fortran("hits"))).toBe("2");
    expect((await typescript("hits = 0.5")).messages[0].message).toMatch(/integer\(4\)/);
  });

  test("share typed and plain arrays, and call Fortran with plain values", async () => {
    await shown(typescript("const h = new Float32Array([0.5, 1.5]), list = [1, 2], table = new Map();"));
    expect(await shown(fortran("list(2) = 5\nsum(h)"))).toBe("2.0");
    expect((await fortran("print *, table")).messages[0].message).toMatch(/no type for the TypeScript value 'table'/);
    await shown(fortran("function triple(x)\ntriple = 3 * x\nend"));
    expect(await shown(typescript("triple(list[1])"))).toBe("15");
  });

  test("import the runtime, await, and declare a name again", async () => {
    await shown(typescript('import { fit as cut } from "farport/runtime";\nexport const word = cut("abc", 2);'));
    expect(await shown(typescript("const word2 = await Promise.resolve(word);\nword2"))).toBe('"ab"');
    expect(await shown(typescript("const word = 1; word + 1"))).toBe("2");
    expect((await typescript('import fs from "fs"; fs')).status).toBe("refused");
  });

  test("show errors at their lines", async () => {
    expect(await typescript("\nconst = 1")).toMatchObject({ status: "refused", messages: [{ at: { line: 2 } }] });
    expect((await typescript("const early = 1;\nthrow new Error('no');\nconst late = 2;")).messages[0].at?.line).toBe(
      2,
    );
    expect([await variable("early"), await variable("late")]).toMatchObject([{ preview: "1" }, undefined]);
  });
});

test("slices have Fortran's subscripts", async () => {
  const { value } = await fortran("complex :: zs(0:2, 2)\nzs = reshape([(cmplx(i, -i), i = 1, 6)], [3, 2])\n2 * zs");
  const selectors = [{ first: 0, last: 2, step: 2 }, 2];
  expect(await session.slice({ name: "zs", selectors, as: "text" })).toEqual({ text: ["(4.0, -4.0)", "(6.0, -6.0)"] });
  const { real, imaginary } = await session.slice({ name: value!.array!.name, selectors: [3, 1], as: "numbers" });
  expect([...real!, ...imaginary!]).toEqual([6, -6]);
  await expect(session.slice({ name: "zs", selectors: [3, 1], as: "text" })).rejects.toThrow(/zs/);
  await expect(session.slice({ name: "gone", selectors: [1], as: "text" })).rejects.toThrow(/gone/);
});

test("a missing procedure is a warning until it is called, and a later cell can define it", async () => {
  const call = (count: number) => fortran(`do i = 1, ${count}\ncall plot_curve(i)\nend do`);
  expect(await call(0)).toMatchObject({ status: "done", messages: [{ severity: "warning" }] });
  expect((await call(1)).messages).toContainEqual(
    expect.objectContaining({
      severity: "error",
      message: expect.stringContaining("'plot_curve' is not defined"),
    }),
  );
  await shown(fortran("subroutine plot_curve(n)\nprint *, n\nend subroutine"));
  expect(await shown(call(1))).toBe("1");
});
