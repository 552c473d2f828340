import type * as ast from "../ast/index.js";
import { frame } from "../grammar.js";
import type { Readers, Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { Fault } from "../tokens.js";
import { arraySpec, leadingType } from "./type-spec.js";

const ASSIGNMENT = frame("");
const CALL = frame("call");
const ALLOCATE = frame("allocate (");
const DEALLOCATE = frame("deallocate");
const NULLIFY = frame("nullify");

/** `sign` is the index of the `=` or `=>`. */
export function assignment(reader: StatementReader, sign: number): Unplaced {
  reader.parseAs(ASSIGNMENT);
  if (reader.token(sign).key === "=") {
    const target = reader.expression(sign);
    reader.take();
    return { kind: "assignment", target, value: reader.expression() };
  }
  const pointer = reader.expression(lastBrackets(reader, sign, "("));
  const bounds = reader.at("(") ? arraySpec(reader).bounds : undefined;
  reader.expect("=>");
  return { kind: "pointer-assignment", pointer, bounds, target: reader.expression() };
}

/** The index of the bracket that ends just before `to`, if it is of that sort; else `to`. */
function lastBrackets(reader: StatementReader, to: number, bracket: string): number {
  for (let index = reader.index + 1; index < to; index = reader.after(index)) {
    if (reader.token(index).key === bracket && reader.after(index) === to) return index;
  }
  return to;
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
  reader.parseAs(CALL);
  const callee = reader.designator(lastBrackets(reader, reader.operandEnd(), "("));
  const args = argumentList(reader);
  const star = args.find(({ value }) => value.kind === "star");
  if (star) throw new Fault("A label must follow this '*'", star);
  return { kind: "call", callee, args };
}

/** Objects, then options such as `stat=`, up to the closing parenthesis. */
function objectsAndOptions<Item, Option extends string>(
  reader: StatementReader,
  item: () => Item,
  allowed: Option[],
): [Item[], Partial<Record<Option, ast.Expr>>] {
  const items: Item[] = [];
  const options: Partial<Record<Option, ast.Expr>> = {};
  do {
    const { index } = reader;
    const keyword = items.length > 0 ? (reader.argumentKeyword()?.key as Option | undefined) : undefined;
    if (keyword === undefined) items.push(item());
    else if (allowed.includes(keyword) && !options[keyword]) options[keyword] = reader.expression();
    else
      reader.fail(
        allowed
          .filter((option) => !options[option])
          .map((option) => `'${option}='`)
          .join(" or ") || "')'",
        index,
      );
  } while (reader.accept(","));
  reader.expect(")");
  return [items, options];
}

function allocation(reader: StatementReader): ast.Allocation {
  const coboundsStart = lastBrackets(reader, reader.operandEnd(), "[");
  const object = reader.designator(lastBrackets(reader, coboundsStart, "("));
  const bounds = reader.at("(") ? arraySpec(reader).bounds : [];
  if (reader.at("[")) arraySpec(reader);
  return { object, bounds, start: object.start, end: reader.previousEnd };
}

function allocate(reader: StatementReader): Unplaced {
  reader.expect("(");
  const typeSpec = leadingType(reader);
  reader.parseAs(ALLOCATE);
  const [allocations, options] = objectsAndOptions(reader, () => allocation(reader), [
    "source",
    "mold",
    "stat",
    "errmsg",
  ]);
  return { kind: "allocate", typeSpec, allocations, ...options };
}

function deallocate(reader: StatementReader): Unplaced {
  reader.parseAs(DEALLOCATE);
  reader.expect("(");
  const [objects, options] = objectsAndOptions(reader, () => reader.designator(), ["stat", "errmsg"]);
  return { kind: "deallocate", objects, ...options };
}

function nullify(reader: StatementReader): Unplaced {
  reader.parseAs(NULLIFY);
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
  call,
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
