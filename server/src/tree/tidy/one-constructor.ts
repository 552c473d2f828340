// An allocatable local that is allocated once, and whose allocation nothing else can see, becomes a plain array:
// `const a = new Real64Array([n], "a")`.
import { list } from "../build/expressions.js";
import { declaration } from "../build/statements.js";
import type { Expression, ExpressionOf, Module, Parameter, Statement } from "../nodes.js";
import { onlyTouchesElements, PLAIN_ARRAYS, viewTakenBy } from "./array-uses.js";
import { Edits } from "./edits.js";
import { type Declared, isLoneLocal, type Survey, type Use } from "../survey.js";

class Allocations {
  readonly edits = new Edits();
  private readonly parameters: Map<Parameter | undefined, Declared>;
  private readonly verdicts = new Map<Declared, boolean>();

  constructor(private readonly survey: Survey) {
    this.parameters = new Map(survey.all.map((declared) => [declared.parameter, declared]));
  }

  merge(local: Declared): void {
    const { site, declarator, uses } = local;
    const made = declarator?.value;
    if (!declarator || made?.kind !== "new" || !PLAIN_ARRAYS.test(this.survey.runtimeCalleeOf(made) ?? "")) return;
    const [shape, ...rest] = made.args;
    if (shape?.kind !== "call" || this.survey.runtimeCalleeOf(shape) !== "allocatable" || site.isInClause) return;
    if (uses.length === 0 || uses.some(({ closure }) => closure === "function") || site.statement.leading) return;
    const [first, last] = [uses[0], uses[uses.length - 1]];
    const bounds = this.callOn(first, "allocate")?.args.slice(1);
    const [rank] = shape.args;
    if (!bounds || first.site.list !== site.list || rank?.kind !== "number" || rank.value !== bounds.length) return;
    if (uses[1]?.site === first.site || rest.some(({ kind }) => kind !== "string")) return;
    // An earlier release stays, since it gives the memory back while the function goes on.
    const isReleased = last.site.list === site.list && this.callOn(last, "deallocate") !== undefined;
    if (isReleased && !site.list.slice(last.site.index).every((statement) => this.onlyEnds(statement))) return;
    if (!uses.slice(1, isReleased ? -1 : undefined).every((use) => this.keepsAllocation(use))) return;
    const value: Expression = { ...made, args: [list(bounds), ...rest] };
    if (site.statement.trailing)
      first.site.statement.trailing = [first.site.statement.trailing, site.statement.trailing].join(" ").trim();
    delete site.statement.trailing;
    this.edits.replace(first.site, declaration("const", declarator.target, value, declarator.type));
    this.edits.remove(site);
    if (isReleased) this.edits.remove(last.site);
  }

  /** The call, if the use is the first argument of a statement that only calls that function of the runtime. */
  private callOn({ node, parent, grandparent, site }: Use, name: string): ExpressionOf<"call"> | undefined {
    const isWhole = parent.kind === "call" && parent.args[0] === node && grandparent === site.statement;
    return isWhole && grandparent.kind === "expression" && this.survey.runtimeCalleeOf(parent) === name
      ? parent
      : undefined;
  }

  private onlyEnds(statement: Statement): boolean {
    if (statement.kind === "expression") return this.survey.runtimeCalleeOf(statement.expression) === "deallocate";
    return statement.kind === "empty" || (statement.kind === "return" && (statement.value?.kind ?? "name") === "name");
  }

  private keepsAllocation(use: Use): boolean {
    if (onlyTouchesElements(this.survey, use)) return true;
    const { node, parent } = use;
    if (parent.kind !== "call" || parent.args.some(({ kind }) => kind === "spread")) return false;
    const callee = this.survey.calleeOf(parent);
    const definition = callee?.site.statement;
    if (definition?.kind !== "function" || callee?.parameter) return false;
    const parameter = definition.parameters[parent.args.indexOf(node as Expression)];
    const dummy = parameter && !parameter.rest && this.parameters.get(parameter);
    return dummy ? this.isOnlyViewed(dummy) : false;
  }

  private isOnlyViewed(dummy: Declared): boolean {
    if (!this.verdicts.has(dummy)) {
      // A function that passes the array to itself is taken to need the allocation.
      this.verdicts.set(dummy, false);
      const isHarmless = (use: Use): boolean =>
        (use.parent.kind !== "call" && viewTakenBy(use.site.statement, dummy.name) !== undefined) ||
        this.keepsAllocation(use);
      this.verdicts.set(dummy, dummy.uses.every(isHarmless));
    }
    return this.verdicts.get(dummy) as boolean;
  }
}

export function oneConstructor(module: Module, survey: Survey): Module {
  const imported = module.body
    .flatMap((statement) => (statement.kind === "import" ? statement.names : []))
    .map(({ name }) => name);
  // The profiler, and the errors that name the line of an allocation, know only what `allocate` has made.
  if (!imported.includes("allocatable") || imported.includes("trace")) return module;
  const allocations = new Allocations(survey);
  for (const local of survey.all) if (isLoneLocal(local, "const")) allocations.merge(local);
  return allocations.edits.applyTo(module);
}
