import { expect, test } from "vitest";
import { formatTranslatedFile } from "../../server/src/migrate/format.js";
import { translated } from "../support/run.js";

test("each line of formatted code keeps the Fortran line of its statement", async () => {
  const long = "a_rather_long_name_for_a_number";
  const text = `subroutine s(${long}, k)
    ! Halve it.
    10 k = k / 2
    if (k > 9) goto 10
    if (k == 1) then
      print *, ${long}, ${long}, &
        ${long}, ${long}
    else if (k == 2) then
      k = 7
    end if
    end`;
  const { code, origins } = await formatTranslatedFile(translated(text).files[0]);
  const linesOf = (piece: string) =>
    code
      .split("\n")
      .flatMap((line, index) =>
        line.includes(piece) ? origins[index]?.file.positionAt(origins[index].start).line : [],
      );
  expect(linesOf("real32(a_")).toEqual([6, 6, 6, 6]);
  expect(["Halve", "/ 2", "} while", "} else if", "= 7"].flatMap(linesOf)).toEqual([3, 3, 4, 8, 9]);
});
