import fc from "fast-check";
import { expect, test } from "vitest";
import { startProfiler } from "../../runtime/src/profiler/profiler.js";
import { run, translated } from "../support/run.js";

const array = fc.constantFrom("a", "b", "rows(i)%v", "rows(2)%v", "rows(1 + mod(i, 3))%v", "one%v");
const extent = fc.constantFrom("i", "70*i", "0", "3");
const two = fc.tuple(array, array);
const statement = fc.oneof(
  fc.tuple(array, extent).map(([x, n]) => `${x} = [(j + i, j = 1, ${n})]`),
  fc.tuple(array, extent).map(([x, n]) => `if (allocated(${x})) deallocate(${x}); allocate(${x}(0:${n}), source=2d0)`),
  fc.tuple(array, extent).map(([x, n]) => `call renew(${x}, ${n})`),
  fc.tuple(array, extent).map(([x, n]) => `call grow(${x}, ${n})`),
  two.map(([x, y]) => `${x} = ${y}(::2) + 1`),
  two.map(([x, y]) => `${x} = pack(${y}, ${y} > 3)`),
  two.map(([x, y]) => `${x} = doubled(${y})`),
  two.map(([x, y]) => `do j = 1, size(${x}) - 1\n${x}(j) = ${x}(j)/2 + norm2(${y})\nend do`),
  two.map(([x, y]) => `m = spread(${x}, 2, 2)*size(${y}); m = transpose(m); total = total + sum(m(1, :))`),
  array.map((x) => `total = total + sum(${x}) + sum(minloc(${x}, mask=${x} > 2)) + lbound(${x}, 1)`),
  array.map((x) => `call scale(${x}, 0.5d0*i)`),
  array.map((x) => `if (i == 4) deallocate(${x})`),
);

const programWith = (body: string[]) => `module store
    type :: row
      real(8), allocatable :: v(:)
    end type
    real(8), allocatable :: b(:)
    integer, private :: calls = 0
  contains
    subroutine renew(x, n)
      real(8), allocatable, intent(out) :: x(:)
      calls = calls + 1
      allocate(x(n))
      x = calls
    end subroutine
    subroutine grow(x, n)
      real(8), allocatable :: x(:), larger(:)
      allocate(larger(size(x) + n))
      larger = 7
      larger(1:size(x)) = x
      call move_alloc(larger, x)
    end subroutine
    function doubled(x) result(y)
      real(8) :: x(:)
      real(8), allocatable :: y(:)
      y = cshift(x, 1)*2
    end function
    elemental subroutine scale(x, factor)
      real(8), intent(inout) :: x
      real(8), intent(in) :: factor
      x = x*factor
    end subroutine
  end module
  use store
  type(row) :: rows(4), one
  real(8), allocatable :: a(:), m(:, :)
  real(8) :: total = 0
  a = [1, 2, 3]; b = [(j, j = 1, 100)]; one%v = a + 1; rows = [row(a), row(b), row(a*3), row(b(:9))]
  do i = 1, 4
    ${body.join("\n")}
  end do
  print *, total, a, b, one%v, (rows(i)%v, lbound(rows(i)%v), i = 1, 4)
  end`;

function outcome(text: string, options: object) {
  const profiler = startProfiler();
  const { stdout, failure } = run(text, options);
  const { lost } = profiler.stop();
  return { stdout, fails: failure !== undefined, lost: failure ? [] : lost };
}

test("random allocations and assignments end alike as kernels and as TypeScript", () => {
  let changing = 0;
  fc.assert(
    fc.property(fc.array(statement, { minLength: 1, maxLength: 4 }), fc.boolean(), (body, trace) => {
      const text = programWith(body);
      const options = { trace, history: true, kernels: true };
      changing += Number(translated(text, options).files.some(({ code }) => code.includes("changeInKernel(")));
      const [compiled, plain] = [true, false].map((kernels) => outcome(text, { ...options, kernels }));
      expect(compiled.stdout).toBe(plain.stdout);
      expect(compiled.fails).toBe(plain.fails);
      if (trace) expect(compiled.lost).toEqual(plain.lost);
    }),
    { seed: 8, numRuns: 40 },
  );
  expect(changing).toBeGreaterThan(20);
});
