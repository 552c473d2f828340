import { describe, expect, test } from "vitest";
import { printTypeScript } from "../../server/src/tree/print/index.js";
import { declareWhereSet } from "../../server/src/tree/tidy/declare-where-set.js";
import { type Pass, tidy, withoutUnusedImports } from "../../server/src/tree/tidy/index.js";
import { methodBodies } from "../../server/src/tree/tidy/method-bodies.js";
import { narrowByTests } from "../../server/src/tree/tidy/narrow-by-tests.js";
import { needlessViews } from "../../server/src/tree/tidy/needless-views.js";
import { oneConstructor } from "../../server/src/tree/tidy/one-constructor.js";
import { returnDirectly } from "../../server/src/tree/tidy/return-directly.js";
import { read } from "./support.js";

const IMPORTS =
  'import { allocatable, allocate, deallocate, defined, given, Real64Array, sum } from "farport/runtime";\n';
const inFunction = (body: string) => `export function f(n: number, p: P) {\n${body}\n}`;

/** Each case is a name, the code before, and the code after if the pass must change it. */
function check(pass: Pass, wrap: (text: string) => string, cases: [name: string, before: string, after?: string][]) {
  const printed = (text: string, passes: Pass[]) => printTypeScript(tidy(read(IMPORTS + wrap(text)), passes)).code;
  test.each(cases.map(([name, before, after = before]) => [name, before, after]))("%s", (_, before, after) => {
    expect(printed(before, [pass])).toBe(printed(after, []));
  });
}

describe("declareWhereSet", () =>
  check(declareWhereSet, inFunction, [
    ["set once", "let x = 0; g(); x = n + 1; g(x);", "g(); const x = n + 1; g(x);"],
    ["set again", "let x = 0; x = n; x += 1; g(x);", "let x = n; x += 1; g(x);"],
    ["a literal keeps its wide type", "let x = 0; x = 2; g(x);", "const x: number = 2; g(x);"],
    [
      "one in each branch",
      "let x = 0; if (n) { x = n; g(x); } else { x = -n; g(x); }",
      "if (n) { const x = n; g(x); } else { const x = -n; g(x); }",
    ],
    ["what may be null keeps its type", "let x = null as P | null; x = p; g(x);", "const x: P | null = p; g(x);"],
    ["a counter", "let i = 0; for (i = 1; i < n; i++) g(i);", "for (let i = 1; i < n; i++) g(i);"],
    ["a counter that is read afterwards", "let i = 0; for (i = 1; i < n; i++) g(i); g(i);"],
    ["a value that the next pass reads", "let x = 0; while (g()) { g(x); x = n; }"],
    ["a value that the assignment reads", "let x = 0; x = x + n; g(x);"],
    ["a value that may stay", "let x = 0; g(); if (n) x = n; g(x);", "g(); let x = 0; if (n) x = n; g(x);"],
    ["a jump past the assignment", "let x = 0; skip: { if (n) break skip; x = n; } g(x);"],
    [
      "a clause gets braces",
      "let x = 0; switch (n) { case 1: x = n; g(x); }",
      "switch (n) { case 1: { const x = n; g(x); } }",
    ],
    ["a clause that is fallen into", "let x = 0; switch (n) { case 1: x = n; case 2: g(x); }"],
    ["an inner function may run first", "let x = 0; h(); x = n; function h() { g(x); }"],
    ["closures share one variable", "let x = 0; while (g()) { x = g(); g(() => x); }"],
    ["a first value with an effect", "let x = g(); x = n; g(x);"],
    ["foreign code", "let x = 0; g(`${x}`); x = n;"],
    [
      "another variable of the name",
      "let x = 0; { let x = g(); x = 1; } x = n; g(x);",
      "{ let x = g(); x = 1; } const x = n; g(x);",
    ],
    [
      "its comment goes with it",
      "let x = 0; // the size\ng();\n// Set it.\nx = n;\ng(x);",
      "g();\n// Set it.\nconst x = n; // the size\ng(x);",
    ],
    ["a comment above keeps it in place", "// Scalars.\nlet x = 0;\ng();\nx = n;\ng(x);"],
  ]));

describe("returnDirectly", () =>
  check(returnDirectly, inFunction, [
    ["one assignment", "let r = 0; r = n; return r;", "let r = 0; return n;"],
    [
      "every branch",
      "let r = 0; if (n) { r = 1; } else { g(); r = r + 2; } return r;",
      "let r = 0; if (n) { return 1; } else { g(); return r + 2; }",
    ],
    ["a branch without one", "let r = 0; if (n) { r = 1; } return r;"],
    ["a compound assignment", "let r = 1; r += n; return r;"],
    ["a closure sees it", "let r = 0; g(() => r); r = n; return r;"],
    ["a finally sees it", "let r = 0; try { r = n; return r; } finally { g(r); }"],
  ]));

describe("oneConstructor", () => {
  const made = 'const a = new Real64Array(allocatable(1), "a");';
  const plain = 'const a = new Real64Array([n], "a");';
  check(oneConstructor, inFunction, [
    [
      "allocated once",
      `${made} g(); allocate(a, n); a.set(1, sum(a)); deallocate(a);`,
      `g(); ${plain} a.set(1, sum(a));`,
    ],
    [
      "passed to a view",
      `${made} allocate(a, n); h(a); function h(x) { x = x.shaped(2); x.fill(0); }`,
      `${plain} h(a); function h(x) { x = x.shaped(2); x.fill(0); }`,
    ],
    ["passed to what releases it", `${made} allocate(a, n); h(a); function h(x) { deallocate(x); }`],
    ["passed to what is unknown", `${made} allocate(a, n); g(a);`],
    ["passed to a method that is no array's", `${made} allocate(a, n); p.assign(a);`],
    ["used before", `${made} g(a.size); allocate(a, n);`],
    ["used after its release", `${made} allocate(a, n); deallocate(a); a.get(1);`],
    ["allocated twice", `${made} allocate(a, n); allocate(a, n);`],
    ["allocated in a loop", `${made} while (g()) { allocate(a, n); }`],
    ["released early", `${made} allocate(a, n); deallocate(a); g();`],
    ["returned", `${made} allocate(a, n); return a.fill(0);`],
  ]);
  check(oneConstructor, (text) => `import { trace } from "farport/runtime";\n${inFunction(text)}`, [
    ["watched by the profiler", `${made} allocate(a, n);`],
  ]);
});

describe("needlessViews", () => {
  const caller = (call: string) => `export function f(y, m, k) { y = y.shaped(m); ${call}; }`;
  const callee = "function h(x, n) { x = x.shaped(n); x.get(1); }";
  check(needlessViews, (text) => text, [
    [
      "bounds are never felt",
      "export function f(x: Real64Array) { x = x.rebased(); return sum(x) / x.size; }",
      "export function f(x: Real64Array) { return sum(x) / x.size; }",
    ],
    ["a subscript", "export function f(x: Real64Array) { x = x.rebased(); return x.get(1); }"],
    [
      "a call could aim the pointer elsewhere",
      "export function f(x: Real64Array) { x = x.rebased(); g(); return sum(x); }",
    ],
    [
      "every caller passes that shape",
      caller("h(y, m)") + callee,
      `${caller("h(y, m)")} function h(x, n) { x.get(1); }`,
    ],
    ["one caller passes another extent", caller("h(y, m); h(y, k)") + callee],
    ["the extent changes", caller("m++; h(y, m)") + callee],
    ["the function is exported", `${caller("h(y, m)")} export ${callee}`],
    ["the function is passed on", caller("h(y, m); g(h)") + callee],
  ]);
});

describe("narrowByTests", () =>
  check(narrowByTests, inFunction, [
    ["after a test", 'if (p.a !== null) g(defined(p.a, "a"));', "if (p.a !== null) g(p.a);"],
    [
      "after a return",
      'if (p === undefined) return; g(); g(given(p, "p"));',
      "if (p === undefined) return; g(); g(p);",
    ],
    ["within a condition", "g(p === null || p!.a);", "g(p === null || p.a);"],
    ["after an assignment", 'p.s = "a"; p.s = defined(p.s, "s") + "b";', 'p.s = "a"; p.s += "b";'],
    ["in the other branch", 'if (p.a !== null) g(); else g(defined(p.a, "a"));'],
    ["after the branches meet", 'if (p !== null) g(); g(defined(p, "p"));'],
    ["after a call", 'if (p.a !== null) { g(); g(defined(p.a, "a")); }'],
    ["after a store that may alias", 'if (p.a !== null) { q.value = null; g(defined(p.a, "a")); }'],
    ["in a loop that changes it later", 'if (p !== null) { while (g()) { g(defined(p, "p")); p = g(); } }'],
    ["in a closure", 'if (p !== null) g(() => defined(p, "p"));'],
    ["after a closure may have set it", 'const h = () => (p = null); if (p !== null) { h(); g(defined(p, "p")); }'],
    ["for another variable of the name", 'if (p !== null) { const p = g(); g(defined(p, "p")); }'],
  ]));

describe("methodBodies", () => {
  const holder = "class Box { area(k: number): number { return area(this, k); } }\n";
  const area = (body: string) => `function area(self: Box, scale: number): number { ${body} }`;
  check(methodBodies, (text) => text, [
    [
      "its only caller",
      `${holder}/**\n * The area.\n * @param self The box.\n */\n${area("return self.w * scale;")}`,
      "class Box {\n/** The area. */\narea(scale: number): number { return this.w * scale; } }",
    ],
    [
      "both have documentation",
      `${holder.replace("{ ", "{\n/** Of a box. */\n")}/** In square metres. */\n${area("return 1;")}`,
      "class Box {\n/**\n * Of a box.\n * In square metres.\n */\narea(scale: number): number { return 1; } }",
    ],
    ["another caller", `${holder}${area("return self.w;")} g(area);`],
    ["an exported function", `${holder}export ${area("return self.w;")}`],
    ["an inner function has its own this", holder + area("function h() { return self.w; } return h();")],
    ["the object is replaced", holder + area("self = g(); return self.w;")],
  ]);
});

test("imports that nothing mentions are dropped, and a heading stays", () => {
  const text =
    '// Heading.\n\nimport { a } from "a";\nimport { b, type C, d } from "b";\nimport "c";\nlet x: C = b.d;\n';
  expect(printTypeScript(withoutUnusedImports(read(text))).code).toBe(
    '// Heading.\n\nimport { b, type C } from "b";\nimport "c";\nlet x: C = b.d;\n',
  );
});
