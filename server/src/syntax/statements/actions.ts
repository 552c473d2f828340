import type * as ast from "../ast/index.js";
import type { Readers, Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { Fault } from "../tokens.js";
import { allocate, deallocate, moveAlloc } from "./allocation.js";
import { arraySpec } from "./type-spec.js";

/** `sign` is the index of the `=` or `=>`. */
export function assignment(reader: StatementReader, sign: number): Unplaced {
  if (reader.token(sign).key === "=") {
    const target = reader.expression(sign);
    reader.take();
    return { kind: "assignment", target, value: reader.expression() };
  }
  const pointer = reader.expression(reader.lastBrackets(sign, "("));
  const bounds = reader.at("(") ? arraySpec(reader).bounds : undefined;
  reader.expect("=>");
  return { kind: "pointer-assignment", pointer, bounds, target: reader.expression() };
}

function argument(reader: StatementReader): ast.Argument {
  const { start } = reader;
  const keyword = reader.argumentKeyword();
  let value: ast.Argument["value"];
  const mark = reader.start;
  if (!reader.accept("*") && !reader.accept("&")) value = reader.expression();
  else if (reader.atLabel()) value = { kind: "label", label: reader.label(), start: mark, end: reader.previousEnd };
  else value = { kind: "star", start: mark, end: reader.previousEnd };
  return { keyword, value, start, end: value.end };
}

function argumentList(reader: StatementReader): ast.Argument[] {
  return reader.at("(") ? reader.parenthesisedList(() => argument(reader)) : [];
}

function call(reader: StatementReader): Unplaced {
  const callee = reader.designator(reader.lastBrackets(reader.operandEnd(), "("));
  const args = argumentList(reader);
  const star = args.find(({ value }) => value.kind === "star");
  if (star) throw new Fault("A label must follow this '*'", star);
  return { kind: "call", callee, args };
}

function nullify(reader: StatementReader): Unplaced {
  return { kind: "nullify", pointers: reader.parenthesisedList(() => reader.designator()) };
}

function goto(reader: StatementReader): Unplaced {
  if (reader.atLabel()) return { kind: "goto", target: reader.label() };
  const variable = reader.at("(") ? undefined : (reader.optionalName() ?? reader.fail("a label"));
  reader.accept(",");
  const targets = reader.done ? [] : reader.parenthesisedList(() => reader.label());
  if (variable) return { kind: "assigned-goto", variable, targets };
  reader.accept(",");
  return { kind: "computed-goto", targets, selector: reader.expression() };
}

function assign(reader: StatementReader): Unplaced {
  const target = reader.label();
  if (!reader.keyword("to")) reader.fail("'to'");
  return { kind: "assign-label", target, variable: reader.name() };
}

function stop(reader: StatementReader, form: ast.Stop["form"]): Unplaced {
  const code = reader.optionalExpression();
  if (!reader.accept(",")) return { kind: "stop", form, code };
  reader.expect("quiet");
  reader.expect("=");
  return { kind: "stop", form, code, quiet: reader.expression() };
}

const IMAGE_CONTROLS =
  "sync all,sync images,sync memory,sync team,event post,event wait,form team,lock,unlock,fail image";

export const ACTIONS: Readers = {
  call: (reader) => moveAlloc(reader) ?? call(reader),
  allocate,
  deallocate,
  nullify,
  goto,
  assign,
  continue: () => ({ kind: "continue" }),
  exit: (reader) => ({ kind: "exit", name: reader.optionalName() }),
  cycle: (reader) => ({ kind: "cycle", name: reader.optionalName() }),
  return: (reader) => ({ kind: "return", alternate: reader.optionalExpression() }),
  stop: (reader) => stop(reader, "stop"),
  errorstop: (reader) => stop(reader, "error stop"),
  pause: (reader) => stop(reader, "pause"),
  ...Object.fromEntries(
    IMAGE_CONTROLS.split(",").map((keyword): [string, Readers[string]] => [
      keyword.replace(" ", ""),
      (reader) => ({ kind: "image-control", keyword, args: argumentList(reader) }),
    ]),
  ),
};
