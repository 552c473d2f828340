// Constructs that run one of several blocks.
import type {
  Block,
  CaseValue,
  Expr,
  If,
  SelectCase,
  SelectRank,
  SelectType,
  Variable,
  Where,
} from "../../../semantics/model/index.js";
import { anyFact, atLeast, combined, type Fact, isZero, not, TRUE } from "../domain/facts.js";
import { argumentsIn } from "../domain/independence.js";
import { joinAll } from "../domain/join.js";
import { anyNumber, type Quantity, minus, tick, unknownNumber } from "../domain/quantities.js";
import type { State } from "../domain/state.js";
import type { Run } from "../run.js";
import { branch, type Branches, split } from "../transfer/conditions.js";
import { containerOf, storageOf } from "../queries/designators.js";
import { evaluate, evaluateCopied, isDesignator, locate, markRead, mayChange, reach } from "../transfer/evaluate.js";
import { factOf, followedPlace, numberOf } from "../queries/numbers.js";
import { inheritedBounds } from "../queries/shapes.js";
import { forgetUnset } from "../checks/growth.js";

export type RunBlock = (block: Block) => void;

/** `test` gives nothing for the clause that takes what the others leave. */
function choose<C>(
  run: Run,
  clauses: C[],
  test: (clause: C) => Branches | undefined,
  runClause: (clause: C) => void,
  looksComplete: boolean,
): void {
  const ends: (State | undefined)[] = [];
  const start = tick();
  let rest: State | undefined = run.state;
  for (const clause of clauses) {
    if (!rest) break;
    run.resume(rest);
    const [taken, others]: Branches = test(clause) ?? [rest, undefined];
    rest = others;
    run.resume(taken);
    if (taken) runClause(clause);
    ends.push(run.leave());
  }
  // Whoever lists several cases and no default believes that there are no others, unless a caller picks one.
  if (looksComplete && rest && !argumentsIn(rest.path.since(start).map(({ fact }) => fact))) rest.doubt();
  run.resume(joinAll([...ends, rest]));
}

export function runIf(run: Run, statement: If, runBlock: RunBlock): void {
  const test = ({ condition, header }: If["clauses"][number]): Branches | undefined => {
    run.at(statement, statement.inline ? statement.header : header);
    return condition && branch(run, condition);
  };
  choose(run, statement.clauses, test, ({ body }) => runBlock(body), statement.clauses.length > 1);
}

function matches(run: Run, selector: Expr, value: Quantity, option: CaseValue): Fact {
  if ("value" in option && selector.type.category === "logical") {
    return factOf(run, option.value) === TRUE ? factOf(run, selector) : not(factOf(run, selector));
  }
  if (selector.type.category !== "integer") {
    return "value" in option ? isZero(run.derivations.of("compare", [value, numberOf(run, option.value)])) : anyFact();
  }
  if ("value" in option) return isZero(minus(value, numberOf(run, option.value)));
  const { lower, upper } = option;
  return combined("all", [
    lower ? atLeast(value, numberOf(run, lower)) : TRUE,
    upper ? atLeast(numberOf(run, upper), value) : TRUE,
  ]);
}

const defaultLast = <C>(clauses: C[], isDefault: (clause: C) => boolean): C[] => [
  ...clauses.filter((clause) => !isDefault(clause)),
  ...clauses.filter(isDefault),
];

export function runSelectCase(run: Run, { selector, clauses }: SelectCase, runBlock: RunBlock): void {
  evaluate(run, selector);
  const value = numberOf(run, selector);
  const test = ({ values }: SelectCase["clauses"][number]): Branches | undefined =>
    values &&
    split(
      run.state,
      combined(
        "any",
        values.map((option) => matches(run, selector, value, option)),
      ),
    );
  choose(
    run,
    defaultLast(clauses, ({ values }) => !values),
    test,
    ({ body }) => runBlock(body),
    clauses.length > 1,
  );
}

export function evaluateSelector(run: Run, selector: Expr): void {
  if (!isDesignator(selector)) return evaluateCopied(run, selector);
  reach(run, selector);
  markRead(run, selector);
  const container = run.unsetArrays.size > 0 ? containerOf(run, selector) : undefined;
  if (container) forgetUnset(run, (array) => array === container);
}

/** Makes an associate name stand for its selector, which has been evaluated. */
export function bind(run: Run, variable: Variable, selector: Expr): void {
  const place = storageOf(run, selector);
  const isValue = !isDesignator(selector) && selector.type.category === "integer";
  run.aliases.set(variable, {
    place:
      selector.type.category === "integer" || selector.type.category === "logical"
        ? followedPlace(run, selector)
        : place,
    container: containerOf(run, selector),
    bounds:
      variable.rank === selector.rank
        ? inheritedBounds(run, selector, () => unknownNumber({ isExtent: true }))
        : undefined,
    number: isValue ? numberOf(run, selector) : place ? undefined : anyNumber(),
  });
}

export function runSelectType(run: Run, statement: SelectType | SelectRank, runBlock: RunBlock): void {
  const { selector } = statement;
  if (statement.kind === "select-type") evaluateSelector(run, selector);
  else {
    // Its names may be allocatable or pointers, and are not followed.
    locate(run, selector);
    mayChange(run, selector);
  }
  type Clause = (typeof statement.clauses)[number];
  const isDefault = (clause: Clause): boolean => ("exact" in clause ? !clause.type : clause.rank === undefined);
  const runClause = ({ variable, body }: Clause): void => {
    if (statement.kind === "select-type") bind(run, variable, selector);
    // The dynamic type is often the only one that there can be.
    if (statement.clauses.some((clause) => clause.variable === variable && isDefault(clause))) run.state.doubt();
    runBlock(body);
    run.aliases.delete(variable);
  };
  const test = (clause: Clause): Branches | undefined => (isDefault(clause) ? undefined : split(run.state, anyFact()));
  choose<Clause>(run, defaultLast<Clause>(statement.clauses, isDefault), test, runClause, true);
}

export function runWhere(run: Run, statement: Where, runBlock: RunBlock): void {
  const { masked, mask: outer } = run;
  for (const { mask, header, body } of statement.clauses) {
    run.at(statement, header);
    if (mask) evaluate(run, mask);
    run.masked = true;
    run.mask = mask ?? run.mask;
    runBlock(body);
  }
  run.masked = masked;
  run.mask = outer;
}
