import { Memo } from "../source/memo.js";
import type { Comment, Source, Span } from "../source/source.js";
import type * as ast from "../syntax/ast/index.js";
import { Context } from "./context.js";
import { collect } from "./declarations/collect.js";
import { finish } from "./declarations/finish.js";
import { type Interface, Table } from "./declarations/table.js";
import type { FileCheck } from "./file.js";
import type { Block, CommonBlock, DataSet, Expr, FortranSymbol, ProcedureSymbol, Scope, Use } from "./model/index.js";
import { spanOf } from "./nodes.js";
import { checkBody } from "./statements/body.js";

/** What checking the statements of a scope gives. */
export interface Body {
  block: Block;
  data: DataSet[];
  formats: Map<number, string>;
}

const copyOf = (span: Span | undefined): Span | undefined => span && spanOf(span);

/**
 * A scope that is checked in three steps, each on demand: its declarations are collected into a table, the table's
 * names are resolved one by one, and its statements are checked.
 */
export class CheckedScope implements Scope {
  readonly kind: Scope["kind"];
  readonly name: string;
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly header: Span | undefined;
  readonly contains: Span | undefined;
  readonly footer: Span;
  readonly leading: Comment[] | undefined;
  readonly trailing: Comment | undefined;
  readonly blankBefore: boolean | undefined;
  readonly context: Context = new Context(this);
  readonly memo: Memo<Scope> = new Memo<Scope>(() => this);
  procedure: ProcedureSymbol | undefined;
  entries: ProcedureSymbol[] = [];
  checked: Body | undefined;
  /** The dummies and results of its procedures. They outlive `release`, so that checking a call needs no new parse. */
  keptInterfaces: Map<string, Interface> | undefined;
  private collected: Table | undefined;

  constructor(
    readonly file: FileCheck,
    /** The tree is not held, so that it can be released. */
    private readonly loadSyntax: () => ast.ProgramUnit,
    readonly host?: Context,
    kind?: "interface" | "block",
  ) {
    const unit = loadSyntax();
    const isProcedure = unit.kind === "function" || unit.kind === "subroutine" || unit.kind === "module-procedure";
    this.kind = kind ?? (isProcedure ? "procedure" : (unit.kind as Scope["kind"]));
    this.name = unit.name?.name ?? "";
    this.source = file.source;
    this.start = unit.start;
    this.end = unit.end;
    this.header = copyOf(unit.header);
    this.contains = copyOf(unit.contains);
    this.footer = spanOf(unit.footer);
    this.leading = unit.leading;
    this.trailing = unit.trailing;
    this.blankBefore = unit.blankBefore;
  }

  get syntax(): ast.ProgramUnit {
    return this.loadSyntax();
  }

  get table(): Table {
    if (!this.collected) {
      this.keptInterfaces = undefined;
      collect((this.collected = new Table(this)));
    }
    return this.collected;
  }

  /** Whether collecting its declarations has begun. */
  get isCollected(): boolean {
    return this.collected !== undefined;
  }

  get parent(): Scope | undefined {
    return this.kind === "submodule" ? this.table.host?.scope : this.host?.scope;
  }

  /** The scope that owns labels and implicitly declared names: the nearest that is no block. */
  get routine(): CheckedScope {
    return this.kind === "block" && this.host ? this.host.scope.routine : this;
  }

  get isModule(): boolean {
    return this.kind === "module" || this.kind === "submodule";
  }

  get specification(): Scope["specification"] {
    return this.table.specification;
  }

  get uses(): Use[] {
    return this.table.imports.uses;
  }

  get incomplete(): boolean {
    return this.table.incomplete;
  }

  get procedures(): Scope[] {
    return this.table.contained;
  }

  get symbols(): Map<string, FortranSymbol> {
    if (this.isModule) finish(this.table);
    else this.checkBody();
    return this.table.symbols;
  }

  get commons(): CommonBlock[] {
    finish(this.table);
    return [...this.table.commons.values()];
  }

  get equivalences(): Expr[][] {
    finish(this.table);
    return this.table.equivalences;
  }

  get data(): DataSet[] {
    return this.checkBody().data;
  }

  get formats(): Map<number, string> {
    return this.routine.checkBody().formats;
  }

  get body(): Block {
    return this.checkBody().block;
  }

  /** Makes the scope of a procedure, an interface body or a block that stands in this one, at `host`. */
  nested(loadSyntax: () => ast.ProgramUnit, host: Context, kind?: "interface" | "block"): CheckedScope {
    return new CheckedScope(this.file, loadSyntax, host, kind);
  }

  lookup(key: string): FortranSymbol | undefined {
    const { table } = this;
    return table.local(key) ?? table.host?.lookup(key);
  }

  exports(): ReadonlyMap<string, FortranSymbol> {
    const keys = [...this.symbols.keys(), ...this.table.imports.keys()];
    return new Map(keys.flatMap((key) => [this.table.exported(key)].flatMap((found) => (found ? [[key, found]] : []))));
  }

  checkBody(): Body {
    if (this.checked) return this.checked;
    // The host's statements can declare names implicitly.
    if (this.kind === "procedure" && this.host && !this.host.scope.isModule) this.host.scope.checkBody();
    return this.checked ?? checkBody(this);
  }

  release(): void {
    if (!this.collected) return;
    if (this.isModule) {
      finish(this.collected);
      for (const procedure of this.collected.contained) procedure.release();
      return;
    }
    const procedures = this.procedure ? [this.procedure, ...this.entries] : [];
    this.keptInterfaces = new Map(procedures.map(({ key, dummies, result }) => [key, { dummies, result }]));
    this.collected = this.checked = undefined;
    this.memo.clear();
  }

  /** The tree is back, so dummies are again those of the body that is checked next. */
  restore(): void {
    this.keptInterfaces = undefined;
    for (const procedure of this.collected?.contained ?? []) procedure.restore();
  }
}
