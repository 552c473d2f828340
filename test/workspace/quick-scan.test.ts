import fc from "fast-check";
import { expect, test } from "vitest";
import { quickScan } from "../../server/src/workspace/quick-scan.js";
import { WordFilter } from "../../server/src/workspace/word-filter.js";

test("the quick scan lists what a file defines and includes, and no comment or interface", () => {
  const text = `C     This subroutine adds
      MODULE Grid
#include "sub/Sizes.h"
      interface
        subroutine elsewhere(x)
        end subroutine
      end interface
      end module grid
      submodule (grid:base) parts
      end submodule
      DOUBLE PRECISION FUNCTION DNORM( N )
      ENTRY Second
      call function_like(1) ! function noted(x)
      END
complex(kind=8) function twist(z); end
`;
  expect(quickScan(text)).toEqual({
    units: ["module grid", "submodule grid", "procedure dnorm", "procedure second", "procedure twist"],
    includes: ["sizes.h"],
    unsure: false,
  });
});

test.each(["subroutine &\n  b()", "subroutine lo&\n&ng()", "      SUBROUTINE LO\n     &NG", "      SUBROUTINE B C(X)"])(
  "the quick scan is unsure of %j",
  (text) => expect(quickScan(`subroutine a()\nend\n${text}\nend\n`).unsure).toBe(true),
);

test("a word filter holds every word of its text, in any case, and few others", () => {
  const words = fc.array(fc.stringMatching(/^[a-z][a-z0-9_]{0,12}$/), { minLength: 1 });
  const holdsAll = (all: string[]) => all.every((word) => new WordFilter(all.join("%").toUpperCase()).mayHold(word));
  fc.assert(fc.property(words, holdsAll), { seed: 1 });
  const filter = new WordFilter(STATEMENTS);
  expect(
    Array.from({ length: 1000 }, (_, n) => `other${n}`).filter((word) => filter.mayHold(word)).length,
  ).toBeLessThan(50);
});

const STATEMENTS = Array.from({ length: 300 }, (_, n) => `  call update(field${n}, time_step)\n`).join("");

test("a module whose next line is indented by five is a candidate, since a template gets no second look", () => {
  const scan = quickScan("module grid\n     use kinds\nend module\n");
  expect(scan).toMatchObject({ units: ["module grid"], unsure: true });
});
