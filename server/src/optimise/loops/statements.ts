// Compiles statements. Each function tells whether control can go on to the next statement.
import type { Statement, StatementOf } from "../../tree/nodes.js";
import { isLoop } from "../../tree/walk.js";
import type { Callable } from "../program.js";
import { knownInt, type Label } from "../wasm/nodes.js";
import { bindPattern } from "./calls.js";
import type { Compilation } from "./compilation.js";
import { truthOf } from "./conversions.js";
import { endsProgram, escape } from "./escapes.js";
import { evaluate } from "./expressions.js";
import type { JumpTarget } from "./frames.js";
import { booleanOf, compared, numberOf } from "./numbers.js";
import { compileLoop } from "./repetition.js";
import { asNumber, UNDEFINED, unsuited } from "./values.js";
import { constantPlace, kept, placeLike } from "./variables.js";

export function withTarget<T>(k: Compilation, target: JumpTarget, body: () => T): T {
  const { targets } = k.frame;
  targets.push(target);
  const result = k.nested(body);
  targets.pop();
  return result;
}

function compileDeclaration(k: Compilation, { declarators }: StatementOf<"declaration">): void {
  for (const { target, value, type } of declarators) {
    if (value) bindPattern(k, target, evaluate(k, value));
    else {
      const { kind } = type ? k.world.guesser.ofType(k.frame.unit, type) : { kind: "unknown" };
      const model =
        kind === "number"
          ? numberOf(0)
          : kind === "boolean"
            ? booleanOf(false)
            : unsuited("it declares a variable with no value");
      const binding = k.frame.unit.bindings.declaredBy(target);
      k.frame.variables.set(binding, placeLike(k, k.idOf(binding), model));
    }
  }
}

function compileIf(k: Compilation, { test, yes, no = [] }: StatementOf<"if">): boolean {
  const condition = truthOf(evaluate(k, test));
  const known = knownInt(condition);
  if (known !== undefined) return compileStatements(k, known ? yes : no);
  let goesOn = false;
  const branch = (statements: Statement[]) => (): void => {
    if (endsProgram(k, statements)) escape(k, statements);
    else if (k.nested(() => compileStatements(k, statements))) goesOn = true;
  };
  k.builder.when(condition, branch(yes), branch(no));
  return goesOn;
}

/** Each clause follows the end of a block of its own, and all blocks open before the tests. */
function compileSwitch(k: Compilation, { subject, clauses }: StatementOf<"switch">, labels: string[]): void {
  const { builder } = k;
  const value = kept(k, asNumber(evaluate(k, subject)));
  k.decisions.demand("bits", value.hopes.integer);
  builder.block((end) => {
    const starts: Label[] = [];
    const open = (index: number): void => {
      if (index < 0) {
        for (const [place, { test }] of clauses.entries())
          if (test) builder.branch(starts[place], compared("===", value, asNumber(evaluate(k, test))).test);
        return builder.branch(starts[clauses.findIndex(({ test }) => !test)] ?? end);
      }
      builder.block((start) => {
        starts[index] = start;
        open(index - 1);
      });
      const { body } = clauses[index];
      if (endsProgram(k, body)) escape(k, body);
      else compileStatements(k, body);
    };
    withTarget(k, { labels, takesPlainBreak: true, end }, () => open(clauses.length - 1));
  });
}

function compileJump(k: Compilation, node: StatementOf<"break" | "continue">): void {
  const isMeant = ({ labels, takesPlainBreak, next }: JumpTarget): boolean =>
    node.label === undefined
      ? node.kind === "break"
        ? takesPlainBreak
        : next !== undefined
      : labels.includes(node.label);
  const target = k.frame.targets.findLast(isMeant);
  if (target) k.builder.branch(node.kind === "break" ? target.end : (target.next as Label));
  else escape(k, [node]);
}

function compileStatement(k: Compilation, node: Statement, labels: string[] = []): boolean {
  k.at(node);
  if (node.kind === "labelled") return compileStatement(k, node.statement, [...labels, node.label]);
  if (isLoop(node)) compileLoop(k, node, labels);
  else if (node.kind === "switch") compileSwitch(k, node, labels);
  else if (labels.length > 0)
    k.builder.block((end) => withTarget(k, { labels, takesPlainBreak: false, end }, () => compileStatement(k, node)));
  else return compileSimple(k, node);
  return true;
}

function compileSimple(k: Compilation, node: Statement): boolean {
  const { frame } = k;
  if (endsProgram(k, [node]) || (node.kind === "return" && !frame.finish)) {
    escape(k, [node]);
    return false;
  }
  switch (node.kind) {
    case "expression":
      evaluate(k, node.expression);
      return true;
    case "declaration":
      compileDeclaration(k, node);
      return true;
    case "block":
      return compileStatements(k, node.body);
    case "if":
      return compileIf(k, node);
    case "break":
    case "continue":
      compileJump(k, node);
      return false;
    case "return":
      frame.finish?.(node.value ? evaluate(k, node.value) : UNDEFINED);
      return false;
    case "function":
    case "empty":
    case "type":
      return true;
    default:
      return unsuited(
        node.kind === "foreign" ? "it uses syntax outside the optimiser's subset" : `it has a '${node.kind}' statement`,
      );
  }
}

export function compileStatements(k: Compilation, statements: readonly Statement[]): boolean {
  const { frame } = k;
  for (const node of statements) {
    if (node.kind !== "function" || !node.body) continue;
    const value = { kind: "function", name: node.name, node: node as Callable, unit: frame.unit, frame } as const;
    frame.variables.set(frame.unit.bindings.declaredBy(node), constantPlace(value));
  }
  return statements.every((node) => compileStatement(k, node));
}
