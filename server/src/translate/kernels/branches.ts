import { extendsType } from "../../semantics/index.js";
import type {
  Block,
  CaseValue,
  DerivedTypeSymbol,
  Expr,
  SelectCase,
  SelectType,
  Type,
} from "../../semantics/model/index.js";
import { defaultLast } from "../statements/branches.js";
import { convert, operate, scalarOf } from "./arithmetic.js";
import type { Compilation } from "./compilation.js";
import { entityOf } from "./designators.js";
import { isText, unsuited } from "./entities.js";
import { dynamicTypesOf, isAmong, tagOf } from "./memory/dynamic-types.js";
import { compileBlock } from "./statements.js";
import { apply, int, type Node } from "../../optimise/wasm/nodes.js";

/** A condition, with its temporary arrays freed before anything branches on it. */
export function test(k: Compilation, condition: Expr, span = k.activation.span): Node {
  k.activation.span = span;
  let node = int(0);
  k.temporarily(() => {
    [node] = scalarOf(k, condition);
    if (k.builder.steps.length > 0) node = k.builder.keep(node);
  });
  return node;
}

export function compileChain(
  k: Compilation,
  arms: readonly { holds?: () => Node; body: Block; before?: () => void }[],
): void {
  k.builder.chain(
    arms.map(({ holds, before, body }) => ({
      holds,
      body: (): void => {
        before?.();
        compileBlock(k, body);
      },
    })),
  );
}

export function compileSelect(k: Compilation, { selector, clauses }: SelectCase): void {
  const { type } = selector;
  const subject = (isText(type) ? scalarOf(k, selector) : [test(k, selector)]).map((part) => k.builder.keep(part));
  const compare = (operator: string, limit: Expr | undefined): Node =>
    limit ? operate(k, operator, subject, convert(k, scalarOf(k, limit), limit.type, type), type)[0] : int(1);
  const matches = (value: CaseValue): Node =>
    "value" in value
      ? compare("==", value.value)
      : apply("and", compare(">=", value.lower), compare("<=", value.upper));
  compileChain(
    k,
    defaultLast(clauses, ({ values }) => !values).map(({ values, body }) => ({
      body,
      holds: values && (() => values.map(matches).reduce((any, own) => apply("or", any, own))),
    })),
  );
}

export function compileSelectType(k: Compilation, { selector, clauses }: SelectType): void {
  const value = entityOf(k, selector, true);
  const tag = tagOf(k, selector.type, value);
  const possible = dynamicTypesOf(k, selector.type, tag);
  const symbolOf = (type: Type): DerivedTypeSymbol => (type.category === "derived" ? type.symbol : unsuited());
  const takes = ({ type, exact }: SelectType["clauses"][number], symbol: DerivedTypeSymbol): boolean =>
    !type || (exact ? symbol === symbolOf(type) : extendsType(symbol, symbolOf(type)));
  // `type is` comes first, then `class is` with the most ancestors, and `class default` last.
  const { types } = k.ctx.plan.usage;
  const closeness = ({ type, exact }: SelectType["clauses"][number]): number => {
    if (!type) return -1;
    return exact ? types.length + 1 : types.filter((symbol) => extendsType(symbolOf(type), symbol)).length;
  };
  compileChain(
    k,
    clauses
      .toSorted((a, b) => closeness(b) - closeness(a))
      .map((clause) => ({
        body: clause.body,
        holds: () =>
          isAmong(
            k,
            tag,
            possible.filter((symbol) => takes(clause, symbol)),
          ),
        before: () => k.variables.set(clause.variable, value),
      })),
  );
}
