// glibc does not round every function correctly, so the last digit cannot always agree. This bounds the difference.
import { expect, test } from "vitest";
import { gfortranFolder } from "../support/gfortran.js";
import { run } from "../support/run.js";

const { outputOf } = gfortranFolder();
const SAMPLES = 200;

// x runs over (-1, 1), y over (-20, 20), and z over a square of side 8.
const CALLS = `exp(y) log(abs(y)) log10(abs(y)) abs(y)**x y**7 y**(-3) hypot(x,y) sin(y) cos(y) tan(y) sin(1e5*y) asin(x)
  acos(x) atan(y) atan2(x,y) sinh(y) cosh(y) tanh(3*x) asinh(y) acosh(1+abs(y)) atanh(x) erf(3*x) erfc(9*x)
  erfc_scaled(abs(y)) gamma(y) log_gamma(3+abs(y)) sind(30*y) cosd(30*y) atand(y) abs(z) sqrt(z) exp(z) log(z) sin(z)
  cos(z) tan(z) sinh(z) cosh(z) tanh(z) asin(z) acos(z) atan(z) asinh(z) acosh(z) atanh(z) z**5 z**x
  1+bessel_j0(2*y) 1+bessel_j1(2*y) 1+bessel_jn(5,2*y) 2+bessel_y0(1+2*abs(y)) 2+bessel_y1(1+2*abs(y))`.split(/\s+/);

test.each([4, 8])("functions of kind %i lie within four units in the last place of gfortran's", (kind) => {
  const program = `real(${kind}) :: x, y
complex(${kind}) :: z
do i = 1, ${SAMPLES}
  x = real(mod(7919 * i, 10007), ${kind}) / 5004 - 1
  y = real(mod(104729 * i, 10009) - 5004.5, ${kind}) / 251
  z = cmplx(4 * x, y / 5, ${kind})
${CALLS.map((call) => `  print '(2es26.17e3)', cmplx(${call}, kind=8)`).join("\n")}
end do
end
`;
  const [ours, theirs] = [run(program).stdout, outputOf(program)].map((output) =>
    output.split("\n").map((line) => line.trim().split(/ +/).map(Number)),
  );
  const epsilon = kind === 4 ? 2 ** -23 : 2 ** -52;
  const errors = CALLS.map((call, n) => {
    const units = Array.from({ length: SAMPLES }, (_, i) => {
      const [[re, im], [trueRe, trueIm]] = [ours, theirs].map((lines) => lines[i * CALLS.length + n]);
      return Math.hypot(re - trueRe, im - trueIm) / Math.hypot(trueRe, trueIm) / epsilon;
    });
    return { call, worst: Math.max(...units) };
  });
  expect(errors.filter(({ worst }) => !(worst <= 4))).toEqual([]);
});

test("atan2 does not depend on the scale of its arguments", () => {
  const program = `real(8) :: x, y
n = 0
do i = 1, ${SAMPLES}
  x = mod(7919 * i, 10007) / 5004d0 - 1
  y = mod(104729 * i, 10009) / 251d0 - 20
  do k = -800, 800, 400
    if (atan2(scale(y, k), scale(x, k)) /= atan2(y, x)) n = n + 1
  end do
end do
print '(i0)', n
end
`;
  expect([run(program).stdout, outputOf(program)]).toEqual(["0\n", "0\n"]);
});
