// What some Fortran text needs from the scope that it was taken from.
import type { CheckedFile, FortranSymbol, ProcedureSymbol, Scope, Use, Variable } from "../../semantics/model/index.js";
import { withProcedures } from "../../semantics/walk.js";
import type { Span } from "../../source/source.js";
import { namesIn } from "../cells/outline.js";
import { declare } from "./declarations.js";

/** Some text for the cell. It keeps the order that it had in the file. */
interface Piece {
  start: number;
  text: string;
}

const inOrder = (pieces: Piece[]): string[] => [
  ...new Set(pieces.sort((a, b) => a.start - b.start).map(({ text }) => text)),
];

export class Needs {
  readonly variables: Variable[] = [];
  private readonly hosts: Scope[] = [];
  private readonly seen = new Set<FortranSymbol | Use | Scope>();
  private readonly parts = {
    modules: [] as Piece[],
    uses: [] as Piece[],
    declarations: [] as Piece[],
    procedures: [] as Piece[],
  };

  constructor(
    private readonly file: CheckedFile,
    scope: Scope,
    private readonly quote: (span: Span) => string,
  ) {
    for (let host: Scope | undefined = scope; host?.source === file.source; host = host.parent) this.hosts.push(host);
    // An operator is used without being named.
    for (const { uses, symbols } of this.hosts) {
      for (const use of uses) if (this.namesFrom(use).some((key) => key.includes("("))) this.addUse(use);
      for (const symbol of symbols.values()) if (symbol.key.includes("(")) this.addSymbol(symbol);
    }
  }

  /** The cell's lines before its statements, and after them. */
  lines(): { before: string[]; after: string[] } {
    const { modules, uses, declarations, procedures } = this.parts;
    return { before: [modules, uses, declarations].flatMap(inOrder), after: inOrder(procedures) };
  }

  /** Adds what the names in a text stand for. */
  add(text: string, scope: Scope): void {
    for (const key of namesIn(text)) {
      const symbol = scope.lookup(key);
      if (!symbol) continue;
      if (this.hosts.includes(symbol.scope)) this.addSymbol(symbol);
      else if (symbol.kind === "procedure" && symbol.origin === "external") this.addExternal(symbol);
      for (const { uses } of this.hosts) {
        const suppliers = uses.filter((use) =>
          use.module ? this.namesFrom(use).includes(key) : symbol.kind === "unknown",
        );
        suppliers.forEach((use) => this.addUse(use));
      }
    }
  }

  private namesFrom(use: Use): string[] {
    return use.only ?? [...(use.module?.exports().keys() ?? []), ...namesIn(this.raw(use))];
  }

  private raw({ start, end }: Span): string {
    return this.file.source.text.slice(start, end);
  }

  private isNew(thing: FortranSymbol | Use | Scope): boolean {
    return !this.seen.has(thing) && Boolean(this.seen.add(thing));
  }

  private addUse(use: Use): void {
    if (!this.isNew(use)) return;
    this.parts.uses.push({ start: use.start, text: this.raw(use) });
    this.addModule(use.module);
  }

  /** A module of the same file is in none of the files that come with the cell. */
  private addModule(module: Scope | undefined): void {
    if (!module || !this.file.units.includes(module) || !this.isNew(module)) return;
    this.parts.modules.push({ start: module.start, text: this.quote(module) });
    for (const { uses } of withProcedures(module)) for (const use of uses) this.addModule(use.module);
  }

  private addDeclaration(start: number, text: string, scope: Scope): void {
    this.parts.declarations.push({ start, text });
    this.add(text, scope);
  }

  private addProcedure(scope: Scope): void {
    if (!this.isNew(scope)) return;
    this.parts.procedures.push({ start: scope.start, text: this.quote(scope) });
    for (const { uses } of withProcedures(scope)) for (const use of uses) this.addModule(use.module);
    const statements = this.file.source.statements.filter(({ start }) => start >= scope.start && start < scope.end);
    this.add(statements.map((statement) => this.raw(statement)).join("\n"), scope);
  }

  /** Returns whether the file itself defines it. */
  private addExternal({ key }: ProcedureSymbol): boolean {
    const unit = this.file.units.find(({ procedure }) => procedure?.key === key);
    if (unit) this.addProcedure(unit);
    return unit !== undefined;
  }

  private addSpecifications(keyword: string, { key, scope }: FortranSymbol): void {
    for (const statement of scope.specification.filter(
      (each) => each.keyword === keyword && namesIn(this.raw(each)).has(key.replace(/\(.*/, "")),
    )) {
      this.addDeclaration(statement.start, this.quote(statement), scope);
    }
  }

  private addSymbol(symbol: FortranSymbol): void {
    if (!this.isNew(symbol)) return;
    const { scope, span, name } = symbol;
    if (symbol.kind === "variable") {
      this.variables.push(symbol);
      this.addDeclaration(
        symbol.declaration?.entities.find(({ key }) => key === symbol.key)?.start ?? span.start,
        declare(symbol).declaration,
        scope,
      );
      this.addSpecifications("data", symbol);
    } else if (symbol.kind === "type") {
      this.addDeclaration(span.start, this.quote({ start: symbol.header.start, end: symbol.footer.end }), scope);
    } else if (symbol.kind === "namelist") {
      this.addDeclaration(
        Infinity,
        `namelist /${name}/ ${symbol.members.map((member) => member.name).join(", ")}`,
        scope,
      );
    } else if (symbol.kind === "generic") {
      this.addSpecifications("interface", symbol);
      if (symbol.type) this.addSymbol(symbol.type);
    } else if (symbol.kind === "procedure") this.addProcedureSymbol(symbol);
  }

  private addProcedureSymbol(symbol: ProcedureSymbol): void {
    const { name, scope, span, inner, result, expression } = symbol;
    if (symbol.defined && inner) return this.addProcedure(inner);
    if (symbol.origin === "intrinsic" || (symbol.origin === "external" && this.addExternal(symbol))) return;
    if (expression && result) {
      const dummies = symbol.dummies.filter((dummy) => dummy.kind === "variable");
      const declarations = [...dummies, { ...result, name }].map((variable) => `  ${declare(variable).declaration}`);
      const body = [...declarations, `  ${name} = ${this.raw(expression)}`].join("\n");
      this.parts.procedures.push({
        start: span.start,
        text: `function ${name}(${dummies.map((dummy) => dummy.name).join(", ")})\n${body}\nend function`,
      });
      this.add(body, scope);
    } else if (inner && !symbol.interface) this.addSpecifications("interface", symbol);
    else if (result)
      this.addDeclaration(span.start, declare({ ...result, name }).declaration.replace(" ::", ", external ::"), scope);
  }
}
