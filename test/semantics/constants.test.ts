import { expect, test } from "vitest";
import type { Variable } from "../../server/src/semantics/model/index.js";
import { check } from "../support/check.js";

function valueOf(declaration: string, before = "") {
  const { file } = check(`use iso_fortran_env\n${before}\n${declaration.replace("::", ", parameter ::")}\nend`);
  expect(file.problems).toEqual([]);
  return (file.units[0].lookup("c") as Variable).constant;
}

const integers = (...values: number[]) => ({ shape: [values.length], elements: values.map(BigInt) });

test.each([
  ["integer(8) :: c = huge(c) - 1", 2n ** 63n - 2n],
  ["integer :: c = -7/2 + modulo(-7, 3) + 2**(-1)", -1n],
  ["integer(1) :: c = ibset(0_1, 7)", -128n],
  ["integer :: c = ishftc(9, 1, 4) + dshiftr(1, 0, 31)", 5n],
  ["integer :: c = transfer(1.0, 0)", 0x3f800000n],
  ["integer :: c = selected_real_kind(12) + selected_int_kind(3) + real_kinds(1)", 14n],
  ["real(8) :: c = 0.1 + 0.2", Math.fround(Math.fround(0.1) + Math.fround(0.2))],
  ["real :: c = real(z'40400000')", 3],
  ["complex(8) :: c = (1, 2)*(3, -1)", { re: 5, im: 5 }],
  ["logical :: c = 'a' == 'a  ' .and. llt('B', 'a')", true],
  ["character(*) :: c = trim(adjustl(' ab '))//repeat('-', 2)", "ab--"],
  ["character(2) :: c = 'abc'", "ab"],
  ["integer :: c(*) = [((i*j, j = 1, i), i = 1, 3)]", integers(1, 2, 4, 3, 6, 9)],
  ["integer :: c(2) = sum(reshape([1, 2, 3], [2, 2], [9], [2, 1]), dim=2)", integers(3, 12)],
  ["integer :: c(*) = [cshift([1, 2, 3], 1), eoshift([1, 2], -1)]", integers(2, 3, 1, 0, 1)],
  ["integer :: c(2) = matmul(reshape([1, 2, 3, 4], [2, 2]), [1, 1])", integers(4, 6)],
  ["integer :: c(2) = maxloc(reshape([1, 7, 7, 2], [2, 2]), back=.true.)", integers(1, 2)],
])("%s", (declaration, expected) => expect(valueOf(declaration)).toEqual(expected));

test("inquiries need only the declaration of a variable", () => {
  const before = "real(8) :: a(0:4, 2)\ncharacter(7) :: s";
  const inquiries = "[size(a(::2, 1)), lbound(a), ubound(a(1:2, :), 1), len(s(2:)), storage_size(a)]";
  expect(valueOf(`integer :: c(*) = ${inquiries}`, before)).toEqual(integers(3, 0, 1, 2, 6, 64));
});

test("components and sections of constants are constants", () => {
  const before = "type t\ninteger :: v(0:2) = [4, 5, 6]\nend type\ntype(t), parameter :: k(2) = [t(), t(9)]";
  expect(valueOf("integer :: c(*) = [k(1)%v(2:1:-1), k(2)%v(0)]", before)).toEqual(integers(6, 5, 9));
});

test.each(["integer :: c = 1/0", "integer :: c = size([(i, i = 1, 0, 0)])", "integer :: c(10**9) = 1"])(
  "%s has no value, and does no harm",
  (declaration) => expect(valueOf(declaration)).toBeUndefined(),
);
