import { expect, test } from "vitest";
import { FileNames } from "../../server/src/translate/plan/names.js";

test("names that clash stay distinct and short, however many there are", () => {
  const names = new FileNames();
  names.reserve("action_3");
  const reserved = Array.from({ length: 5000 }, () => names.reserve("action"));
  expect(reserved.slice(0, 4)).toEqual(["action", "action_", "action_2", "action_4"]);
  expect(new Set(reserved).size).toBe(5000);
  expect(reserved.at(-1)).toBe("action_5000");
});
