// The commands on the engine itself. CI also runs this file with the newest Node as FARPORT_TEST_NODE.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { linkDependencies } from "../support/migrated-project.js";
import { FARPORT, Project, RESIZE } from "../support/project.js";
import { translated } from "../support/run.js";

const NODE = process.env.FARPORT_TEST_NODE ?? process.execPath;

const FIBONACCI = `print '(i0)', fib(32)
contains
recursive integer function fib(n) result(r)
r = n
if (n > 1) r = fib(n - 1) + fib(n - 2)
end function
end`;

function node(folder: string, kilobytes: number | undefined, ...args: string[]) {
  const limited = kilobytes ? ["sh", "-c", `ulimit -v ${kilobytes} && exec "$@"`, "sh"] : [];
  const [command, ...rest] = [...limited, NODE, ...args];
  const { status, stdout, stderr } = spawnSync(command, rest, { cwd: folder, encoding: "utf8", timeout: 100_000 });
  return { status, stdout, stderr };
}

// Only Linux enforces a limit on the address space.
const LIMITS = process.platform === "linux" ? [undefined, 4_000_000, 8_000_000] : [undefined];

describe.each(LIMITS)("with ulimit -v %s", (limit) => {
  test("a recursive kernel runs", () => {
    const { folder } = new Project({ "p.f90": FIBONACCI });
    expect(node(folder, limit, FARPORT, "run", "p.f90")).toEqual({ status: 0, stdout: "2178309\n", stderr: "" });
  });

  test("a program is checked, fixed and migrated, and the migration runs", () => {
    const project = new Project({ "p.f90": RESIZE, "lib/a.f90": "module a\nend", "lib/b.f90": "module b\nend" });
    const farport = (...args: string[]) => node(project.folder, limit, FARPORT, ...args);
    expect(farport("check", ".", "--jobs", "3").stdout).toContain("manual-resize");
    expect(farport("fix", "p.f90").stdout).toContain("1 fix");
    expect(farport("migrate", "p.f90", "--out", "out").status).toBe(0);
    linkDependencies(project);
    expect(node(project.path("out"), limit, "build.js").status).toBe(0);
    expect(node(project.path("out"), limit, "dist/start.js").stdout).toBe("  7  4\n");
  }, 120_000);
});

test.each([[[]], [["--no-kernels"]]])("an endless recursion names its procedure and line %s", (options) => {
  const { folder } = new Project({ "p.f90": FIBONACCI.replace("n - 1", "n + 1") });
  expect(node(folder, undefined, FARPORT, "run", "p.f90", ...options)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^p\.f90:5: run-time error: .*recursion is too deep in 'fib'\n.*\n$/),
  });
});

test("a loop that is too large for the engine to compile is no kernel", () => {
  const largestKernel = (statements: number) => {
    const body = Array.from({ length: statements }, (_, k) => `a(i) = a(i) / 2 + a(i + ${k})`).join("\n");
    const { files } = translated(`real :: a(90000)\na = 1\ndo i = 1, 50000\n${body}\nend do\nend`, { kernels: true });
    const lines = files.find(({ name }) => name === "kernels.ts")?.code.split("\n") ?? [];
    return Math.max(0, ...lines.map(({ length }) => length));
  };
  expect(largestKernel(5000)).toBeLessThan(largestKernel(200));
}, 120_000);
