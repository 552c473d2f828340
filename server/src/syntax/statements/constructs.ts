// The statements that open a construct or one of its clauses.
import type { Span } from "../../source/source.js";
import type * as ast from "../ast/index.js";
import { openSpans, type ClauseOpening, type Construct, type Readers, type Unplaced } from "../parts.js";
import type { StatementReader } from "../statement-reader.js";
import { bareType, leadingType } from "./type-spec.js";

/** Reads the statement after `if (...)`, `where (...)` or `forall (...)`. */
export type ActionReader = (reader: StatementReader) => ast.Statement;

function emptyBlock(): ast.Block {
  return { statements: [] };
}

function opening(node: Construct, endLabel?: number): Unplaced {
  return { kind: "opening", node, endLabel };
}

function clause(reader: StatementReader, of: ClauseOpening["of"], details: object): Unplaced {
  const { start, end } = reader.statement;
  return {
    kind: "clause",
    of,
    clause: { header: { start, end }, body: emptyBlock(), ...details },
    name: reader.optionalName(),
  };
}

function parenthesisedOperand(reader: StatementReader): ast.Expr {
  return reader.parenthesised(() => reader.expression());
}

/** The spans and the body of a construct that may be one statement. */
function extent(
  reader: StatementReader,
  action?: ActionReader,
): Span & { header: Span; footer: Span; body: ast.Block } {
  const { start, end, header, footer } = openSpans(reader);
  if (action) header.end = reader.previousEnd;
  return { start, end, header, footer, body: { statements: action ? [action(reader)] : [] } };
}

function ifStatement(reader: StatementReader, action: ActionReader): Unplaced {
  if (reader.tokens.at(-1)?.key === "then") reader.opens = "if";
  const condition = parenthesisedOperand(reader);
  if (reader.atLabel()) {
    const [negative, zero, positive, extra] = reader.list(() => reader.label());
    if (!positive || extra) reader.fail("three labels");
    return { kind: "arithmetic-if", value: condition, targets: [negative, zero, positive] };
  }
  const inline = !(reader.index === reader.tokens.length - 1 && reader.accept("then"));
  if (inline && reader.done) reader.fail("'then' or a statement");
  const { start, end, header, footer, body } = extent(reader, inline ? action : undefined);
  const node: ast.If = { kind: "if", inline, clauses: [{ header, condition, body }], start, end, header, footer };
  return inline ? node : opening(node);
}

function elseIf(reader: StatementReader): Unplaced {
  const condition = parenthesisedOperand(reader);
  if (!reader.keyword("then")) reader.fail("'then'");
  return clause(reader, "if", { condition });
}

/** Whether nothing follows the parentheses that come next. */
function isConstruct(reader: StatementReader, closer: string): boolean {
  const opens = reader.after(reader.index) >= reader.tokens.length;
  if (opens) reader.opens = closer;
  return opens;
}

function where(reader: StatementReader, action: ActionReader): Unplaced {
  const opens = isConstruct(reader, "where");
  const mask = parenthesisedOperand(reader);
  const { body, ...spans } = extent(reader, opens ? undefined : action);
  const node: ast.Where = { kind: "where", clauses: [{ header: spans.header, mask, body }], ...spans };
  return opens ? opening(node) : node;
}

function forall(reader: StatementReader, action: ActionReader): Unplaced {
  const opens = isConstruct(reader, "forall");
  const node: ast.Forall = {
    kind: "forall",
    ...concurrentHeader(reader),
    ...extent(reader, opens ? undefined : action),
  };
  return opens ? opening(node) : node;
}

function loopControl(reader: StatementReader, separator: string): ast.LoopControl {
  const variable = reader.argumentKeyword() ?? reader.fail("'variable = first'");
  const first = reader.expression();
  reader.expect(separator);
  const last = reader.expression();
  const step = reader.accept(separator) ? reader.expression() : undefined;
  return { variable, first, last, step, start: variable.start, end: reader.previousEnd };
}

function concurrentHeader(reader: StatementReader): ast.ConcurrentHeader {
  return reader.parenthesised(() => {
    const header: ast.ConcurrentHeader = { typeSpec: leadingType(reader), controls: [] };
    do header.controls.push(loopControl(reader, ":"));
    while (reader.accept(",") && reader.at("=", 1));
    if (reader.token(reader.index - 1).key === ",") header.mask = reader.expression();
    return header;
  });
}

function localNames(reader: StatementReader): ast.Name[] {
  const locals: ast.Name[] = [];
  while (!reader.done) {
    const { key } = reader.peek();
    if (!/^(local|local_init|shared|default|reduce)$/.test(key)) reader.finish();
    reader.take();
    if (key.startsWith("local")) locals.push(...reader.parenthesisedList(() => reader.name()));
    else reader.moveTo(reader.after(reader.index));
  }
  return locals;
}

function doStatement(reader: StatementReader): Unplaced {
  const endLabel = reader.atLabel() ? reader.label() : undefined;
  if (!endLabel) reader.opens = "do";
  reader.accept(",");
  if (reader.at("(", 1) && reader.accept("concurrent")) {
    const header = concurrentHeader(reader);
    return opening({ kind: "do-concurrent", ...header, locals: localNames(reader), ...extent(reader) }, endLabel);
  }
  const condition = reader.at("(", 1) && reader.accept("while") ? parenthesisedOperand(reader) : undefined;
  const control = condition || reader.done ? undefined : loopControl(reader, ",");
  const { start, end, header, footer, body } = extent(reader);
  return opening({ kind: "do", control, condition, start, end, header, footer, body }, endLabel);
}

function associate(reader: StatementReader): Unplaced {
  reader.opens = "associate";
  const associations = reader.parenthesisedList(() => {
    const name = reader.name();
    reader.expect("=>");
    return { name, selector: reader.expression() };
  });
  return opening({ kind: "associate", associations, ...extent(reader) });
}

function block(reader: StatementReader, form: ast.BlockConstruct["form"]): Unplaced {
  // There is one image, so the team and the status of these mean nothing.
  if (form !== "block" && reader.at("(")) reader.moveTo(reader.after(reader.index));
  return opening({ kind: "block", form, ...extent(reader) });
}

function select(reader: StatementReader, kind: "select-case" | "select-type" | "select-rank"): Unplaced {
  reader.opens = "select";
  if (kind === "select-case") {
    return opening({ kind, selector: parenthesisedOperand(reader), clauses: [], ...openSpans(reader) });
  }
  return reader.parenthesised(() => {
    const associateName = reader.at("=>", 1) ? reader.name() : undefined;
    reader.accept("=>");
    return opening({ kind, associateName, selector: reader.expression(), clauses: [], ...openSpans(reader) });
  });
}

function caseValue(reader: StatementReader): ast.Expr | ast.Range {
  const { start } = reader;
  const lower = reader.at(":") ? undefined : reader.expression();
  if (!reader.accept(":") && lower) return lower;
  return {
    kind: "range",
    lower,
    upper: lower ? reader.optionalExpression() : reader.expression(),
    start,
    end: reader.previousEnd,
  };
}

function caseClause(reader: StatementReader): Unplaced {
  return clause(reader, "select-case", { values: reader.parenthesised(() => reader.list(() => caseValue(reader))) });
}

export function typeGuard(reader: StatementReader, exact: boolean): Unplaced {
  return clause(reader, "select-type", { exact, typeSpec: reader.parenthesised(() => bareType(reader)) });
}

/** Those that may stand alone, or lead a statement. */
export function guardedStatements(action: ActionReader): Readers {
  return {
    if: (reader) => ifStatement(reader, action),
    where: (reader) => where(reader, action),
    forall: (reader) => forall(reader, action),
  };
}

export const CONSTRUCTS: Readers = {
  elseif: elseIf,
  else: (reader) => clause(reader, "if", {}),
  elsewhere: (reader) => clause(reader, "where", { mask: reader.at("(") ? parenthesisedOperand(reader) : undefined }),
  do: doStatement,
  associate,
  block: (reader) => block(reader, "block"),
  critical: (reader) => block(reader, "critical"),
  changeteam: (reader) => block(reader, "change team"),
  selectcase: (reader) => select(reader, "select-case"),
  selecttype: (reader) => select(reader, "select-type"),
  selectrank: (reader) => select(reader, "select-rank"),
  case: caseClause,
  casedefault: (reader) => clause(reader, "select-case", {}),
  classis: (reader) => typeGuard(reader, false),
  classdefault: (reader) => clause(reader, "select-type", { exact: false }),
  rank: (reader) =>
    clause(reader, "select-rank", {
      rank: reader.parenthesised(() => (reader.accept("*") ? "*" : reader.expression())),
    }),
  rankdefault: (reader) => clause(reader, "select-rank", {}),
};
