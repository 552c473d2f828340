import { describe, expect, test } from "vitest";
import { run } from "../support/run.js";
import { allPrograms } from "./programs.js";

const modes = {
  "with checks": { checks: true },
  "without checks": { checks: false },
  traced: { trace: true },
  "with checked kernels": { kernels: true, history: true },
  "with unchecked kernels": { kernels: true, checks: false },
  "with traced kernels": { kernels: true, trace: true },
};

describe.each(Object.entries(modes))("%s", (_, options) => {
  test.each(allPrograms)("$name prints what gfortran's build prints", ({ name, text, flags, expected }) => {
    const { stdout, failure } = run({ [name]: text }, { ...options, flags });
    expect(failure).toBeUndefined();
    expect(stdout).toBe(expected);
  });
});
