import { afterAll, expect, test } from "vitest";
import { openSession } from "../support/session.js";

const { session, fortran, typescript } = openSession({ maxOutputBytes: 10_000, maxMemoryMegabytes: 400 });
afterAll(() => session.dispose());

test("Stop ends an endless loop, and where it can interrupt, keeps the variables", async () => {
  await fortran("integer :: kept = 7");
  const stopped = await fortran("print *, 'started'\ndo\nend do", {}, () => session.stop());
  expect(stopped).toMatchObject({ status: "stopped", words: "started" });
  expect((await fortran("kept")).value?.text).toBe(stopped.stateLost ? undefined : "7");
});

test("Stop also ends a cell that waits for ever", async () => {
  const waiting = typescript("console.log('started'); await new Promise(() => {})", {}, () => session.stop());
  expect((await waiting).status).toBe("stopped");
  expect((await typescript("1 + 1")).value?.text).toBe("2");
});

test("a flood of output ends that run only", async () => {
  await fortran("integer :: kept = 7");
  const flood = await fortran("do\n  print *, 'again'\nend do");
  expect(flood).toMatchObject({ status: "too-much-output", stateLost: false, messages: [{ at: { line: 2 } }] });
  expect(flood.output).toHaveLength(10_000);
  expect((await fortran("print *, kept")).words).toBe("7");
});

test("endless recursion is an error at its line", async () => {
  const { messages } = await fortran("recursive subroutine down(n)\n call down(n + 1)\nend subroutine\ncall down(1)");
  expect(messages[0].message).toMatch(/recursion is too deep/);
});

test("running out of memory ends that run only", async () => {
  const greedy = await fortran("real(8), pointer :: p(:)\nallocate(p(200000000))\ndo\n  p = 1\nend do");
  expect(greedy.status).toBe("out-of-memory");
  expect((await fortran("1 + 1")).value?.text).toBe("2");
});

test("restart forgets everything", async () => {
  await fortran("integer :: kept = 7");
  session.restart();
  expect(await session.variables()).toEqual([]);
  expect((await fortran("kept")).status).toBe("refused");
});
