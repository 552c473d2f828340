// Each fixture's .out file is what gfortran prints for it; test/gfortran/io-programs.test.ts keeps that true.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../support/run.js";

const fixtures = join(import.meta.dirname, "fixtures");
const text = (name: string) => readFileSync(join(fixtures, name), "utf8");

test.each(readdirSync(fixtures).filter((name) => name.endsWith(".f90")))("%s prints what gfortran prints", (name) => {
  const { stdout, status, failure } = run(text(name));
  expect({ stdout, status, failure }).toEqual({
    stdout: text(name.replace(/f90$/, "out")),
    status: 0,
    failure: undefined,
  });
});

describe("a program ends", () => {
  test.each([
    ["stop", 0, ""],
    ["stop 3", 3, "STOP 3\n"],
    ["stop 'done'", 0, "STOP done\n"],
    ["stop 5, quiet=.true.", 5, ""],
    ["error stop", 1, "ERROR STOP \n"],
    ["error stop 300", 44, "ERROR STOP 300\n"],
    ["error stop 'bad'", 1, "ERROR STOP bad\n"],
    ["call exit(7)", 7, ""],
  ])("with %s", (statement, status, stderr) => {
    expect(run(`${statement}\nprint *, 'after'\nend`)).toMatchObject({ status, stderr, stdout: "" });
  });

  test("at a pause, unless the answer is go", () => {
    const program = "pause 1\nprint '(a)', 'after'\nend";
    expect([run(program, { input: "go\n" }).stdout, run(program, { input: "no\n" }).stdout]).toEqual(["after\n", ""]);
  });

  test("at a condition that it does not catch, with the line and the file", () => {
    const { status, failure } = run("open(8, file='empty')\nread(8, *, err=1) n\n1 end");
    expect({ status, failure }).toMatchObject({
      status: 2,
      failure: { message: "End of file (unit 8, file 'empty')", at: { line: 2 } },
    });
  });
});
