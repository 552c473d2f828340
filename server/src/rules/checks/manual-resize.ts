import { quote } from "../../analysis/designators.js";
import { resizeFix } from "../resize/fix.js";
import { proveResize } from "../../analysis/resize/prove.js";
import { recogniseResizes } from "../../analysis/resize/recognise.js";
import type { Rule } from "../rule.js";

export const manualResize: Rule = {
  name: "manual-resize",
  level: "hint",
  summary:
    "An array is grown or shrunk by hand, keeping its elements in place: allocate a temporary, copy, then `move_alloc` or reallocate and copy back.",
  details: `
Each copy of this idiom is a chance to get a bound wrong, and one \`call reallocate(...)\` says the same. The copy may be
an assignment, a loop, a \`forall\` or a \`source=\`. Code that moves, drops or computes elements is no resize.`,
  example: `
subroutine grow(samples, extra)
  real, allocatable, intent(inout) :: samples(:)
  integer, intent(in) :: extra
  real, allocatable :: larger(:)
  allocate(larger(size(samples) + extra))
  larger(1:size(samples)) = samples
  call move_alloc(larger, samples)
end subroutine grow`,
  fix: `
Replaces the statements with one \`call reallocate(...)\` that keeps bounds, contents and fill value, adds
\`use ResizableArray\` and removes the dead temporary. \`farport modules\` writes that module. For an array of a derived
type, the fix adds a specific procedure of \`reallocate\` to your file instead. Where the project holds FARLib, the fix
relies only on what that library does.

The fix is safe, and is offered only where all of this is proved:

- The lower bounds stay as they are. For a dummy argument, that is checked against every call in the project.
- No statement in between could tell the difference, and nothing reads the temporary or a loop index afterwards.
- Nothing sees the old storage in another way while it lasts: no pointer, \`associate\` name, address from \`c_loc\` or
  \`loc\`, called procedure, or other argument that a caller in the project takes from the same array.
- The \`allocate\` has no \`stat=\`, the arrays are not pointers, and their type has no finaliser or defined assignment.

With extents of a kind other than the default, it is offered but is not safe.`,
  check(context) {
    const { program, scope } = context;
    const resizes = recogniseResizes(program, scope);
    for (const resize of resizes) {
      const proof = proveResize(program, resize, resizes);
      const fix = proof && resizeFix(context, resize, proof);
      const [array, temporary] = [resize.array, resize.temporary].map((name) => quote(scope, name));
      const copy = resize.items.find(({ steps }) => steps.some(({ kind }) => kind === "copy"));
      context.report({
        at: resize.anchor,
        message: `${array} is resized by hand through ${temporary}${fix ? "; one call of reallocate does the same" : ""}`,
        related: copy && [{ message: "copied here", at: copy.statement }],
        fixes: [fix],
      });
    }
  },
};
