import fc from "fast-check";
import { expect, test } from "vitest";
import { arena } from "../../runtime/src/kernels/arena.js";
import { run, translated } from "../support/run.js";

const FAST = { checks: false };
const kernelsIn = (text: string) =>
  translated(text, FAST).files.flatMap(({ code }) => code.match(/new Kernel\(/g) ?? []).length;

const subscript = fc.constantFrom("i", "i - 1", "i + 1", "i + 3", "j", "90 - i", "2*j");
const section = fc.constantFrom("1:80", "2:81", "4:83", "80:1:-1", "11:90");
const arrayName = fc.constantFrom("a", "b", "p");

function expressions(leaf: fc.Arbitrary<string>) {
  return fc.letrec<{ value: string }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.tuple(tie("value"), fc.constantFrom("+", "-", "*"), tie("value")).map((parts) => `(${parts.join(" ")})`),
      fc
        .tuple(fc.constantFrom("max", "min", "sign"), tie("value"), tie("value"))
        .map(([f, x, y]) => `${f}(${x}, ${y})`),
      fc.tuple(tie("value"), tie("value"), tie("value")).map(([x, y, z]) => `merge(${x}, ${y}, ${z} > s)`),
      tie("value").map((x) => `abs(${x})`),
    ),
  })).value;
}

const element = fc.tuple(arrayName, subscript).map(([name, at]) => `${name}(${at})`);
const slice = fc.tuple(arrayName, section).map(([name, at]) => `${name}(${at})`);
const scalarValue = expressions(fc.oneof(element, fc.constantFrom("s", "t")));
const arrayValue = expressions(fc.oneof(slice, fc.constant("s")));
const assignment = fc.tuple(fc.oneof(element, fc.constant("t")), scalarValue).map(([x, y]) => `${x} = ${y}`);
const inner = fc.oneof(
  assignment,
  fc.tuple(element, assignment).map(([x, then]) => `if (${x} > s) ${then}`),
);
const statement = fc.oneof(
  fc.array(inner, { minLength: 1, maxLength: 3 }).map((body) => `do i = 2, 80\n${body.join("\n")}\nend do`),
  fc.tuple(slice, arrayValue).map(([x, y]) => `${x} = ${y}`),
  fc.tuple(slice, slice, arrayValue).map(([mask, x, y]) => `where (${mask} > s) ${x} = ${y}`),
  fc.tuple(fc.constantFrom("sum", "maxval"), slice, arrayValue).map(([f, x, y]) => `t = ${f}(${x} - ${y})`),
);

test("random loops give the same bits as kernels and as TypeScript", () => {
  const types = fc.constantFrom("real(8)", "real(4)", "integer(4)", "integer(8)");
  let compiled = 0;
  fc.assert(
    fc.property(types, fc.integer({ min: 1, max: 4 }), statement, (type, shift, body) => {
      const text = `${type}, target :: a(140), b(140), s, t
        ${type}, pointer :: p(:)
        a = [(mod(i*i, 17)/3.0 - 2, i = 1, 140)]; b = a(140:1:-1)/2; s = 1; t = -1
        p => a(${shift}:)
        print *
        do j = 3, 3
          ${body}
        end do
        print *, a, b, t
        end`;
      compiled += kernelsIn(text);
      const [fast, checked, plain] = [run(text, FAST), run(text, { kernels: true }), run(text)];
      expect(plain.failure).toBeUndefined();
      expect(fast.stdout).toBe(plain.stdout);
      expect(checked.stdout).toBe(plain.stdout);
    }),
    { seed: 8, numRuns: 60 },
  );
  expect(compiled).toBeGreaterThan(60);
});

test("a loop that always prints stays in TypeScript, and the default translation has no kernels", () => {
  const loop = (body: string) => `real :: a(100)\ndo i = 1, 100\n${body}\nend do\nend`;
  expect(kernelsIn(loop("a(i) = i"))).toBe(1);
  expect(kernelsIn(loop("print *, i"))).toBe(0);
  expect(kernelsIn(loop("if (i == 7) print *, i"))).toBe(1);
  expect(translated(loop("a(i) = i")).files.map(({ name }) => name)).toEqual(["test.ts"]);
});

test.each([4, 8])("the mathematical functions of kind %i have the same bits in a kernel", (kind) => {
  const calls = `exp(x), exp(-x), log(abs(x)), sin(x), cos(x), abs(x)**y, hypot(x, y), hypot(x, x*1.1), x**(i - 20*(i/20) - 9),
    abs(cmplx(x, y, ${kind})), mod(x, y), modulo(x, y), real(mod(i, 7)**(mod(i, 13) - 2*min(1, mod(i, 7))), ${kind}),
    log10(abs(x)), log(1 + x*x), aimag(sqrt(cmplx(x, y, ${kind})))`;
  const text = `real(${kind}) :: x, y, r(16)
    integer(8) :: seed = 1, digest(16) = 0
    integer(${kind}) :: bits(16)
    real(${kind}), allocatable :: kept(:, :)
    allocate(kept(16, 8000))
    do i = 1, 8000
      seed = mod(seed*48271, 2147483647_8); x = (seed/1073741823d0 - 1)*10d0**(mod(i, 25) - 12)
      seed = mod(seed*48271, 2147483647_8); y = (seed/1073741823d0 - 1)*mod(i, 23)
      kept(:, i) = [${calls.replaceAll("\n", " &\n")}]
    end do
    do i = 1, 8000
      r = merge(kept(:, i), 0.0_${kind}, kept(:, i) == kept(:, i)); bits = transfer(r, bits)
      digest = ieor(ishftc(digest, 7), int(bits, 8))
    end do
    print *, digest
    end`;
  expect(translated(text, FAST).files.at(-1)!.code).toContain('tables: ["powers", "knots", "sines"]');
  const plain = run(text);
  expect(plain.failure).toBeUndefined();
  expect(run(text, FAST).stdout).toBe(plain.stdout);
});

test("random statements on strings give the same text as kernels and as TypeScript", () => {
  const part = fc.constantFrom(
    "s",
    "t",
    "s(i:i)",
    "s(i:)",
    "t(:i)",
    "s(2:i)",
    "w(i)",
    "w(9 - i)(2:3)",
    "t(i + 1:i + 3)",
  );
  const leaf = fc.oneof(part, fc.constantFrom("'ab '", "''", "achar(96 + i)", "trim(w(i))", "(s)", "shout(t)"));
  const value = fc.oneof(
    leaf,
    fc.tuple(leaf, leaf).map((two) => two.join(" // ")),
  );
  const order = fc.constantFrom("==", "/=", "<", ">=");
  const line = fc.oneof(
    fc.tuple(part, value).map((two) => two.join(" = ")),
    fc.tuple(value, order, value).map((three) => `if (${three.join(" ")}) n = 3*n + i`),
    value.map((text) => `n = n + len_trim(${text}) + 9*len(${text}) + index(${text}, 'b')`),
    value.map((text) => `if (i == 4) print *, ${text}`),
    value.map((text) => `w(2:i) = ${text}`),
    fc.tuple(part, value).map(([to, from]) => `call put(${to}, ${from} // '')`),
    part.map((text) => `select case (${text})\ncase ('a':'c', 'x')\nn = n + 1\ncase default\nn = n + 100\nend select`),
  );
  let compiled = 0;
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 4 }), (lines) => {
      const text = `character :: s*9, t*12, w(8)*4
        s = 'abc def'; t = ' b x'; w = ['a   ', 'bb  ', 'x   ', '    ', 'cab ', 'ab c', 'zz  ', 'b   ']; n = 0
        do i = 1, 8
          ${lines.join("\n")}
        end do
        print *, s, t, w, n
        contains
        subroutine put(to, from)
          character(*) :: to, from
          to = from
        end subroutine
        function shout(text)
          character(3), intent(in) :: text
          character(len(text) + 2) :: shout
          shout = text // '!'
        end function
        end`;
      compiled += Math.min(1, kernelsIn(text));
      const plain = run(text);
      expect(plain.failure).toBeUndefined();
      expect(run(text, { kernels: true }).stdout).toBe(plain.stdout);
    }),
    { seed: 8, numRuns: 50 },
  );
  expect(compiled).toBeGreaterThan(40);
});

test("a kernel reports a division by zero and an error stop", () => {
  const loop = (body: string) => `n = 0\ndo i = -3, 3\n${body}\nend do\nend`;
  expect(run(loop("n = n + 10/i"), FAST).failure?.message).toBe("integer division by zero");
  expect(run(loop("if (i == 2) error stop 7"), FAST).status).toBe(7);
});

const HELPERS = `contains
  subroutine fill(a, n)
    real :: a(n)
    a(n) = a(n) + 1
  end subroutine
  recursive integer function deeper(a, n) result(depth)
    real :: a(:)
    a(1) = n
    depth = 0
    if (n > 0) depth = 1 + deeper(a(2:), n - 1)
  end function
  subroutine scratch(times)
    integer :: times
    real, allocatable :: w(:)
    allocate(w(3))
    if (times == 1) allocate(w(4))
    deallocate(w)
    if (times == 2) deallocate(w)
  end subroutine`;

test.each([
  "a(i) = 0",
  "m(2, i - 95) = a(1)",
  "a(order(i/2 + 1)) = 1",
  "call fill(a, i)",
  "n = n + 10/(i - 7)",
  "n = mod(n, i - 7)",
  "word(i:i) = 'x'",
  "n = deeper(a, 3*i)",
  "if (i == 9) print '(i3)', 1.5",
  "call scratch(merge(1, 0, i == 9))",
  "call scratch(merge(2, 0, i == 9))",
])("with checks, a kernel fails at `%s` as TypeScript does", (body) => {
  const text = `real :: a(200), m(20, -94:20)\ninteger :: order(200) = 201\ncharacter(50) :: word\ndo i = 1, 201\n${body}\nend do\n${HELPERS}\nend`;
  const options = { checks: true, history: true };
  expect(translated(text, { ...options, kernels: true }).files.map(({ name }) => name)).toContain("kernels.ts");
  const [compiled, plain] = [true, false].map((kernels) => run(text, { ...options, kernels }).failure);
  expect(compiled?.at?.line).toBe(plain!.at!.line);
  expect(compiled?.message).toBe(plain!.message.replace("is no integer, or ", ""));
});

test.each(["a(i:i + 9) = 1", "a = b(:i)", "b(:i) = a + 1"])("with checks, a kernel stops at `%s`", (body) => {
  const text = `real :: a(100), b(300)\ndo i = 90, 101\n${body}\nend do\nend`;
  expect(run(text, { kernels: true }).failure?.at?.line).toBe(3);
});

test("local arrays, results and components give their memory back", () => {
  const text = `module m
      type :: holder
        real, allocatable :: values(:)
      end type
    contains
      type(holder) function made(n)
        real :: automatic(n)
        real, allocatable :: local(:)
        automatic = 1; local = automatic*2; made%values = local + 1
      end function
    end module
    use m
    type(holder) :: kept
    do i = 1, 50
      kept = made(1000*i)
    end do
    print *, sum(kept%values)
    deallocate(kept%values)
    end`;
  const firstFree = () => {
    const address = arena()!.take(2 ** 24)!;
    arena()!.giveBack(address, 2 ** 24);
    return address;
  };
  const before = firstFree();
  expect(run(text, FAST).stdout.trim()).toBe("150000.000");
  expect(firstFree()).toBe(before);
});

test("the arena never hands out the same bytes twice, and always hands out zeros", () => {
  const memory = arena()!;
  const steps = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 5000 })), { maxLength: 60 });
  fc.assert(
    fc.property(steps, (actions) => {
      const held: Uint8Array[] = [];
      const giveBack = (bytes: Uint8Array) => memory.giveBack(bytes.byteOffset, bytes.length);
      for (const [frees, size] of actions) {
        if (frees && held.length > 0) held.splice(size % held.length, 1).forEach(giveBack);
        const bytes = new Uint8Array(memory.buffer, memory.take(size), size);
        expect(bytes.some(Boolean)).toBe(false);
        held.push(bytes.fill(1));
        expect(held.every((other) => other.every(Boolean))).toBe(true);
      }
      held.forEach(giveBack);
    }),
    { seed: 8, numRuns: 40 },
  );
});
