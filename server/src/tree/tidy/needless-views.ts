// Drops `x = x.rebased()` and `x = x.shaped(n)` from the top of a function, where they make no difference.
import type { Expression, Module, Node, StatementOf } from "../nodes.js";
import { someNode } from "../walk.js";
import { arrayMethodOf, ignoresBounds, PLAIN_ARRAYS, viewTakenBy } from "./array-uses.js";
import { Edits } from "./edits.js";
import type { Declared, Survey, Use } from "../survey.js";

type View = NonNullable<ReturnType<typeof viewTakenBy>>;

class Views {
  private readonly named = new Map<Node, Declared>();
  private readonly functions = new Map<Node, Declared>();

  constructor(private readonly survey: Survey) {
    for (const declared of survey.all) {
      if (!declared.parameter && declared.site.statement.kind === "function")
        this.functions.set(declared.site.statement, declared);
      if (!declared.owner && !declared.declarator) continue;
      for (const { node, parent } of declared.uses) if (this.mayMatter(parent)) this.named.set(node, declared);
    }
  }

  /** Whether the names in a node can be arrays that are passed on, or their bounds. */
  private mayMatter(node: Node): boolean {
    return (
      node.kind === "list" || (node.kind === "call" && (node.callee.kind !== "member" || node.callee.name === "shaped"))
    );
  }

  /** The view that a function takes of its parameter before any other use, if it assigns the parameter only there. */
  viewOf({ name, owner, parameter, uses }: Declared): View | undefined {
    if (!parameter || owner?.kind !== "function" || uses.length === 0 || uses[0].site.list !== owner.body)
      return undefined;
    const view = viewTakenBy(uses[0].site.statement, name);
    return uses.slice(1).some(({ isWrite }) => isWrite) ? undefined : view;
  }

  isNeedless(dummy: Declared, view: View): boolean {
    return this.isNeverFelt(dummy, view) || this.isAlwaysGiven(dummy, view);
  }

  /** The body does the same for any bounds, uses the array at once, and calls nothing that could aim a pointer elsewhere. */
  private isNeverFelt({ owner, uses }: Declared, { method, args }: View): boolean {
    const [{ site }, , ...others] = uses;
    if (method !== "rebased" || args.length > 0 || others.length === 0 || others[0].site.list !== site.list)
      return false;
    if (!others.every((use) => !use.closure && ignoresBounds(this.survey, use))) return false;
    const mayRetarget = (node: Node): boolean => {
      if (node.kind !== "call") return false;
      if (node.callee.kind === "member") return !arrayMethodOf(this.survey, node) && !isMath(node.callee);
      const name = this.survey.runtimeCalleeOf(node);
      return name === undefined || /^(?:pointTo|remap|nullify|deallocate|release.*|discard.*)$/.test(name);
    };
    return !someNode(owner as Node, mayRetarget);
  }

  /** The function is private, and each call passes an array that already has that view. */
  private isAlwaysGiven({ owner, parameter }: Declared, view: View): boolean {
    const callee = owner as StatementOf<"function">;
    const { uses = [] } = this.functions.get(callee) ?? {};
    const position = callee.parameters.findIndex((each) => each === parameter);
    const passes = ({ node, parent }: Use): boolean => {
      if (parent.kind !== "call" || parent.callee !== node || parent.args.some(({ kind }) => kind === "spread"))
        return false;
      const bounds = this.boundsOf(parent.args[position]);
      if (view.method === "rebased") return view.args.length === 0 && bounds !== undefined;
      if (bounds === "from one" || bounds?.length !== view.args.length) return false;
      return view.args.every((wanted, d) => this.isSameCount(bounds[d], this.argumentFor(wanted, callee, parent.args)));
    };
    return !callee.exported && uses.length > 0 && uses.every(passes);
  }

  /** The extents of an argument whose lower bounds are all 1. */
  private boundsOf(arg: Node | undefined): Node[] | "from one" | undefined {
    const array = arg && this.named.get(arg);
    if (!array) return undefined;
    const made = array.declarator?.value;
    const isFixed = made?.kind === "new" && PLAIN_ARRAYS.test(this.survey.runtimeCalleeOf(made) ?? "");
    const shape = isFixed && !array.uses.some(({ isWrite }) => isWrite) ? made.args[0] : undefined;
    const view = this.viewOf(array);
    if (view?.method === "rebased") return view.args.length === 0 ? "from one" : undefined;
    const bounds = shape?.kind === "list" ? shape.items : view?.args;
    return bounds?.every(({ kind }) => kind === "number" || kind === "binary" || kind === "name") ? bounds : undefined;
  }

  /** What a call gives for one bound in the callee: the bound itself, or the argument for the parameter that it names. */
  private argumentFor(bound: Node, callee: StatementOf<"function">, args: Expression[]): Node | undefined {
    const count = this.named.get(bound);
    if (count?.owner !== callee) return bound;
    return count.uses.some(({ isWrite }) => isWrite)
      ? undefined
      : args[callee.parameters.findIndex((each) => each === count.parameter)];
  }

  private isSameCount(a: Node, b: Node | undefined): boolean {
    if (a.kind === "number") return b?.kind === "number" && a.value === b.value;
    const count = this.named.get(a);
    return (
      count !== undefined &&
      b !== undefined &&
      count === this.named.get(b) &&
      count.site.statement.kind !== "import" &&
      !count.uses.some(({ isWrite }) => isWrite)
    );
  }
}

function isMath({ object }: Expression & { kind: "member" }): boolean {
  return object.kind === "name" && object.name === "Math";
}

export function needlessViews(module: Module, survey: Survey): Module {
  const views = new Views(survey);
  const edits = new Edits();
  for (const dummy of survey.all) {
    const view = views.viewOf(dummy);
    if (view && views.isNeedless(dummy, view)) edits.remove(dummy.uses[0].site);
  }
  return edits.applyTo(module);
}
