// With checks, a pointer into an array dangles once the array is released, however it was aimed and released.
import { describe, expect, test } from "vitest";
import { run } from "../support/run.js";

const AIMS = [
  ["e => a(2)", "e%level"],
  ["call aim(a(2))", "e%level"],
  ["x => a(2)%level", "x"],
  ["s => a(2)%inner", "s%depth"],
  ["x => a(2)%inner%depth", "x"],
  ["v => a(2)%inner%list", "v(1)"],
  ["v => a(2)%inner%list(2:)", "sum(v)"],
  ["x => a(2)%inner%list(2)", "x"],
  ["s => a(2)%parts(1)", "s%depth"],
  ["v => a(2)%parts%depth", "v(1)"],
  ["v => a%level", "v(1)"],
  ["es => a(2:3)", "es(1)%level"],
  ["c => a(2)%name(2:3)", "len_trim(c) + 0.5"],
  ["x => r(2)", "x"],
  ["v => r(2:)", "v(1)"],
];

const RELEASES = [
  "deallocate(a, r)",
  "a = [a, a(1)]; r = [r, 1.0]",
  "a = a(1:2); r = r(1:2)",
  "call grow",
  "call reallocate(r, 2); deallocate(a)",
];

const program = (aim: string, release: string, read: string) => `use ResizableArray
type part
real :: depth = 2.5, list(3) = [2.5, 2.5, 0.0]
end type
type node
real :: level = 2.5
character(4) :: name = 'abcd'
type(part) :: inner, parts(2)
type(part), pointer :: other => null()
end type
type(node), allocatable, target :: a(:)
real, allocatable, target :: r(:)
type(node), pointer :: e, es(:)
type(part), pointer :: s, kept
real, pointer :: x, v(:)
character(2), pointer :: c
allocate(a(3), kept); allocate(r(3), source=2.5); a(2)%other => kept
${aim}
print '(f3.1)', ${read}
${release}
print '(f3.1)', kept%depth
print '(f3.1)', ${read}
contains
subroutine aim(at)
type(node), target :: at
e => at
end subroutine
subroutine grow
type(node), allocatable :: more(:)
real, allocatable :: reals(:)
allocate(more(6))
more(1:3) = a
call move_alloc(more, a)
allocate(reals(6))
reals(1:3) = r
call move_alloc(reals, r)
end subroutine
end`;

const CHECKED = { history: true, kernels: true };

describe.each(AIMS)("%s", (aim, read) => {
  test.each(RELEASES)("dangles after %s", (release) => {
    expect(run(program(aim, release, read), CHECKED)).toMatchObject({
      status: 2,
      stdout: "2.5\n2.5\n",
      failure: { message: expect.stringContaining("its target has been released"), at: { line: 22 } },
    });
  });

  test("is valid once it is aimed again, and through an assignment that keeps the shape", () => {
    const release = `call grow; a = [a, a(1)]; ${aim}; a = a(size(a):1:-1); r(:) = 2.5`;
    expect(run(program(aim, release, read), CHECKED)).toMatchObject({ status: 0, stdout: "2.5\n2.5\n2.5\n" });
  });
});

test("a pointer to a component dangles once its object is deallocated", () => {
  const text = program("allocate(e); s => e%inner", "deallocate(e)", "s%depth");
  expect(run(text, CHECKED)).toMatchObject({ status: 2, failure: { at: { line: 22 } } });
});
