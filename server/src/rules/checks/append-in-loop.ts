import { quote } from "../../analysis/designators.js";
import { appendOf, isInGotoLoop, loopsGrowing } from "../append/appends.js";
import { appendFix } from "../append/fix.js";
import type { Rule } from "../rule.js";

export const appendInLoop: Rule = {
  name: "append-in-loop",
  level: "hint",
  summary:
    "An assignment such as `a = [a, x]` or `a = [x, a]` can lengthen the same array on more than one pass of a loop.",
  details: `
Each pass copies the whole array, so the time grows with the square of its length. An append that ends the loop, or to an
array that each pass starts anew, is not reported.`,
  example: `
subroutine list_heavy(weights, picked)
  real, intent(in) :: weights(:)
  integer, allocatable, intent(out) :: picked(:)
  integer :: i
  allocate(picked(0))
  do i = 1, size(weights)
    if (weights(i) > 20.0) picked = [picked, i]
  end do
end subroutine list_heavy`,
  fix: `
Keeps a count, doubles the capacity when it is full, and trims the array on each way out of the loop. Other uses of the
array in the loop are cut to the count. It calls \`reallocate\` where the module \`ResizableArray\` covers the array.

The fix is safe. It is declined where something could see the spare room: a called procedure that reaches the array by
another name, a pointer, an allocatable dummy, a finaliser, or another thread.`,
  check(context) {
    const { outline, scope } = context;
    for (const statement of outline.ofKind("assignment")) {
      const append = appendOf(statement);
      const loops = append ? loopsGrowing(outline, append) : [];
      if (!append || (loops.length === 0 && !isInGotoLoop(outline, append))) continue;
      context.report({
        at: statement,
        message: `${quote(scope, append.array)} is copied whole each time that it grows in this loop, which takes quadratic time`,
        related: loops.slice(0, 1).map((loop) => ({ message: "the loop", at: loop })),
        fixes: [appendFix(context, append.array, loops)],
      });
    }
  },
};
