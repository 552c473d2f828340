// A cell as program units: a module for what it declares, and a main program for what it does.
import type { Source, Span } from "../../source/source.js";
import type { Parser } from "../../syntax/index.js";
import { assemble, type Line } from "./assemble.js";
import { type CellOutline, outlineCell, skeletonOf } from "./outline.js";

/** Names with this prefix are ours, and never shown. */
export const OWN_PREFIX = "farport_";

export interface Cell extends CellOutline {
  source: Source;
  /** The last statement, where that is only an expression. It is in no other part. */
  expression?: Span;
}

const BARE_KEYWORD =
  /^(?:contains|else|end(?:do|if|select|where|forall|block|associate|type|interface|enum|module|program|subroutine|function)?)$/;

function isExpression(source: Source, statement: Span, parser: Parser): boolean {
  const parses = (line: Line): boolean =>
    parser.parse(assemble("probe", source, ["program p", line, "end"])).problems.length === 0;
  const skeleton = skeletonOf(source, statement);
  if (BARE_KEYWORD.test(skeleton) || /^(?:end|call|print) /.test(skeleton) || /^\w+ ?=[^=]/.test(skeleton))
    return false;
  return parses({ ...statement, prefix: "x = " }) && !parses(statement);
}

export function readCell(source: Source, parser: Parser): Cell {
  const last = source.statements.at(-1);
  const whole = outlineCell(source);
  if (!last || whole.hasProgram || !isExpression(source, last, parser)) return { ...whole, source };
  return { ...outlineCell(source, source.statements.slice(0, -1)), source, expression: last };
}

/** `imports` are `use` statements for the names of earlier cells. */
export function moduleLines(cell: Cell, name: string, imports: readonly string[] = []): Line[] {
  const procedures = cell.procedures.length > 0 ? ["contains", ...cell.procedures] : [];
  return [
    `module ${name}`,
    ...imports,
    ...cell.uses,
    ...cell.implicit,
    ...cell.declarations,
    ...procedures,
    `end module ${name}`,
  ];
}

/** `opening` follows the `use` of the cell's module, and `closing` the cell's statements. */
export function programLines(
  cell: Cell,
  module: string,
  opening: { uses: Line[]; declarations: Line[] },
  closing: Line[],
): Line[] {
  const specification = [`use ${module}`, ...opening.uses, ...cell.implicit, ...opening.declarations];
  return [
    `program ${OWN_PREFIX}main`,
    ...specification,
    ...cell.statements,
    ...closing,
    `end program ${OWN_PREFIX}main`,
  ];
}

/** A cell as a file that parses, for diagnostics. Names from other cells are undeclared in it. */
export function standAlone(source: Source, parser: Parser): Source {
  const cell = readCell(source, parser);
  const { modules, uses, implicit, declarations, statements, procedures, expression } = cell;
  if (cell.hasProgram || modules.length + procedures.length === source.statements.length) return source;
  return assemble(source.file.path, source, [
    ...[...modules, `program ${OWN_PREFIX}main`, ...uses, ...implicit, ...declarations, ...statements],
    ...(expression ? [{ ...expression, prefix: "print *, " }] : []),
    ...(procedures.length > 0 ? ["contains", ...procedures] : []),
    `end program ${OWN_PREFIX}main`,
  ]);
}
