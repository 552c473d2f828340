// The executable statements that hold no others.
import type { Span } from "../../source/source.js";
import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import { checkArguments, type Site } from "../expressions/arguments.js";
import { checkItems } from "../expressions/array-constructors.js";
import { callMember, callNamed } from "../expressions/calls.js";
import { checkExpression, checkInteger, checkOptional } from "../expressions/expressions.js";
import type { Expr, InputOutput, Statement } from "../model/index.js";
import {
  callStatement,
  checkAllocatable,
  checkAllocate,
  checkAssignment,
  checkPointer,
  checkPointerAssignment,
} from "./assignments.js";
import { baseOf, type Surroundings } from "./body.js";

function checkCall(node: ast.Call, context: Context): Statement {
  const { callee } = node;
  const site: Site = { span: node, form: "subroutine", args: checkArguments(node.args, context), context };
  let call: Expr;
  if (callee.kind === "name") call = callNamed(callee, site);
  else if (callee.kind === "member") call = callMember(checkExpression(callee.base, context), callee, site);
  else call = context.fail(callee, "This is not a subroutine");
  return callStatement(call, baseOf(node));
}

function checkInputOutput(node: ast.InputOutput, context: Context): Statement {
  const { operation, format, branches } = node;
  const named = node.specifiers.get("nml") ?? (typeof format === "object" ? format : undefined);
  const group = named?.kind === "name" ? context.lookup(named.key) : undefined;
  const namelist = group?.kind === "namelist" ? group : undefined;
  const statement: InputOutput = {
    kind: "io",
    operation,
    unit: checkOptional(node.unit, context),
    format: namelist ? undefined : typeof format === "object" ? checkExpression(format, context) : format,
    namelist,
    specifiers: new Map(),
    branches,
    items: checkItems(node.items, context, "scope"),
    scope: context.scope,
    ...baseOf(node),
  };
  for (const [keyword, value] of node.specifiers) {
    if (keyword !== "nml") statement.specifiers.set(keyword, checkExpression(value, context));
    else if (!namelist) {
      if (group?.kind !== "unknown") context.error(value, "This is not a namelist group");
      return { kind: "unknown", ...baseOf(node) };
    }
  }
  return statement;
}

function checkExit(node: ast.ExitOrCycle, { around, context }: Surroundings): Statement {
  const { kind, name } = node;
  const construct = around.findLast((outer) =>
    name
      ? "name" in outer && outer.name?.toLowerCase() === name.key
      : outer.kind === "do" || outer.kind === "do-concurrent",
  );
  if (construct) return { kind, construct, ...baseOf(node) };
  context.error(
    node,
    name ? `No construct around this ${kind} is named '${name.name}'` : `This ${kind} is not inside a loop`,
  );
  return { kind: "unknown", ...baseOf(node) };
}

function checkImageControl(node: ast.ImageControl, context: Context): Statement {
  const args = checkArguments(
    node.args.filter(({ value }) => value.kind !== "star"),
    context,
  );
  const operands = args.filter(({ keyword }) => !keyword).map(({ value }) => value);
  const specifiers = new Map(args.flatMap(({ keyword, value }) => (keyword ? [[keyword, value]] : [])));
  return { kind: "image-control", keyword: node.keyword, operands, specifiers, ...baseOf(node) };
}

export function checkAction(node: Exclude<ast.Executable, { header: Span }>, place: Surroundings): Statement {
  const { context } = place;
  switch (node.kind) {
    case "assignment":
      return checkAssignment(node, context);
    case "pointer-assignment":
      return checkPointerAssignment(node, context);
    case "call":
      return checkCall(node, context);
    case "allocate":
      return checkAllocate(node, context);
    case "deallocate": {
      const objects = node.objects.map((object) => checkAllocatable(object, context));
      return {
        kind: node.kind,
        objects,
        stat: checkOptional(node.stat, context),
        errmsg: checkOptional(node.errmsg, context),
        ...baseOf(node),
      };
    }
    case "nullify":
      return {
        kind: node.kind,
        pointers: node.pointers.map((pointer) => checkPointer(pointer, context)),
        ...baseOf(node),
      };
    case "io":
      return checkInputOutput(node, context);
    case "exit":
    case "cycle":
      return checkExit(node, place);
    case "goto":
      return { kind: node.kind, target: node.target, ...baseOf(node) };
    case "computed-goto":
      return {
        kind: node.kind,
        selector: checkInteger(node.selector, context),
        targets: node.targets,
        ...baseOf(node),
      };
    case "assigned-goto":
      return {
        kind: node.kind,
        variable: checkExpression(node.variable, context),
        targets: node.targets,
        ...baseOf(node),
      };
    case "assign-label":
      return {
        kind: node.kind,
        variable: checkExpression(node.variable, context),
        target: node.target,
        ...baseOf(node),
      };
    case "arithmetic-if":
      return { kind: node.kind, value: checkExpression(node.value, context), targets: node.targets, ...baseOf(node) };
    case "return":
      return { kind: node.kind, alternate: node.alternate && checkInteger(node.alternate, context), ...baseOf(node) };
    case "stop":
      return {
        kind: node.kind,
        form: node.form,
        code: checkOptional(node.code, context),
        quiet: checkOptional(node.quiet, context),
        ...baseOf(node),
      };
    case "continue":
      return { kind: node.kind, ...baseOf(node) };
    case "image-control":
      return checkImageControl(node, context);
    case "entry": {
      const procedure = context.scope.entries.find(({ key }) => key === node.name.key);
      if (!procedure) context.error(node, "An entry must stand in a procedure, outside any construct");
      return procedure ? { kind: node.kind, procedure, ...baseOf(node) } : { kind: "unknown", ...baseOf(node) };
    }
  }
}
