// Random resizes and appends whose old storage is read under another name, at a moment when that storage still exists.
import fc from "fast-check";

/** Each way to resize `a` from 4 elements to `n`. A reader may stand at each "?". */
const RESIZES = [
  "?;allocate(t(n));?;t = 0;?;t(1:min(n, 4)) = a(1:min(n, 4));?;call move_alloc(t, a)",
  "?;call move_alloc(a, t);?;allocate(a(n));?;a = 0;?;a(1:min(n, 4)) = t(1:min(n, 4));?;a(1) = 50;?;deallocate(t)",
  "?;call move_alloc(a, t);allocate(a(n), source=0);?;a(1:min(n, 4)) = t(1:min(n, 4));a(1) = 50;?",
  "?;allocate(t(4));?;t(1:4) = a;?;deallocate(a);allocate(a(n));a = 0;a(1:min(n, 4)) = t(1:min(n, 4));deallocate(t)",
  // These keep the storage only where the size stays, so that their last reader depends on it.
  "?;allocate(t(n));t = 0;t(1:min(n, 4)) = a(1:min(n, 4));?;a = t;deallocate(t);if (n == 4) then;?;end if",
  "do i = 1, n - 4;if (i == 1) then;?;end if;a = [a, i];end do;if (n <= 4) then;?;end if",
  "do i = 1, n - 4;if (i == 1) then;?;end if;a = [i, a];end do;if (n <= 4) then;?;end if",
];

interface Reader {
  read: string;
  before?: string;
  after?: string;
  isTarget?: boolean;
}

const READERS: Reader[] = [
  { read: "total = total + 1" },
  { read: "total = total + 1", isTarget: true },
  { before: "p => a", read: "total = total + sum(p)", isTarget: true },
  { before: "p => a(2:3)", read: "p(1) = p(1) + 7;total = total + p(1)", isTarget: true },
  { before: "e => a(2)", read: "total = total + e", isTarget: true },
  { before: "h%p => a", read: "total = total + h%p(1)", isTarget: true },
  { before: "p => a", read: "total = total + peek()", isTarget: true },
  { before: "p => a", read: "call look(total)", isTarget: true },
  { before: "call c_f_pointer(c_loc(a), r, [4])", read: "total = total + transfer(r(2), 0)", isTarget: true },
  { before: "c = c_loc(a)", read: "call c_f_pointer(c, p, [4]);total = total + p(1)", isTarget: true },
  { before: "associate (v => a)", read: "total = total + v(1)", after: "end associate" },
  { before: "associate (v => a(2:3))", read: "total = total + sum(v)", after: "end associate" },
  // The caller passes `a(2)` for `x`, and aims `outer` at its own array.
  { read: "total = total + x" },
  { read: "total = total + outer(1)" },
];

const MODULE = `module cases
use iso_c_binding
implicit none
type holder
integer, pointer :: p(:)
end type
integer, pointer :: p(:), outer(:)
contains
pure integer function peek()
peek = p(1) + p(2)
end function
subroutine look(total)
integer :: total
total = total + p(2)
end subroutine`;

export function randomReaders(seed: number, count: number) {
  const choice = fc.record({
    resize: fc.constantFrom(...RESIZES),
    reader: fc.constantFrom(...READERS),
    n: fc.constantFrom(2, 4, 7),
    place: fc.nat(),
  });
  const cases = fc.sample(fc.noBias(choice), { seed, numRuns: count });
  const subroutines = cases.map(({ resize, reader, place, n }, index) => {
    const [first, ...rest] = resize.split("?");
    const body = first + rest.map((part, at) => (at === place % rest.length ? reader.read : "") + part).join("");
    return `subroutine case${index}(a, n, x);integer, allocatable${reader.isTarget ? ", target" : ""} :: a(:), t(:)
      integer :: n, x, i, total;integer, pointer :: e;real, pointer :: r(:);type(holder) :: h;type(c_ptr) :: c
      total = 0;${reader.before ?? ""};${body};${reader.after ?? ""};print *, ${index}, total, a;end subroutine
      subroutine call${index};integer, allocatable, target :: a(:)
      a = [1, 2, 3, 4];outer => a;call case${index}(a, ${n}, a(2));end subroutine`;
  });
  const program = ["end module;use cases", ...cases.map((_, index) => `call call${index}`), "end\n"];
  return [MODULE, ...subroutines, ...program].join("\n").replace(/;+/g, "\n");
}
