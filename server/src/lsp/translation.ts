// A document, or a part of one, as TypeScript.
import { MarkupKind, type Hover, type Position } from "vscode-languageserver";
import { formatCode, formatTranslatedFile } from "../migrate/format.js";
import { isWarning } from "../runner/refusals.js";
import type { CheckedFile } from "../semantics/model/index.js";
import type { Problem, Span } from "../source/source.js";
import { translate, translateExcerpt } from "../translate/index.js";
import type { Excerpt, TranslatedFile } from "../translate/translation.js";
import type { Context } from "./context.js";
import { isAllocation, ownPlace, scopeAround, sharesLine, statementsAt } from "./places.js";
import type { DocumentProblem, TranslateParams, TranslateResult } from "./protocol.js";
import { offsetsOf, rangeOf } from "./ranges.js";

export function documentProblems(context: Context, problems: readonly Problem[]): DocumentProblem[] {
  const errorsFirst = [...problems.filter((problem) => !isWarning(problem)), ...problems.filter(isWarning)];
  return errorsFirst.map((problem) => ({
    severity: isWarning(problem) ? "warning" : "error",
    message: problem.message,
    uri: context.uriOf(problem.location.file.path),
    range: rangeOf(problem.location.file, problem.location),
  }));
}

/** The whole statements, or the procedure, that a place covers; nothing where it is wider than a procedure. */
function excerptAt(file: CheckedFile, selected: Span): Excerpt | undefined {
  const text = file.source.file.text.slice(selected.start, selected.end);
  const start = selected.start + (text.trim() === "" ? 0 : text.search(/\S/));
  const place = { start, end: start + text.trim().length };
  const scope = scopeAround(file, place);
  if (!scope || (scope.kind !== "procedure" && scope.kind !== "program")) return undefined;
  // A construct counts only if its opening statement is selected.
  const statements = statementsAt(file, scope, place).filter((statement) => {
    const { header } = statement as { header?: Span };
    return sharesLine(file, header ?? statement, place);
  });
  const isWhole = sharesLine(file, scope.header, place) || statements.length === 0;
  if (isWhole) return scope.kind === "procedure" ? { scope, span: { start: scope.start, end: scope.end } } : undefined;
  const end = statements.reduce((last, statement) => Math.max(last, statement.end), 0);
  return { scope, span: { start: statements[0].start, end } };
}

interface Draft {
  pieces: Pick<TranslatedFile, "name" | "code" | "origins" | "units">[];
  problems: Problem[];
}

function draft({ translating }: Context, path: string, range: TranslateParams["range"]): Draft {
  const file = translating.check(path);
  const excerpt = range && excerptAt(file, offsetsOf(file.source.file, range));
  if (excerpt) {
    const { code, problems } = translateExcerpt(translating.program, file, excerpt);
    const pieces = code === "" ? [] : [{ name: "", code, origins: [], units: [] }];
    return { pieces, problems: translating.explain([file], problems) };
  }
  // Half-typed code is not worth showing as a procedure that throws.
  const unparsed = translating.reader.parse(path).problems.filter(({ kind }) => kind === "syntax");
  if (unparsed.length > 0) return { pieces: [], problems: unparsed };
  const files = translating.withDependencies([path]);
  const translation = translate(translating.program, files, { checks: true, keepGoing: true });
  const problems = translating.explain(files, translation.problems);
  if (!problems.every(isWarning)) return { pieces: [], problems };
  const skipped = translation.skipped
    .map(({ problem }) => problem)
    .filter(({ location }) => location.file.path === path);
  const pieces = translation.files.filter(({ units }) => units.some(({ source }) => source === file.source));
  return { pieces, problems: [...problems, ...skipped] };
}

export async function translateDocument(context: Context, { uri, range }: TranslateParams): Promise<TranslateResult> {
  const path = context.pathOf(uri);
  const { pieces, problems } = await context.withFiles(() => draft(context, path, range ?? undefined));
  const lines: [text: string, origin: number | null][] = [];
  for (const piece of pieces) {
    // An excerpt, such as a lone `break`, need not be a whole program.
    const { code, origins } = await formatTranslatedFile(piece).catch(() => piece);
    if (lines.length > 0) lines.push(["", null]);
    if (pieces.length > 1) lines.push([`// ${piece.name}`, null]);
    for (const [index, text] of code.trimEnd().split("\n").entries()) {
      const origin = origins[index];
      lines.push([text, origin?.file.path === path ? origin.file.positionAt(origin.start).line - 1 : null]);
    }
  }
  return {
    code: lines.map(([text]) => `${text}\n`).join(""),
    lineMap: lines.map(([, origin]) => origin),
    problems: documentProblems(context, problems),
  };
}

/** The runtime call that an allocation statement becomes. */
export async function hover(context: Context, uri: string, position: Position): Promise<Hover | null> {
  const path = context.pathOf(uri);
  const found = await context.withFiles(() => {
    const allocationIn = (file: CheckedFile): Excerpt | undefined => {
      const place = offsetsOf(file.source.file, { start: position, end: position });
      const scope = scopeAround(file, place);
      const all = scope ? statementsAt(file, scope, place).filter(isAllocation) : [];
      const span = all.find((each) => (ownPlace(file, each)?.end ?? 0) >= place.start) ?? all.at(-1);
      return scope && span && { scope, span: { start: span.start, end: span.end } };
    };
    // Most hovers are elsewhere, and the file is checked already.
    if (!allocationIn(context.checking.check(path))) return undefined;
    const file = context.translating.check(path);
    const excerpt = allocationIn(file);
    const place = excerpt && ownPlace(file, excerpt.span);
    if (!excerpt || !place) return undefined;
    return { ...translateExcerpt(context.translating.program, file, excerpt), range: rangeOf(file.source.file, place) };
  });
  if (!found || found.code.trim() === "") return null;
  const code = (await formatCode(found.code).catch(() => found.code)).replace(/^import [^;]*;\n+/gm, "").trim();
  const formats = context.client.capabilities.textDocument?.hover?.contentFormat;
  if (formats && !formats.includes(MarkupKind.Markdown)) {
    return { contents: { kind: MarkupKind.PlainText, value: `In TypeScript:\n${code}` }, range: found.range };
  }
  // Longer than any run in the code, so that a string cannot end the block.
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const value = `In TypeScript, with Farport's runtime:\n\n${fence}typescript\n${code}\n${fence}`;
  return { contents: { kind: MarkupKind.Markdown, value }, range: found.range };
}
