import { join } from "node:path";
import { afterAll, afterEach, expect } from "vitest";
import { PATIENCE, root } from "./setup.mjs";

/** Closes VS Code after a file's tests. One that fails leaves a picture of the window in out/editor-failures. */
export function forThisFile(workbench) {
  afterEach(async ({ task }) => {
    if (task.result?.state !== "fail") return;
    const name = `${task.name.replace(/\W+/g, "-")}.png`;
    await workbench.page.screenshot({ path: join(root, "out", "editor-failures", name) });
  });
  afterAll(() => workbench.close());
  return workbench;
}

/** An expectation that waits until it holds. */
export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE, interval: 100 });
}
