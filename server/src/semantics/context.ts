import type { Dialect } from "../source/dialect.js";
import type { Span } from "../source/source.js";
import type { Expr, FortranSymbol, Scope, Variable } from "./model/index.js";
import { isDoubtful, unknownExpr } from "./nodes.js";
import type { CheckedScope } from "./scope.js";

/** A place in a scope, with the names that the constructs around it add. */
export class Context {
  constructor(
    readonly scope: CheckedScope,
    private readonly added?: ReadonlyMap<string, Variable>,
  ) {}

  get dialect(): Dialect {
    return this.scope.source.dialect;
  }

  with(variables: readonly Variable[]): Context {
    const added = new Map(this.added);
    for (const variable of variables) added.set(variable.key, variable);
    return new Context(this.scope, added);
  }

  lookup(key: string): FortranSymbol | undefined {
    return this.added?.get(key) ?? this.scope.lookup(key);
  }

  /** Nothing is reported where a part that we cannot see might explain it. */
  error(span: Span, message: string, ...involved: (Expr | undefined)[]): void {
    if (this.scope.incomplete || involved.some((expr) => expr && isDoubtful(expr))) return;
    this.scope.file.report("semantic", span, message);
  }

  /** Reports a faulty expression, and gives the node that stands for it. */
  fail(span: Span, message: string, operands: Expr[] = []): Expr {
    this.error(span, message, ...operands);
    return unknownExpr(span, operands);
  }

  refuse(span: Span, what: string): void {
    this.scope.file.report("unsupported", span, `${what} are not supported`);
  }
}

/** Whether a scope was read from a file. The others are the built-in modules. */
export function isFromSource(scope: Scope | undefined): scope is CheckedScope {
  return scope !== undefined && !scope.builtIn;
}
