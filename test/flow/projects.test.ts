import { describe, expect, test } from "vitest";
import { checkFile } from "../../server/src/rules/index.js";
import { Program } from "../../server/src/semantics/index.js";
import { parse } from "../support/parse.js";
import { findingsOf, lineOf } from "../support/rules.js";

const select = ["double-allocate", "deallocate-unallocated", "use-unallocated", "dangling-pointer", "out-of-bounds"];
const found = (text: string, others?: Record<string, string>) =>
  findingsOf(text, { select, others }).map((finding) => `${lineOf(finding)} ${finding.rule}`);

const STORE = `module store
real, allocatable :: table(:)
contains
subroutine open_store(n)
allocate(table(n))
end subroutine
subroutine close_store()
deallocate(table)
end subroutine
end module`;

describe("across files", () => {
  test("a module procedure's effect is known, and points into its file", () => {
    const text = "program p\nuse store\ncall open_store(3)\ntable(4) = 0\ncall close_store()\nprint *, table\nend";
    const findings = findingsOf(text, { select, others: { "store.f90": STORE } });
    expect(findings.map(lineOf)).toEqual([4, 6]);
    expect(findings[1].related.map(({ message, location }) => [location.file.path, message])).toEqual([
      ["store.f90", "released here"],
      ["test.f90", "during this call"],
    ]);
  });

  test("a fault in another file is reported at the call that causes it", () => {
    const text = "program p\nuse store\ncall open_store(3)\ncall open_store(4)\nend";
    const [finding, ...rest] = findingsOf(text, { select, others: { "store.f90": STORE } });
    expect([lineOf(finding), finding.fixes, rest]).toEqual([4, [], []]);
    expect(finding.message).toBe("In 'open_store', which this call reaches, 'table' is already allocated.");
  });

  test("a separate module procedure is followed into its submodule", () => {
    const others = {
      "m.f90":
        "module m\ninterface\nmodule subroutine make(a)\nreal, allocatable :: a(:)\nend subroutine\nend interface\nend module",
      "s.f90": "submodule (m) s\ncontains\nmodule procedure make\nallocate(a(2))\nend procedure\nend submodule",
    };
    expect(found("use m\nreal, allocatable :: x(:)\ncall make(x)\nx(3) = 0\nend", others)).toEqual(["4 out-of-bounds"]);
  });

  test("a change to an external procedure changes the findings of its caller", () => {
    const caller = parse("program p\nuse store\ncall setup()\nprint *, table\nend");
    const setup = (body: string) => parse(`subroutine setup()\nuse store\n${body}\nend`, { path: "setup.f90" });
    const store = parse(STORE, { path: "store.f90" });
    let callee = setup("print *, 'nothing'");
    const program = new Program({ find: (kind) => (kind === "module" ? store : callee) });
    const rules = () => checkFile(program, program.check(caller)).map(({ rule }) => rule);
    expect(rules()).toEqual(["use-unallocated"]);
    callee = setup("call open_store(1)");
    program.check(callee);
    expect(rules()).toEqual([]);
  });

  test("a summary still holds after its file was released", () => {
    const maker = parse(
      "module m\ncontains\nsubroutine make(a)\nreal, allocatable, intent(out) :: a(:)\nallocate(a(1))\nend subroutine\nend",
      { path: "m.f90" },
    );
    const program = new Program({ find: () => maker });
    const rulesIn = (path: string) =>
      checkFile(
        program,
        program.check(parse("use m\nreal, allocatable :: x(:)\ncall make(x)\nx(2) = 0\nend", { path })),
      ).map(({ rule }) => rule);
    expect(rulesIn("first.f90")).toEqual(["out-of-bounds"]);
    program.release();
    expect(program.check(maker).problems).toEqual([]);
    expect(rulesIn("second.f90")).toEqual(["out-of-bounds"]);
  });

  test("a procedure that cannot be seen may do anything to a module's variables", () => {
    expect(found("program p\nuse store\ncall setup()\nprint *, table\nend", { "store.f90": STORE })).toEqual([]);
    expect(found("program p\nuse missing\nreal, allocatable :: a(:)\ncall setup(a)\nprint *, a\nend")).toEqual([]);
  });
});

describe("the preprocessor", () => {
  const text = "real, allocatable :: a(:), b(:)\n#ifdef SOLVER\nallocate(a(1))\n#endif\na = 0\nb = 0\nend";

  test("a variable that another variant allocates is not reported", () => {
    expect(findingsOf(text, { select, path: "test.F90" }).map(lineOf)).toEqual([6]);
  });
});

describe("FARLib", () => {
  test("reallocate gives new bounds, and ends the old storage", () => {
    const text = `use ResizableArray
real, allocatable, target :: a(:)
real, pointer :: p(:)
allocate(a(2))
p => a
call reallocate(a, 5)
a(5) = 0
a(6) = 0
print *, p
allocate(a(1))
end`;
    expect(found(text)).toEqual(["8 out-of-bounds", "9 dangling-pointer", "10 double-allocate"]);
  });

  test("the profiler allocates and releases", () => {
    const text = `use MemoryProfiler
type(mem_profiler_t) :: mp
real, allocatable :: a(:, :)
mp = mem_profiler()
ierr = mp%add_array(a, [2, 3], 'a')
a(2, 3) = 0
a(3, 2) = 0
ierr = mp%del_array(a, 'a')
deallocate(a)
end`;
    expect(found(text)).toEqual(["7 out-of-bounds", "9 deallocate-unallocated"]);
  });
});

describe("hard control flow", () => {
  const procedure = (body: string) => `subroutine s(n)\nreal, allocatable :: a(:)\n${body}\nend`;

  test.each([
    ["an arithmetic if", "if (n) 1, 1, 2\n2 allocate(a(n))\n1 deallocate(a)", ["5 deallocate-unallocated"]],
    ["a computed goto", "goto (1, 2), n\nreturn\n1 allocate(a(1))\n2 deallocate(a)", ["6 deallocate-unallocated"]],
    ["an error branch", "read(*, *, err=1) n\nallocate(a(n))\n1 deallocate(a)", ["5 deallocate-unallocated"]],
    [
      "a loop entered at its test",
      "i = 0\ngoto 2\n1 a(i) = 0\n2 if (i == 0) allocate(a(n))\ni = i + 1\nif (i <= n) goto 1",
      [],
    ],
    ["a second entry", "allocate(a(1))\nentry t(n)\nif (.not. allocated(a)) allocate(a(2))\na = 0", []],
    ["a branch into a construct", "goto 1\nif (n > 0) then\n1 allocate(a(1))\nend if\ndeallocate(a)", []],
    ["a statement that does not parse", "allocate(a(n)\nprint *, a", []],
  ])("%s", (_, body, expected) => {
    expect(found(procedure(body)).filter((finding) => !finding.endsWith("syntax-error"))).toEqual(expected);
  });

  test("a recursive call counts as unseen", () => {
    const text =
      "recursive subroutine s(a, n)\nreal, allocatable :: a(:)\nallocate(a(n))\nif (n > 0) call s(a, n - 1)\nallocate(a(1))\nend";
    expect(found(`module m\ncontains\n${text}\nend`)).toEqual(["7 double-allocate"]);
  });

  test("a fault is found after many independent branches and deep loops", () => {
    const names = Array.from({ length: 200 }, (_, index) => `w${index}`);
    const branches = (action: string) =>
      names.map((name, index) => `if (flags(${index + 1})) ${action.replaceAll("#", name)}`);
    const loops = [..."ijklmn"];
    const text = [
      "subroutine s(flags)\nlogical, intent(in) :: flags(200)",
      ...[...names, "a"].map((name) => `real, allocatable :: ${name}(:)`),
      ...branches("allocate(#(1))"),
      ...loops.map((name) => `do ${name} = 1, 9`),
      "allocate(a(1))\ndeallocate(a)",
      ...loops.map(() => "end do"),
      ...branches("deallocate(#)"),
      "allocate(a(1))\nallocate(a(2))\nend",
    ].join("\n");
    expect(found(text)).toEqual([`${text.split("\n").length - 1} double-allocate`]);
  });
});
