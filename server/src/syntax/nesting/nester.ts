import { LIMITS } from "../../source/limits.js";
import type { Span } from "../../source/source.js";
import type * as ast from "../ast/index.js";
import type { Clause, ClauseOpening, End, Opening, Part, Section } from "../parts.js";
import { emptyUnit } from "../statements/units.js";
import { Fault } from "../tokens.js";
import { closerOf, copyTrivia, keepComments, placeOf, type Level } from "./levels.js";
import { addMember } from "./members.js";
import { addToStructure, openStructure } from "./structures.js";

const UNIT_KINDS = [
  "program",
  "module",
  "submodule",
  "block-data",
  "subroutine",
  "function",
  "module-procedure",
] as const;
const UNIT_CLOSERS = new Set(UNIT_KINDS.map(closerOf));
const MEMBERS_ONLY = new Set(["enumerator", "binding", "final", "sequence", "procedure-list", "union", "map"]);
const DEFINITIONS = new Set(["type", "interface", "enum", "structure", "union", "map"]);

/** Puts statements together into constructs and program units. */
export class Nester {
  readonly units: ast.ProgramUnit[] = [];
  private readonly levels: Level[] = [];
  /** The end of the last statement. */
  private reached = 0;
  /** A statement of this unit was unreadable or missing, so a fault in the nesting may only follow from it. */
  private damaged = false;

  constructor(private readonly report: (fault: Fault) => void) {}

  get place(): Section {
    return placeOf(this.top);
  }

  private get top(): Level | undefined {
    return this.levels[this.levels.length - 1];
  }

  /** `opens` is what an unreadable statement seems to open. */
  add(part: Part, opens?: string): void {
    const unitKind = opens && UNIT_KINDS.find((kind) => kind === opens);
    if (part.kind === "error" || part.kind === "missing-include") this.damaged = true;
    if (part.kind === "unit") this.openUnit(part.unit, part);
    else if (unitKind) this.openUnit({ ...emptyUnit(unitKind, part), incomplete: true }, part);
    else if (part.kind === "end") this.end(part);
    else if (this.top || (part.kind !== "missing-include" && part.kind !== "error")) {
      this.addInside(part);
      if (opens)
        this.push({ closer: opens, header: part, block: DEFINITIONS.has(opens) ? undefined : this.top?.block });
    }
    this.reached = part.end;
    if (part.label !== undefined && part.kind !== "opening") {
      while (this.top?.endLabel === part.label) this.close();
    }
  }

  finish(): void {
    const [first] = this.levels;
    // Statements with neither a beginning nor an end are meant to be included.
    if (first?.unit && !first.unit.header && this.units.length === 1 && this.levels.length === 1) {
      first.unit.incomplete = true;
      this.close();
    }
    this.abandonDownTo(0);
  }

  private addInside(part: Exclude<Part, { kind: "unit" | "end" }>): void {
    const level = this.top ?? this.openMainProgram(part);
    if ((level.items ?? level.maps) && part.kind !== "error" && part.kind !== "missing-include") {
      const added = addToStructure(level, part, this.levels.findLast(({ block }) => block)?.block);
      if (typeof added === "object") this.push(added);
      else if (!added) this.misplaced(part);
      return;
    }
    if (DEFINITIONS.has(level.closer)) {
      if (!level.node || addMember(level, part)) return;
      if (part.kind !== "opening" && part.kind !== "contains") return this.misplaced(part);
      this.abandonDownTo(this.levels.length - 1);
      return this.addInside(part);
    }
    if (part.kind === "contains") this.contains(part);
    else if (part.kind === "clause") this.clause(part);
    else if (part.kind === "opening") this.open(part);
    else if (part.kind === "structure") this.push(openStructure(part, level.block));
    else if (MEMBERS_ONLY.has(part.kind)) this.misplaced(part);
    else this.append(part as ast.Statement);
  }

  private append(statement: ast.Statement): void {
    const block = this.top?.block;
    const { kind, start, end, label } = statement;
    if (!block) return kind === "error" || kind === "missing-include" ? undefined : this.misplaced(statement);
    const leavesUnreadable =
      (kind === "exit" || kind === "cycle") && this.levels.some(({ node, unit }) => !node && !unit);
    block.statements.push(leavesUnreadable ? { kind: "error", start, end, label } : statement);
  }

  private open(part: Opening): void {
    const { node, endLabel } = part;
    copyTrivia(part, node);
    if (part.label !== undefined) node.label = part.label;
    this.append(node);
    const block = "body" in node ? node.body : "clauses" in node ? node.clauses[0]?.body : undefined;
    this.push({
      closer: closerOf(node.kind === "block" ? node.form : node.kind),
      header: node.header,
      name: "name" in node ? node.name : undefined,
      node,
      block,
      endLabel,
    });
  }

  private clause(part: ClauseOpening): void {
    const closer = closerOf(part.of);
    const depth = this.find((level) => level.closer === closer);
    if (depth >= 0) this.abandonDownTo(depth + 1);
    const level = this.levels[depth];
    if (level && !level.node) return this.append({ kind: "error", start: part.start, end: part.end });
    if (level?.node?.kind !== part.of || level.inLastPart) return this.misplaced(part);
    this.checkName(level, part.name);
    const { clause } = part;
    copyTrivia(part, clause);
    if ((level.node.clauses as Clause[]).push(clause) > LIMITS.ifBranches && closer === "if") {
      throw new Fault(`This 'if' has more branches than the limit of ${LIMITS.ifBranches}`, level.header, "limit");
    }
    level.block = clause.body;
    level.inLastPart = closer !== "select" && !("condition" in clause) && !("mask" in clause && clause.mask);
  }

  private contains(part: Part): void {
    this.abandonDownTo(this.find((level) => level.unit !== undefined) + 1);
    const level = this.top as Level;
    if (level.inLastPart || !level.unit) return this.misplaced(part);
    keepComments(level.block, part);
    level.unit.contains = { start: part.start, end: part.end };
    level.inLastPart = true;
    level.block = undefined;
  }

  private openMainProgram(first: Span): Level {
    const unit = emptyUnit("program", first);
    this.units.push(unit);
    return this.push({ closer: "program", header: first, unit, block: unit.body });
  }

  private openUnit(unit: ast.ProgramUnit, part: Part): void {
    const nests = unit.kind === "subroutine" || unit.kind === "function" || unit.kind === "module-procedure";
    const host = this.levels.findLastIndex((level) => ["procedures", "interface"].includes(placeOf(level)));
    const { top } = this;
    if (nests && host < 0 && (top?.unit?.kind === "module" || top?.unit?.kind === "submodule")) {
      this.fault("A 'contains' must come before the procedures of a module", part);
      top.inLastPart = true;
    } else this.abandonDownTo(nests ? host + 1 : 0);
    const { node, unit: outer } = this.top ?? {};
    if (!this.top) this.units.push(unit);
    else (node?.kind === "interface" ? node.bodies : outer?.procedures)?.push(unit);
    copyTrivia(part, unit);
    this.push({ closer: closerOf(unit.kind), header: part, name: unit.name, unit, block: unit.body });
  }

  private end(part: End): void {
    if (!this.top && (part.of ?? "program") === "program" && !this.damaged) this.openMainProgram(part);
    const closesUnit = !part.of || UNIT_CLOSERS.has(part.of);
    let depth = closesUnit
      ? this.levels.findLastIndex(({ unit, closer }) => unit && closer === (part.of ?? closer))
      : -1;
    if (depth < 0) depth = this.find((level) => (closesUnit ? level.unit !== undefined : level.closer === part.of));
    if (depth < 0 && part.of === "interface") depth = this.levels.findLastIndex(({ closer }) => closer === "interface");
    if (depth < 0) return this.fault(`This 'end${part.of ? ` ${part.of}` : ""}' has nothing to end`, part);
    this.abandonDownTo(depth + 1);
    const level = this.levels[depth];
    if (part.of && part.of !== level.closer) this.fault(`Expected 'end ${level.closer}'`, part);
    else if (level.node || level.unit?.name) this.checkName(level, part.name);
    const { label, start, end } = part;
    const inside = level.unit || level.closer === "do" || level.closer === "block";
    const mark = (): void => void this.top?.block?.statements.push({ kind: "continue", label, start, end: start });
    if (label !== undefined && inside) mark();
    if (level.node ?? level.unit) keepComments(level.block, part);
    else level.block?.statements.push({ kind: "error", start, end });
    this.close({ start, end });
    if (label !== undefined && !inside) mark();
  }

  private checkName(level: Level, name: ast.Name | undefined): void {
    if (!name || name.key === level.name?.key) return;
    this.fault(level.name ? `Expected the name '${level.name.name}'` : `This '${level.closer}' has no name`, name);
  }

  /** The innermost level that passes `test`, within the innermost program unit; or -1. */
  private find(test: (level: Level) => boolean): number {
    const depth = this.levels.findLastIndex((level) => test(level) || level.unit);
    return depth >= 0 && test(this.levels[depth]) ? depth : -1;
  }

  private push(level: Level): Level {
    if (this.levels.push(level) > LIMITS.constructDepth) {
      throw new Fault(`Constructs are nested past the limit of ${LIMITS.constructDepth}`, level.header, "limit");
    }
    return level;
  }

  private close(footer: Span = { start: this.reached, end: this.reached }): void {
    const level = this.levels.pop() as Level;
    const closed = level.node ?? level.unit;
    if (closed) {
      closed.footer = footer;
      closed.end = Math.max(closed.end, footer.end);
    }
    if (level.unit && this.levels.length === 0) this.damaged = false;
  }

  /** Closes what lacks its end. */
  private abandonDownTo(depth: number): void {
    while (this.levels.length > depth) {
      const { closer, header, endLabel } = this.top as Level;
      this.fault(
        endLabel ? `No statement with the label ${endLabel} ends this loop` : `This has no 'end ${closer}'`,
        header,
      );
      this.close();
    }
  }

  private misplaced(part: Part): void {
    this.fault("This statement cannot stand here", part);
    const { node, block } = this.top ?? {};
    if (node && "incomplete" in node) node.incomplete = true;
    block?.statements.push({ kind: "error", start: part.start, end: part.end });
  }

  private fault(message: string, span: Span): void {
    if (!this.damaged) this.report(new Fault(message, span));
    this.damaged = true;
  }
}
