// Code that no translator would write. The optimiser assumes none of Fortran's rules.
import { expect, test } from "vitest";
import { execute, handWritten, optimised } from "../support/optimised.js";

const SHIFT = `function shift(to: Real64Array, from: Real64Array): void {
  for (let i = 1; i <= to.size; i++) to.set(i, from.get(i) + 1);
}
const ramp = (n: number) => Real64Array.from(Array.from({ length: n }, (_, i) => i * i));`;
const BUMP = `function bump(a: Ref<number>, b: Ref<number>): void {
  for (let i = 1; i <= 9; i++) { a.value += i; b.value *= 2; }
}`;
const CELL = "class Cell extends DerivedType { x = 1; readonly v = new Real64Array([2]); }";

/** What it shows, how often a compiled loop must run, the declarations, and the body of `main`. */
const CASES: [string, number, string, string][] = [
  [
    "views that overlap, small and large",
    2,
    SHIFT,
    "[20, 900].forEach((n) => { const a = ramp(n); shift(a.section([2, n]), a.section([1, n - 1])); show(sum(a)); });",
  ],
  ["a section with a stride", 1, SHIFT, "const a = ramp(20); shift(a.section([20, 2, -2]), ramp(10)); show(...a);"],
  [
    "a section with a stride that meets another view",
    0,
    SHIFT,
    "const a = ramp(20); shift(a.section([2, 20, 2]), a.section([1, 10])); show(...a);",
  ],
  [
    "an array of another class than its type says",
    0,
    SHIFT,
    "const a = Integer32Array.from([1, 2]); shift(a as never, ramp(2)); show(...a);",
  ],
  ["an array that is not allocated", 1, SHIFT, 'shift(ramp(2), new Real64Array(allocatable(1), "nothing"));'],
  ["a view that is longer than its storage", 1, SHIFT, "shift(ramp(9), ramp(5).shaped(9));"],
  ["two Refs", 1, BUMP, "const [a, b] = [ref(1), ref(1)]; bump(a, b); show(a.value, b.value);"],
  ["one Ref twice", 0, BUMP, "const a = ref(1); bump(a, a); show(a.value);"],
  [
    "a Ref that is an accessor",
    0,
    BUMP,
    "const a = ref(1); bump(a, accessorRef(() => a.value, (x) => (a.value = x))); show(a.value);",
  ],
  [
    "a bound that is no integer",
    0,
    "function f(n: number) { let s = 0; for (let i = 1; i <= n; i++) s += i; return s; }",
    "show(f(3.5));",
  ],
  [
    "a limit and a counter that the body changes",
    2,
    "let n = 9; function less() { n--; }",
    "let s = 0; for (let i = 1; i <= n; i++) { less(); s += i; } show(s); for (let i = 0; i < 9; i++) s += i++; show(s);",
  ],
  [
    "a counter that a callee changes",
    1,
    "let i = 0; function skip() { i += 2; }",
    "let s = 0; for (i = 1; i <= 20; i++) { skip(); s += i; } show(s, i);",
  ],
  [
    "an operand that a later one changes",
    1,
    "let x = 1; function next() { return ++x; }",
    "let s = 0; for (let i = 1; i <= 9; i++) s += x * next() + x; show(s);",
  ],
  [
    "a variable that hides the callee's",
    1,
    "let x = 1; function next() { return ++x; }",
    "let x = 50; for (let i = 1; i <= 9; i++) x += next(); show(x, next());",
  ],
  [
    "an error that is caught, with the variables as they were",
    1,
    "",
    "const a = new Integer32Array([5]); let s = 0; try { for (let i = 1; i <= 9; i++) { s += i; a.set(i, s); } } catch (error) { show(error.message); } show(s, ...a);",
  ],
  [
    "a throw in a callee",
    1,
    "function check(i: number) { if (i > 5) throw new Error(`no`.concat(String(i))); }".replace("`no`", '"no"'),
    "for (let i = 1; i <= 9; i++) check(i);",
  ],
  [
    "a return, and a jump to an outer loop",
    4,
    "function find(a: Integer32Array, x: number) { for (let i = 1; i <= a.size; i++) if (a.get(i) === x) return [i, a.size]; }",
    "show(find(Integer32Array.from([4, 5, 6]), 5)); outer: for (let j = 1; j <= 3; j++) { show(j); for (let i = 1; i <= 9; i++) if (i * j > 9) continue outer; show(0); }",
  ],
  [
    "an integer that outgrows 32 bits",
    1,
    "",
    "const a = new Integer32Array([9]); let k = 1; for (let i = 1; i <= 9; i++) { if (k <= 9) a.set(k, i); k += 1000000000; } show(k, ...a);",
  ],
  [
    "an optional argument",
    2,
    "function f(w?: Real64Array, c?: number) { let s = 0; for (let i = 1; i <= 2; i++) s += (w !== undefined ? w.get(i) : i) * (c ?? 3); return s; }",
    "show(f(), f(Real64Array.from([5, 6]), 2));",
  ],
  [
    "a pointer that is null",
    1,
    `${CELL} function f(p: Cell | null) { let s = 0; for (let i = 1; i <= 9; i++) if (i > 3) s += defined(p, "p").x; }`,
    "f(null);",
  ],
  [
    "an element that is also passed alone",
    1,
    `${CELL} function f(all: ObjectArray<Cell>, one: Cell) { for (let i = 1; i <= 3; i++) all.get(i).v.set(1, one.v.get(1) + 1); } function g(all: ObjectArray<Cell>, one: Cell) { for (let i = 1; i <= 3; i++) all.get(i).x += one.x; }`,
    "const all = new ObjectArray(Cell, [3]); f(all, all.get(2)); g(all, all.get(2)); show(all.get(3).v.get(1), all.get(3).x);",
  ],
  [
    "a method that a subclass overrides",
    1,
    "class A { n = 0; step() { this.n += 1; } } class B extends A { step() { this.n += 5; } } function f(a: A) { for (let i = 1; i <= 9; i++) a.step(); show(a.n); }",
    "f(new A()); f(new B());",
  ],
  [
    "a number that is not exact in single precision",
    2,
    "function f(a: Real32Array, c: number) { for (let i = 1; i <= a.size; i++) a.set(i, f32(c * a.get(i))); show(...a); }",
    "[0.1, f32(0.1)].forEach((c) => f(Real32Array.from([1, 3, 9, 13]), c));",
  ],
  [
    "a section outside its array, in a callee",
    1,
    "function first(v: Real64Array) { return v.get(1); }",
    'const m = new Real64Array([2, 3], "m"); let s = 0; for (let j = 1; j <= 9; j++) s += first(m.section(":", j));',
  ],
  [
    "an assignment between overlapping views, and of another shape",
    1,
    SHIFT,
    "const a: Real64Array = ramp(9); try { for (let j = 2; j <= 9; j++) a.section([2, 5]).assign(a.section([1, j < 5 ? 4 : 5])); } finally { show(...a); }",
  ],
  [
    "an array that is returned, and one that is kept",
    4,
    "let kept: Real64Array; function make(x: number) { const a = new Real64Array([900]); const b = new Real64Array([900]); for (let i = 1; i <= 900; i++) { a.set(i, x); b.set(i, -x); } kept = b.section([1, 9]); return a; }",
    "make(0); const [a, b, c] = [make(1), kept, make(2)]; make(3); show(sum(a), sum(b), sum(c));",
  ],
];

test.each(CASES)("%s", (_, compiledRuns, declarations, body) => {
  const program = handWritten(`${declarations}\nexport function main(): void { ${body} }`);
  const { outcome } = execute(program);
  expect(outcome.stdout || outcome.error).toBeTruthy();
  expect(outcome.error ?? "").not.toMatch(/ReferenceError|SyntaxError/);
  const fast = optimised(program);
  expect(execute(fast), fast.reasons.join("; ")).toEqual({ outcome, compiledRuns });
});

test.each([
  ["for (let i = 1; i <= 3; i++) print(i);", "it does input or output, with 'print'"],
  ["let s = 0n; for (let i = 1; i <= 3; i++) s += 1n;", "it uses 's', a 64-bit integer"],
  [
    "const f = (n: number): number => (n < 1 ? 0 : f(n - 1)); for (let i = 1; i <= 30; i++) f(i);",
    "it calls 'f', which is recursive",
  ],
  ["for (let i = 1; i <= 3; i++) `${i}`;", "it uses syntax outside the optimiser's subset"],
])("%s stays JavaScript, with its reason", (body, reason) => {
  expect(optimised(handWritten(`export function main(): void { ${body} }`)).reasons).toEqual([reason]);
});
