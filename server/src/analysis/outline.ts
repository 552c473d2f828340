import type { Block, Expr, Invocation, Scope, Statement } from "../semantics/model/index.js";
import { blocksOf, branchTargetsOf, expressionsOf, walkExpression } from "../semantics/walk.js";

export type StatementOf<K extends Statement["kind"]> = Statement & { kind: K };
export type ExprOf<K extends Expr["kind"]> = Expr & { kind: K };

export interface StatementPosition {
  /** The construct that holds the statement. */
  parent?: Statement;
  block: Block;
  index: number;
}

export interface Occurrence<E> {
  expr: E;
  statement: Statement;
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The statements and expressions of one scope by kind, from a single walk that all rules share. */
export class Outline {
  /** In source order, nested ones too. */
  readonly statements: Statement[] = [];
  /** The scope itself and its `block` constructs. */
  readonly scopes: Scope[];
  private readonly places = new Map<Statement, StatementPosition>();
  private readonly byKind = new Map<string, Statement[]>();
  private expressions?: Map<string, Occurrence<Expr>[]>;
  private targets?: Set<number>;

  constructor(scope: Scope) {
    this.scopes = [scope];
    this.add(scope.body, undefined);
  }

  private add(block: Block, parent: Statement | undefined): void {
    block.statements.forEach((statement, index) => {
      this.statements.push(statement);
      this.places.set(statement, { parent, block, index });
      append(this.byKind, statement.kind, statement);
      if (statement.kind === "block") this.scopes.push(statement.scope);
      for (const inner of blocksOf(statement)) this.add(inner, statement);
    });
  }

  ofKind<K extends Statement["kind"]>(kind: K): StatementOf<K>[] {
    return (this.byKind.get(kind) ?? []) as StatementOf<K>[];
  }

  expressionsOfKind<K extends Expr["kind"]>(kind: K): Occurrence<ExprOf<K>>[] {
    if (!this.expressions) {
      const lists = (this.expressions = new Map());
      for (const statement of this.statements) {
        const note = (expr: Expr): void => append(lists, expr.kind, { expr, statement });
        for (const root of expressionsOf(statement)) walkExpression(root, note);
      }
    }
    return (this.expressions.get(kind) ?? []) as Occurrence<ExprOf<K>>[];
  }

  /** Every `call` and function reference. */
  invocations(): Occurrence<Invocation>[] {
    return [...this.ofKind("call").map((call) => ({ expr: call, statement: call })), ...this.expressionsOfKind("call")];
  }

  /** Undefined for a span that is no executable statement of this scope. */
  placeOf(statement: object): StatementPosition | undefined {
    return this.places.get(statement as Statement);
  }

  /** The constructs around a statement, innermost first. */
  ancestorsOf(statement: Statement): Statement[] {
    const parent = this.places.get(statement)?.parent;
    return parent ? [parent, ...this.ancestorsOf(parent)] : [];
  }

  isBranchTarget({ label }: { label?: number }): boolean {
    if (label === undefined) return false;
    this.targets ??= new Set(this.statements.flatMap(branchTargetsOf));
    return this.targets.has(label);
  }
}

const newOutline = (scope: Scope): Outline => new Outline(scope);

export function outlineOf(scope: Scope): Outline {
  return scope.memo.get(newOutline);
}
