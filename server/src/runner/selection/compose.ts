// Makes a selection into a cell that runs alone.
import { allComponents, Program } from "../../semantics/index.js";
import type { Block, Scope, Statement } from "../../semantics/model/index.js";
import { blocksOf, withProcedures } from "../../semantics/walk.js";
import type { Source, Span } from "../../source/source.js";
import type { Parser } from "../../syntax/index.js";
import { Inputs } from "../cells/inputs.js";
import { namesIn, outlineCell } from "../cells/outline.js";
import { sourceOf } from "../cells/read-text.js";
import type { ComposedSelection, SelectionRequest } from "../session-protocol.js";
import { declare } from "./declarations.js";
import { Needs } from "./needs.js";

const covers = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** Whole statements in free form: as they were written, where the file is plain free form. */
function quote(source: Source, span: Span): string {
  const statements = source.statements.filter(({ start, end }) => start < span.end && end > span.start);
  const isPlain = source.form === "free" && source.includes.length === 0 && !/^\s*#/m.test(source.file.text);
  if (!isPlain || statements.length === 0)
    return statements.map(({ start, end }) => source.text.slice(start, end).trim()).join("\n");
  const [{ start }, { end }] = [source.locate(statements[0]), source.locate(statements[statements.length - 1])];
  const indent = source.file.positionAt(start).column - 1;
  return source.file.text.slice(start, end).replace(new RegExp(`(?:\\r\\n?|\\n)[ \\t]{0,${indent}}`, "g"), "\n");
}

function statementsWithin({ statements }: Block, span: Span): Statement[] {
  return statements.flatMap((each) =>
    covers(span, each) ? each : blocksOf(each).flatMap((block) => statementsWithin(block, span)),
  );
}

/** A selection inside one statement stands for itself, if it is an expression. */
function selectedExpression(
  source: Source,
  [only, ...more]: Span[],
  { start, end }: Span,
  parser: Parser,
): string | undefined {
  const whole = source.locate(only);
  const text = source.file.text.slice(start, end).trim();
  if (more.length > 0 || text === "" || (start <= whole.start && end >= whole.end)) return undefined;
  return parser.parse(sourceOf({ path: "probe", text: `x = ${text}\nend` })).problems.length === 0 ? text : undefined;
}

function formatsUsedBy(text: string, { formats }: Scope): string[] {
  const isUsed = (label: number): boolean =>
    new RegExp(`(?:[,=]|print|read)\\s*${label}\\s*(?:[,)]|$)`, "im").test(text);
  const isThere = (label: number): boolean => new RegExp(`^\\s*${label}\\s`, "m").test(text);
  return [...formats]
    .filter(([label]) => isUsed(label) && !isThere(label))
    .map(([label, format]) => `${label} format${format}`);
}

export function composeSelection(request: SelectionRequest, parser: Parser): ComposedSelection {
  const parsed = [request.file, ...(request.context ?? [])].map((text) => parser.parse(sourceOf(text)));
  const file = Program.of(parsed).check(parsed[0]);
  const { source } = file;
  const touched = source.statements.filter((statement) => {
    const { file, start, end } = source.locate(statement);
    return file === source.file && start < Math.max(request.end, request.start + 1) && end > request.start;
  });
  if (touched.length === 0) return { code: "", inputs: [] };
  const span = { start: touched[0].start, end: touched[touched.length - 1].end };
  const isInside = (scope: Scope): boolean =>
    covers({ start: scope.header?.end ?? scope.start, end: scope.footer.start }, span);
  const scope = file.units.flatMap(withProcedures).findLast(isInside);
  if (!scope) return { code: `${quote(source, span)}\n`, inputs: [] };

  const expression = selectedExpression(source, touched, request, parser);
  const needs = new Needs(file, scope, (part) => quote(source, part));
  // Declarations and procedures come back through their names, in the form that a cell needs.
  const { statements, declarations, procedures } = outlineCell(source, touched);
  const raw = (spans: Span[]): string => spans.map(({ start, end }) => source.text.slice(start, end)).join("\n");
  const code =
    expression ??
    (statements.length === 0
      ? ""
      : quote(source, { start: statements[0].start, end: statements[statements.length - 1].end }));
  needs.add(expression ?? raw([...statements, ...declarations, ...procedures]), scope);

  const flow = new Inputs(expression === undefined ? statementsWithin(scope.body, span) : []);
  const named = namesIn(expression ?? raw(statements));
  const allocations = needs.variables.flatMap((variable) =>
    flow.written.has(variable) && !flow.unset.has(variable) ? (declare(variable).allocation ?? []) : [],
  );
  const inBounds = namesIn(allocations.map((text) => text.replace(/^allocate\(\w+/, "")).join("\n"));
  needs.add(allocations.join("\n"), scope);
  const inputs = needs.variables.filter((variable) => {
    if (
      variable.role === "parameter" ||
      variable.initializer ||
      scope.data.some(({ objects }) => namesIn(raw(objects)).has(variable.key))
    )
      return false;
    const { type } = variable;
    const hasDefaults =
      type.category === "derived" && allComponents(type.symbol).every(({ initializer }) => initializer);
    if (hasDefaults && variable.role === "local") return false;
    const lacksStorage =
      variable.rank !== 0 && variable.role === "dummy" && !variable.allocatable && variable.array?.form !== "explicit";
    return (
      flow.unset.has(variable) ||
      inBounds.has(variable.key) ||
      (named.has(variable.key) && (expression !== undefined || lacksStorage))
    );
  });
  const { before, after } = needs.lines();
  const parts = [before, after, [...formatsUsedBy(code, scope), ...allocations, code]];
  return {
    code: `${parts
      .map((lines) => lines.join("\n").trim())
      .filter(Boolean)
      .join("\n\n")}\n`,
    inputs: inputs.map(({ name }) => name),
  };
}
