import { Memo } from "../source/memo.js";
import type { Comment, Problem, Source, Span } from "../source/source.js";
import type * as ast from "../syntax/ast/index.js";
import { defineProcedure } from "./declarations/procedures.js";
import { type DefinedName, namesOfUnit, type UnitKind } from "./defined-names.js";
import type { CheckedFile, ProcedureSymbol, Scope } from "./model/index.js";
import type { Program } from "./program.js";
import { CheckedScope } from "./scope.js";
import { withProcedures } from "./walk.js";

export class FileCheck implements CheckedFile {
  readonly source: Source;
  readonly path: string;
  readonly units: CheckedScope[];
  readonly memo: Memo<CheckedFile> = new Memo<CheckedFile>(() => this);
  readonly names: DefinedName[];
  /** The paths of the files whose modules it uses. */
  readonly dependencies = new Set<string>();
  /** A module was not found, or only as a built-in one that a new file could replace. */
  lacksModule = false;
  private readonly unitsByName = new Map<string, CheckedScope>();
  private readonly found = new Map<string, { start: number; problem: Problem }>();
  private tree: ast.ParsedFile | undefined;
  private reload: (() => ast.ParsedFile | undefined) | undefined;
  private directiveComments: Comment[] | undefined;
  private bound: ProcedureSymbol[] | undefined;

  constructor(
    readonly program: Program,
    parsed: ast.ParsedFile,
  ) {
    this.tree = parsed;
    this.source = parsed.source;
    this.path = parsed.source.file.path;
    this.names = [];
    this.units = [];
    for (const [index, unit] of parsed.units.entries()) {
      const scope = this.openUnit(index);
      this.units.push(scope);
      for (const name of namesOfUnit(unit)) {
        const id = `${name.kind} ${name.key}`;
        if (this.unitsByName.has(id))
          this.report("semantic", unit.name ?? unit, `'${name.key}' is defined twice in this file`);
        else this.unitsByName.set(id, scope);
        this.names.push(name);
      }
    }
  }

  get parsed(): ast.ParsedFile {
    this.tree ??= this.reload?.();
    if (!this.tree) throw new Error(`${this.path} was released, and cannot be found again`);
    return this.tree;
  }

  get comments(): Comment[] {
    return this.parsed.comments;
  }

  get directives(): Comment[] {
    return (this.directiveComments ??= this.comments.filter(({ style }) => style === "directive"));
  }

  get problems(): Problem[] {
    return this.problemsChecking(this.units.flatMap(withProcedures));
  }

  problemsChecking(scopes: readonly Scope[]): Problem[] {
    for (const scope of scopes) (scope as CheckedScope).checkBody();
    const own = [...this.found.values()].sort((a, b) => a.start - b.start);
    return [...this.parsed.problems, ...own.map(({ problem }) => problem)];
  }

  /** Problems with the same `identity` are reported once. */
  report(kind: Problem["kind"], span: Span, message: string, identity = `${span.start} ${message}`): void {
    if (span.start >= (this.found.get(identity)?.start ?? Infinity)) return;
    this.found.set(identity, { start: span.start, problem: { kind, message, location: this.source.locate(span) } });
  }

  unitNamed(kind: UnitKind, key: string): CheckedScope | undefined {
    return this.unitsByName.get(`${kind} ${key}`);
  }

  externalNamed(key: string): ProcedureSymbol | undefined {
    const unit = this.unitNamed("procedure", key);
    return unit?.procedure?.key === key ? unit.procedure : unit?.entries.find((entry) => entry.key === key);
  }

  /** The procedures that it defines with `bind(c)`. A released file is not read again to tell. */
  boundProcedures(): ProcedureSymbol[] {
    if (!this.tree) return this.bound ?? [];
    return (this.bound ??= this.units
      .flatMap((unit): readonly Scope[] =>
        unit.procedure ? [unit] : unit.syntax.procedures.some(({ bind }) => bind) ? unit.procedures : [],
      )
      .flatMap(({ procedure }) => (procedure?.bindName ? procedure : [])));
  }

  release(reload: () => ast.ParsedFile | undefined): void {
    this.reload = reload;
    if (!this.tree) return;
    for (const unit of this.units) unit.release();
    this.tree = undefined;
  }

  /** Takes back a tree of the same text, which saves parsing it again. */
  restore(parsed: ast.ParsedFile): void {
    if (this.tree || parsed.source.text !== this.source.text) return;
    this.tree = parsed;
    for (const unit of this.units) unit.restore();
  }

  private openUnit(index: number): CheckedScope {
    const scope = new CheckedScope(this, () => this.parsed.units[index]);
    if (scope.kind === "procedure") defineProcedure(scope, scope, "external");
    return scope;
  }
}
