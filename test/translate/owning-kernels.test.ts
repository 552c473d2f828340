import fc from "fast-check";
import { expect, test } from "vitest";
import { arena, MEMORY_END } from "../../runtime/src/kernels/arena.js";
import { run, translated } from "../support/run.js";
import { programs } from "./programs.js";

const FAST = { checks: false, kernels: true };
const CHECKED = { checks: true, kernels: true, history: true };

const isOneKernel = (text: string, options: object) =>
  translated(text, options).files.some(({ code }) => /useKernelMemory\(\);\n {2}if \(kernel\d+\.run/.test(code));

test.each([
  ["owned-values.f90", true],
  ["owned-objects.f90", true],
  ["owned-pointers.f90", false],
])("%s runs as one kernel; with checks: %s", (file, withChecks) => {
  const { text } = programs.find(({ name }) => name === file)!;
  expect(isOneKernel(text, FAST)).toBe(true);
  expect(isOneKernel(text, CHECKED)).toBe(withChecks);
  expect(isOneKernel(text, { checks: false })).toBe(false);
});

const array = fc.constantFrom("a", "rows(i)%v", "rows(2)%v", "one%v", "boxed%v");
const row = fc.constantFrom("one", "rows(i)", "rows(1 + mod(i, 3))", "boxed");
const text = fc.constantFrom("s", "one%name", "rows(i)%name");
const extent = fc.constantFrom("i", "40*i", "0", "3");
const statement = fc.oneof(
  fc.tuple(array, extent).map(([x, n]) => `${x} = [(j + i, j = 1, ${n})]`),
  fc.tuple(array, extent).map(([x, n]) => `deallocate(${x}); allocate(${x}(0:${n}), source=2d0)`),
  fc.tuple(array, extent).map(([x, n]) => `call grow(${x}, ${n})`),
  fc.tuple(array, array).map(([x, y]) => `${x} = ${y}(::2) + 1`),
  fc.tuple(array, array).map(([x, y]) => `${x} = ${y}`),
  fc.tuple(array, array).map(([x, y]) => `call move_alloc(${x}, spare); ${x} = spare*2; total = total + size(${y})`),
  fc.tuple(row, row).map(([x, y]) => `${x} = ${y}`),
  fc.tuple(row, row).map(([x, y]) => `${x} = shifted(${y}, i)`),
  fc.tuple(row, array, text).map(([x, v, name]) => `${x} = row(${v}, ${name})`),
  row.map((x) => `if (i > 2 .and. weight(shifted(${x}, 2)) > 9) total = total + 1`),
  row.map((x) => `rows = [rows, ${x}]`),
  fc.constantFrom("rows = rows(4:1:-1)", "rows(2:) = rows(:size(rows) - 1)", "rows(:2) = shifted(rows(3:4), 1)"),
  fc.tuple(text, text).map(([x, y]) => `${x} = ${x} // ${y}(:1) // achar(96 + i)`),
  fc.tuple(text, text).map(([x, y]) => `${x} = 'z' // ${y}(2:)`),
);

/** The large constant makes the loop look hot. */
const programWith = (body: string[], rounds = 1) => `module store
    type :: row
      real(8), allocatable :: v(:)
      character(:), allocatable :: name
    end type
  contains
    subroutine grow(x, n)
      real(8), allocatable :: x(:), larger(:)
      allocate(larger(size(x) + n))
      larger = 7
      larger(1:size(x)) = x
      call move_alloc(larger, x)
    end subroutine
    elemental type(row) function shifted(r, n)
      type(row), intent(in) :: r
      integer, intent(in) :: n
      shifted = row(r%v + n, r%name // '+')
    end function
    real(8) function weight(r)
      type(row), intent(in) :: r
      weight = sum(r%v) + len(r%name) + 1000*lbound(r%v, 1)
    end function
    subroutine round(total)
      type(row) :: one
      type(row), allocatable :: rows(:), boxed
      real(8), allocatable :: a(:), spare(:)
      character(:), allocatable :: s
      real(8) :: total
      a = [1, 2, 3]; s = 'text'; one = row(a + 1, 'one'); boxed = one
      rows = [(row(a*j, repeat('r', j)), j = 1, 4)]
      do i = 1, 4
        ${body.join("\n")}
      end do
      do i = 1, size(rows)
        total = total + i*weight(rows(i)) + index(rows(i)%name, 'z')
      end do
      total = total + sum(a) + lbound(a, 1) + weight(one) + weight(boxed) + len(s) + iachar(s(len(s):))
    end subroutine
  end module
  use store
  real(8), allocatable :: total
  integer :: pass
  total = 0
  do pass = 1, 1000000
    call round(total)
    if (pass == ${rounds}) exit
  end do
  print *, total
  end`;

test("random work on what a kernel owns ends as it does in TypeScript, and gives all its storage back", () => {
  const belowHeap = new Uint8Array(arena()!.buffer, MEMORY_END - 2 ** 21, 2 ** 20);
  let whole = 0;
  fc.assert(
    fc.property(fc.array(statement, { minLength: 1, maxLength: 4 }), fc.boolean(), (body, checks) => {
      const options = checks ? CHECKED : FAST;
      const plain = run(programWith(body));
      expect(plain.failure).toBeUndefined();
      expect(run(programWith(body), options).stdout).toBe(plain.stdout);
      if (!isOneKernel(programWith(body), options)) return;
      whole++;
      // A block of 16 bytes that each pass lost would reach below the first megabyte.
      expect(run(programWith(body, 20_000), options).failure).toBeUndefined();
      expect(belowHeap.some(Boolean)).toBe(false);
    }),
    { seed: 8, numRuns: 15 },
  );
  expect(whole).toBeGreaterThan(11);
});

test.each([
  ["allocate(one%v(2))", /cannot allocate 'one%v': it is already allocated/],
  ["deallocate(boxed); deallocate(boxed)", /cannot deallocate 'boxed'.*allocated at .*released at/],
  ["deallocate(boxed); total = boxed%v(1)", /'boxed' is used, but is not allocated \(allocated at .*released at/],
  ["total = rows(i + 1)%v(1)", /rows\(5\) is outside the bounds rows\(1:4\)/],
  ["allocate(spare(2_8**33))", /out of memory/],
])("a program that is one kernel stops at `%s`", (line, message) => {
  expect(isOneKernel(programWith([line]), CHECKED)).toBe(true);
  expect(run(programWith([line]), CHECKED).failure?.message).toMatch(message);
});
