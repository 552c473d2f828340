import { expect, test } from "vitest";
import { translated } from "../support/run.js";
import { allPrograms } from "../translate/programs.js";
import { read, withoutPlaces } from "./support.js";

const modes = [{ checks: true }, { checks: false, trace: true }];

test.each(allPrograms)("the text of $name reads back as the tree that it was printed from", ({ name, text, flags }) => {
  for (const options of modes) {
    const { files } = translated({ [name]: text }, { ...options, flags, kernels: false });
    expect(files).not.toHaveLength(0);
    for (const { tree, code, origins } of files) {
      expect(withoutPlaces(read(code).body)).toEqual(withoutPlaces(tree.body));
      expect(origins).toHaveLength(code.split("\n").length);
    }
  }
});
