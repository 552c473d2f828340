// Moves `let x = 0` from the top of a function to where `x` is first set, as `const` if it is set only there.
// A variable that serves several loops or branches, each of which sets it first, becomes one variable in each.
import { declaration } from "../build/statements.js";
import { namedType } from "../build/types.js";
import { mentions } from "../mentions.js";
import type { Declarator, Expression, Module, Statement, StatementOf, Type } from "../nodes.js";
import { withoutTypes } from "../walk.js";
import { needsAnnotation, typeOfLiteral } from "./annotations.js";
import { Edits } from "./edits.js";
import { type Declared, isLoneLocal, type Site, type Survey, type Use } from "../survey.js";

/** A statement that holds uses of the variable: in its own expressions, or in the lists inside it. */
interface Touch {
  site: Site;
  own: Use[];
  lists: Map<Statement[], Touch[]>;
}

/** An assignment that becomes a declaration. */
interface Home {
  site: Site;
  value: Expression;
  isSetAgain: boolean;
  /** The loop whose head it is in. */
  loop?: StatementOf<"for">;
}

/** The statements of the declaration's own list that use the variable, in order. */
function touchesOf({ uses, site: { list } }: Declared): Touch[] | undefined {
  const known = new Map<Site, Touch>();
  const top: Touch[] = [];
  const touchAt = (site: Site): Touch | undefined => {
    if (known.has(site)) return known.get(site);
    const touch: Touch = { site, own: [], lists: new Map() };
    known.set(site, touch);
    if (site.list === list) return (top.push(touch), touch);
    const lists = site.parent && touchAt(site.parent)?.lists;
    if (lists && !lists.get(site.list)?.push(touch)) lists.set(site.list, [touch]);
    return lists && touch;
  };
  return uses.every((use) => touchAt(use.site)?.own.push(use)) ? top : undefined;
}

function writesIn({ own, lists }: Touch): boolean {
  return own.some(({ isWrite }) => isWrite) || [...lists.values()].some((touches) => touches.some(writesIn));
}

function unlabelled(statement: Statement): Statement {
  return statement.kind === "labelled" ? unlabelled(statement.statement) : statement;
}

/** The value that a statement assigns to the name, if it does only that and does not read the name. */
function valueSetBy(statement: Statement | undefined, name: string): Expression | undefined {
  if (statement?.kind !== "expression" || statement.expression.kind !== "assign") return undefined;
  const { operator, target, value } = statement.expression;
  return !operator && target.kind === "name" && target.name === name && !mentions(value, name) ? value : undefined;
}

/** Whether every use inside a statement can have its declaration inside it too. Those are added to `homes`. */
function findHomesWithin({ site, own, lists }: Touch, name: string, homes: Home[]): boolean {
  const loop = unlabelled(site.statement);
  const value = loop.kind === "for" && valueSetBy(loop.start, name);
  if (value) return homes.push({ site, value, loop, isSetAgain: true }) > 0;
  return own.length === 0 && [...lists.values()].every((touches) => findHomes(touches, name, homes));
}

function findHomes(touches: readonly Touch[], name: string, homes: Home[]): boolean {
  for (const [index, touch] of touches.entries()) {
    const value = valueSetBy(touch.site.statement, name);
    if (!value) {
      if (findHomesWithin(touch, name, homes)) continue;
      return false;
    }
    // The loops at the end that only count with the variable get counters of their own.
    const served = touches.slice(index + 1);
    const counters: Home[] = [];
    for (let found: Home[] = []; served.length > 1; served.pop(), found = []) {
      if (!findHomesWithin(served[served.length - 1], name, found) || !found.every(({ loop }) => loop)) break;
      counters.push(...found);
    }
    homes.push({ site: touch.site, value, isSetAgain: served.some(writesIn) }, ...counters);
    // A branch without braces cannot hold a declaration.
    return !touch.site.parent || !("compact" in unlabelled(touch.site.parent.statement));
  }
  return true;
}

/** The first use, inside any branches and blocks that hold all the uses. */
function firstSiteOf(touches: readonly Touch[]): Site {
  const [{ site, own, lists }] = touches;
  const statement = unlabelled(site.statement);
  const runsOnce = statement.kind === "block" || (statement.kind === "if" && !statement.compact);
  const [inner] = lists.values();
  return touches.length === 1 && own.length === 0 && lists.size === 1 && runsOnce ? firstSiteOf(inner) : site;
}

class Declarations {
  readonly edits = new Edits();
  /** The names of constants and imports, whose one value TypeScript may know. */
  private readonly constants = new Set<string>();

  constructor(private readonly survey: Survey) {
    for (const { name, declarator, site } of survey.all) {
      const { statement } = site;
      const isConstant = statement.kind === "declaration" && statement.keyword === "const" && !declarator?.type;
      if (isConstant || statement.kind === "import") this.constants.add(name);
    }
  }

  move(local: Declared): void {
    const { name, declarator, site, uses } = local;
    const first = declarator?.value;
    // A comment above a declaration may speak of the whole function, or of several variables.
    if (!first || site.isInClause || site.statement.leading || uses.some(({ closure }) => closure === "function"))
      return;
    const isLiteral = typeOfLiteral(first) !== undefined || withoutTypes(first).kind === "null";
    const stated = declarator.type ?? (first.kind === "cast" ? first.type : undefined);
    const type = (isLiteral ? stated : undefined) ?? typeOfLiteral(first) ?? this.typeOfBlank(first);
    const touches = (isLiteral || type) && touchesOf(local);
    if (!touches || (touches.length > 0 && touches[0].site.index <= site.index)) return;
    if (touches.length === 0) return site.statement.trailing ? undefined : this.edits.remove(site);
    // A closure may outlive a pass of a loop, so its variable stays one, in the same list.
    const isCaptured = uses.some(({ closure }) => closure);
    const value = isCaptured && valueSetBy(touches[0].site.statement, name);
    const homes: Home[] = value ? [{ site: touches[0].site, value, isSetAgain: touches.slice(1).some(writesIn) }] : [];
    if (type && (value || (!isCaptured && findHomes(touches, name, homes))))
      return this.settle(site, declarator, homes, type);
    if (!isLiteral || site.statement.trailing) return;
    this.edits.insertBefore(isCaptured ? touches[0].site : firstSiteOf(touches), {
      ...declaration("let", declarator.target, first, declarator.type),
      origin: site.statement.origin,
    });
    this.edits.remove(site);
  }

  /** The type of a blank string or a complex zero, which the runtime makes without any effect. */
  private typeOfBlank(value: Expression): Type | undefined {
    if (value.kind !== "call" && value.kind !== "new") return undefined;
    if (value.callee.kind !== "name" || !value.args.every(({ kind }) => kind === "number" || kind === "name"))
      return undefined;
    const maker = this.survey.runtimeCalleeOf(value);
    return maker === "blanks"
      ? namedType("string")
      : maker === "Complex" || maker === "Complex32"
        ? namedType(value.callee)
        : undefined;
  }

  private settle(
    site: Site,
    { target, type: stated, value: first }: Declarator,
    homes: readonly Home[],
    type: Type,
  ): void {
    // The comment that describes the variable goes with its first declaration.
    const [{ statement }] = homes.map((home) => home.site);
    if (site.statement.trailing) statement.trailing = [statement.trailing, site.statement.trailing].join(" ").trim();
    delete site.statement.trailing;
    const isBoolean = type.kind === "named" && type.name === "boolean";
    const mayBeLiteral = (other: string): boolean => isBoolean || this.constants.has(other);
    for (const home of homes) {
      const keyword = home.isSetAgain ? "let" : "const";
      const isTyped =
        stated !== undefined || first?.kind === "cast" || needsAnnotation(keyword, home.value, mayBeLiteral);
      const declared = declaration(keyword, { ...target }, home.value, isTyped ? type : undefined);
      if (home.loop) home.loop.start = declared;
      else this.edits.replace(home.site, declared);
    }
    this.edits.remove(site);
  }
}

export function declareWhereSet(module: Module, survey: Survey): Module {
  const declarations = new Declarations(survey);
  for (const local of survey.all) if (isLoneLocal(local, "let")) declarations.move(local);
  return declarations.edits.applyTo(module);
}
