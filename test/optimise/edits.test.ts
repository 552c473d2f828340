// An edit to a migrated program must count, and must mean in compiled loops what it means in JavaScript.
import fc from "fast-check";
import { readFileSync } from "node:fs";
import typescript from "typescript";
import { expect, test } from "vitest";
import { readModule } from "../../server/src/tree/read/index.js";
import { walk } from "../../server/src/tree/walk.js";
import { execute, migrated, optimised } from "../support/optimised.js";

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const PROGRAM = migrated(fixture("mixture.f90"));
const EDITS = Number(process.env.FARPORT_TEST_EDITS ?? 120);

const OTHER_OPERATORS = {
  "+": ["-", "*"],
  "-": ["+", "/"],
  "*": ["+", "/", "%"],
  "/": ["*", "-"],
  "<": [">", "<="],
  ">": ["<"],
  "^": ["|", "<<"],
};

/** Each is a file, a range of it and the texts that may replace that. None makes a loop endless. */
function possibleEdits() {
  const edits = { constant: [], bound: [], operator: [], twice: [] };
  for (const [file, text] of Object.entries(PROGRAM.files)) {
    const spelled = ({ span }) => text.slice(span.start, span.end);
    const add = (kind, { span }, texts) => edits[kind].push({ file, ...span, texts });
    const visit = (node) => {
      if (node.kind === "for") {
        const { test: { right } = {}, body } = node;
        if (right && !/passes/.test(spelled(node.test)))
          add(
            "bound",
            right,
            ["+ 1", "- 1", "- 0.5", "+ 3"].map((change) => `(${spelled(right)} ${change})`),
          );
        for (const statement of body) walk(statement, visit);
        return false;
      }
      if (
        node.kind === "new" ||
        node.kind === "class" ||
        (node.kind === "call" && /^(tripCount|allocate)/.test(spelled(node)))
      )
        return false;
      if (node.kind === "number")
        add("constant", node, [`(${node.value + 1})`, "0", "(-0)", `(${-node.value})`, "0.1", "7"]);
      if (node.kind === "binary" && OTHER_OPERATORS[node.operator])
        add(
          "operator",
          node,
          OTHER_OPERATORS[node.operator].map((other) => `((${spelled(node.left)}) ${other} (${spelled(node.right)}))`),
        );
      if (node.kind === "binary" && node.operator === "|") add("operator", node, [`(${spelled(node.left)})`]);
      if (node.kind === "call" && node.callee.kind === "name" && /^(sweep|split|axpy|cross)$/.test(node.callee.name)) {
        for (const [index, arg] of node.args.entries()) {
          const neighbours = [node.args[index - 1], node.args[index + 1]].filter(Boolean);
          add("twice", arg, neighbours.map(spelled));
        }
      }
    };
    for (const statement of readModule(typescript, file, text).body) walk(statement, visit);
  }
  return Object.values(edits);
}

test("the program gives gfortran's output with every loop compiled, also with no checks", () => {
  for (const checks of [true, false]) {
    const fast = optimised(PROGRAM, checks);
    expect(fast.reasons).toEqual(["it allocates or releases an array that is declared outside it"]);
    expect(execute(fast)).toMatchObject({ outcome: { stdout: fixture("mixture.out") }, compiledRuns: 9 });
  }
});

test("after any edit, the optimised program prints what the plain one prints, errors included", () => {
  const original = execute(PROGRAM).outcome;
  const edit = fc
    .oneof(...possibleEdits().map((ofKind) => fc.constantFrom(...ofKind)))
    .chain((chosen) => fc.constantFrom(...chosen.texts).map((text) => ({ ...chosen, text })));
  const seen = { changed: 0, failed: 0, compiled: 0 };
  for (const { file, start, end, text } of fc.sample(edit, { seed: 13, numRuns: EDITS, unbiased: true })) {
    const before = PROGRAM.files[file];
    const edited = {
      ...PROGRAM,
      files: { ...PROGRAM.files, [file]: before.slice(0, start) + text + before.slice(end) },
    };
    const [plain, fast] = [execute(edited), execute(optimised(edited))];
    const line = before.slice(before.lastIndexOf("\n", start), before.indexOf("\n", end)).trim();
    expect(fast.outcome, `${before.slice(start, end)} -> ${text} in: ${line}`).toEqual(plain.outcome);
    seen.changed += Number(plain.outcome.stdout !== original.stdout);
    seen.failed += Number(plain.outcome.error !== undefined);
    seen.compiled += Number(fast.compiledRuns > 0);
  }
  expect(seen.changed).toBeGreaterThan(EDITS / 2);
  expect(seen.failed).toBeGreaterThan(EDITS / 10);
  expect(seen.compiled).toBeGreaterThan(EDITS * 0.8);
});
