import { expect, test } from "vitest";
import { quickScan } from "../../server/src/workspace/quick-scan.js";

test("a module whose next line is indented by five is a candidate, since a template gets no second look", () => {
  expect(quickScan("module grid\n     use kinds\nend module\n")).toMatchObject({
    units: ["module grid"],
    unsure: true,
  });
});
