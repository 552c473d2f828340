import { findResizes } from "../../analysis/resize/index.js";
import type { Block, Expr, Statement } from "../../semantics/model/index.js";
import { INTEGER } from "../emit/stand-ins.js";
import { routineOf } from "../plan/facts.js";
import { labelsAt, type Region, regionsOf } from "../control/regions.js";
import { compileAllocate, compileDeallocate, compileResize } from "./allocation.js";
import { convert, operate } from "./arithmetic.js";
import { compileAssignment, compileWhere } from "./assignments.js";
import { compileChain, compileSelect, compileSelectType, test } from "./branches.js";
import { compileCall } from "./calls.js";
import { checkAllocated } from "./checks.js";
import type { Compilation } from "./compilation.js";
import { entityOf } from "./designators.js";
import { type Entity, unsuited, withoutAllocation } from "./entities.js";
import { compileStop, escape, jump, NO_LABELS, within } from "./jumps.js";
import { declareLocals } from "./locals.js";
import { compileForall, compileLoop } from "./loops.js";
import { compileOutput } from "./output.js";
import { compileNullify, compilePointerAssignment } from "./pointers.js";
import { compileSubroutine } from "./subroutines.js";
import { apply, constant, int, type Node } from "../../optimise/wasm/nodes.js";

function associatedWith(k: Compilation, selector: Expr): Entity {
  const value = entityOf(k, selector, true);
  if (value.kind === "array") checkAllocated(k, value, selector);
  return value.kind === "array" ? withoutAllocation(value) : value;
}

function compileConstruct(k: Compilation, statement: Statement): void {
  switch (statement.kind) {
    case "if":
      return compileChain(
        k,
        statement.clauses.map(({ condition, body, header }) => ({
          body,
          holds: condition && (() => test(k, condition, header)),
        })),
      );
    case "select-case":
      return compileSelect(k, statement);
    case "forall":
      return compileForall(k, statement);
    case "select-type":
      return compileSelectType(k, statement);
    case "associate":
      for (const variable of statement.variables)
        k.variables.set(variable, associatedWith(k, variable.selector as Expr));
      return compileBlock(k, statement.body);
    case "block":
      if (statement === k.root) k.activation.returns = k.end;
      else declareLocals(k, statement.scope);
      return compileBlock(k, statement.scope.body);
    default:
      return unsuited();
  }
}

export function compileStatement(k: Compilation, statement: Statement, next = NO_LABELS): void {
  const { builder } = k;
  k.activation.span = "header" in statement ? statement.header : statement;
  const resizes = findResizes(routineOf(k.activation.scope), k.ctx.plan.program);
  const resize = resizes.find(({ statements }) => statements.includes(statement));
  if (resize) return resize.at === statement ? k.temporarily(() => compileResize(k, resize)) : undefined;
  switch (statement.kind) {
    case "continue":
      return;
    case "assignment":
      return k.temporarily(() => compileAssignment(k, statement));
    case "where":
      return k.temporarily(() => compileWhere(k, statement));
    case "call":
      return k.temporarily(() => compileCall(k, statement));
    case "allocate":
      return k.temporarily(() => compileAllocate(k, statement));
    case "io":
      return k.temporarily(() => compileOutput(k, statement));
    case "intrinsic-call":
      return k.temporarily(() => compileSubroutine(k, statement));
    case "pointer-assignment":
      return k.temporarily(() => compilePointerAssignment(k, statement));
    case "nullify":
      return k.temporarily(() => statement.pointers.forEach((pointer) => compileNullify(k, pointer)));
    case "deallocate":
      return k.temporarily(() => compileDeallocate(k, statement));
    case "do":
    case "do-concurrent":
      return compileLoop(k, statement, next);
    case "exit":
    case "cycle": {
      const target = k.activation.targets.findLast(({ construct }) => construct === statement.construct);
      return target
        ? builder.branch((statement.kind === "exit" ? target.end : target.again) ?? unsuited())
        : escape(k, statement);
    }
    case "goto":
      return jump(k, statement.target, statement, next);
    case "computed-goto": {
      const selector = builder.keep(convert(k, [test(k, statement.selector)], statement.selector.type, INTEGER)[0]);
      return statement.targets.forEach((target, i) =>
        builder.when(apply("eq", selector, int(i + 1)), () => jump(k, target, statement)),
      );
    }
    case "arithmetic-if": {
      const value = [builder.keep(test(k, statement.value))];
      const [negative, zero, positive] = statement.targets.map((target) => () => jump(k, target, statement, next));
      const compare = (operator: string): Node =>
        operate(k, operator, value, [constant(value[0].type, 0)], statement.value.type)[0];
      return builder.when(compare("<"), negative, () => builder.when(compare("=="), zero, positive));
    }
    case "return":
      return statement.alternate
        ? unsuited()
        : k.activation.returns
          ? builder.branch(k.activation.returns)
          : escape(k, statement);
    case "stop":
      return compileStop(k, statement);
    default:
      return k.temporarily(() =>
        builder.block((end) => within(k, { construct: statement, end }, () => compileConstruct(k, statement))),
      );
  }
}

/** `handled` are labels in the block that the loop around it sees to. */
export function compileBlock(k: Compilation, { statements }: Block, handled = NO_LABELS): void {
  const regions = regionsOf(k.ctx.plan, statements, handled);
  const compileRegion = ({ kind, start, end, labels }: Region): void => {
    if (kind === "block")
      k.builder.block((label) => within(k, { end: label, breaks: labels }, () => compileRange(start, end)));
    else if (kind === "loop")
      k.builder.loop((label) => within(k, { again: label, continues: labels }, () => compileRange(start, end)));
    else unsuited();
  };
  const compileRange = (start: number, end: number): void => {
    for (let index = start; index < end;) {
      const region = regions[0]?.start === index && regions[0].end <= end ? regions.shift() : undefined;
      if (region) compileRegion(region);
      else compileStatement(k, statements[index], labelsAt(statements, index + 1, NO_LABELS));
      index = region ? region.end : index + 1;
    }
  };
  compileRange(0, statements.length);
}
