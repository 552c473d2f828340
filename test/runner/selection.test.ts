import { afterAll, expect, test } from "vitest";
import { openSession } from "../support/session.js";

const { session, fortran } = openSession();
afterAll(() => session.dispose());

const text = `module kinds
  integer, parameter :: dp = kind(1d0)
end module
module physics
  use kinds
  use iso_fortran_env, only: error_unit
  implicit none
  private
  real(dp), parameter :: factors(*) = [2, 3]
  type body
    real(dp) :: mass = 4
  end type
  integer :: unrelated
contains
  real(dp) function weight(b)
    type(body), intent(in) :: b
    weight = factors(1) * b%mass
  end function
  subroutine step(n, speeds, total)
    integer, intent(in) :: n
    real(dp), intent(in) :: speeds(:)
    real(dp), intent(out) :: total
    type(body) :: ball
    real(dp) :: work(n)
    integer :: i, base
    data base /10/
    do i = 1, 2
      total = base + i * factors(i) ! a comment
    end do
    print 100, total
    work = weight(ball)
    total = sum(work) + sum(speeds)
100 format(f5.1)
  end subroutine
end module
`;

function compose(from: string, to = from, file = { path: "physics.f90", text }) {
  const start = file.text.indexOf(from);
  return session.composeSelection({ file, start, end: file.text.indexOf(to, start) + to.length });
}

test("a selection brings only the declarations, modules and formats that it needs", async () => {
  const { code, inputs } = await compose("do i", "print 100, total");
  expect(inputs).toEqual([]);
  expect(code).toContain("! a comment");
  expect(code).not.toMatch(/unrelated|error_unit|weight|intent/);
  expect(await fortran(code)).toMatchObject({ messages: [], words: "16.0" });
});

test("it names the inputs that lack values, and runs once they have them", async () => {
  const { code, inputs } = await compose("work = weight", "sum(speeds)");
  expect(inputs.sort()).toEqual(["n", "speeds"]);
  const supplied = code.replace("allocate(work", "n = 2; speeds = [1, 2]\n$&");
  expect(await fortran(`${supplied}total`)).toMatchObject({ messages: [], value: { text: "19.0" } });
});

test("a part of a statement is an expression", async () => {
  const { code } = await compose("factors(1)");
  expect((await fortran(code)).value?.text).toBe("2.0");
});

test("fixed form becomes free form, with its statement functions", async () => {
  const lines = [
    "      PROGRAM P",
    "      F(X) = X +",
    "     & 1",
    "      DO 10 I = 1, 2",
    "   10 PRINT *, NINT(F(1.0*I))",
    "      END",
  ];
  const { code } = await compose("DO 10", "*I))", { path: "old.f", text: lines.join("\n") });
  expect(await fortran(code)).toMatchObject({ messages: [], words: "2 3" });
});
