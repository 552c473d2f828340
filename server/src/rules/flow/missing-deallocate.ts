import { mayBeFinalised } from "../../analysis/flow/domain/places.js";
import { faultsOf, type MissingDeallocate } from "../../analysis/flow/index.js";
import type { Span } from "../../source/source.js";
import type { Fix, Rule, RuleContext } from "../rule.js";
import { insertAt } from "./exits.js";
import { note } from "./reporting.js";

function releaseAtExits(
  context: RuleContext,
  faults: MissingDeallocate[],
  exits: MissingDeallocate[],
): Fix | undefined {
  const [{ name, entity }] = faults;
  const editor = context.edit().claim(`release ${name.toLowerCase()}`);
  for (const { exit } of exits) {
    // A loop reaches an exit in more states than the analysis keeps apart.
    const inLoop = exit.statement && context.outline.ancestorsOf(exit.statement).some(({ kind }) => kind === "do");
    const isSure = !inLoop && faults.every((fault) => fault.exit.span !== exit.span || fault.certain);
    editor.claim(`exit ${exit.span.start}`);
    insertAt(
      context,
      editor,
      exit,
      isSure ? editor.code`deallocate(${name})` : editor.code`if (allocated(${name})) deallocate(${name})`,
    );
  }
  const readsOnReturn = exits.some(({ exit }) => exit.statement?.kind === "return" && exit.statement.alternate);
  return editor.fix(`Deallocate '${name}' at each exit that lacks it`, !mayBeFinalised(entity.type) && !readsOnReturn);
}

export const missingDeallocate: Rule = {
  name: "missing-deallocate",
  level: "off",
  summary:
    "An unsaved local allocatable set up by `allocate` can reach the end of its scope without `deallocate` or `move_alloc`.",
  details: `This is no leak: Fortran releases such a variable by itself. The rule is for teams whose standard asks that each \`allocate\`
has its \`deallocate\`.

Dummies, function results, saved variables and those of a module or a main program are meant to stay, and are not reported.`,
  example: `subroutine total_power(signal)
  real, intent(in) :: signal(:)
  real, allocatable :: power(:)
  allocate(power(size(signal)))
  power = signal**2
  print *, sum(power)
end subroutine
`,
  fix: "Inserts `deallocate(a)` at each exit that lacks it. It is safe, unless a final procedure may then run at another time.",
  check(context) {
    const byAllocation = new Map<string, MissingDeallocate[]>();
    for (const fault of faultsOf(context.program, context.scope, "missing-deallocate")) {
      const key = `${fault.site.span.start} ${fault.name}`;
      if (!byAllocation.has(key)) byAllocation.set(key, []);
      byAllocation.get(key)!.push(fault);
    }
    for (const faults of byAllocation.values()) {
      const exits = [...new Map<Span, MissingDeallocate>(faults.map((fault) => [fault.exit.span, fault])).values()];
      context.report({
        at: faults[0].site.span,
        message: `'${faults[0].name}' can reach the end of its scope without a deallocate.`,
        related: exits.flatMap(({ exit }) => note(exit, "still allocated here")),
        fixes: [releaseAtExits(context, faults, exits)],
      });
    }
  },
};
