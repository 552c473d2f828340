import type * as ast from "../../syntax/ast/index.js";
import type { Context } from "../context.js";
import type {
  CommonBlock,
  Dummy,
  Expr,
  FortranSymbol,
  ProcedureSymbol,
  Scope,
  Type,
  Variable,
} from "../model/index.js";
import { spanOf } from "../nodes.js";
import type { CheckedScope } from "../scope.js";
import type { Named } from "../symbols.js";
import { defaultType } from "../types.js";
import { Entity } from "./entity.js";
import { Imports } from "./imports.js";
import { resolve } from "./resolve.js";
import { resolveType } from "../expressions/type-specs.js";

export interface Interface {
  dummies: Dummy[];
  result: Variable | undefined;
}

/** The names of one scope. Each is resolved when it is first looked up, so the order of declarations does not matter. */
export class Table {
  /** In order of first appearance. Emptied once all are resolved. */
  readonly entities = new Map<string, Entity>();
  symbols = new Map<string, FortranSymbol>();
  readonly imports: Imports = new Imports(this);
  /** The procedures that have a body or an interface body here. A generic of the same name hides them in `symbols`. */
  readonly specifics = new Map<string, ProcedureSymbol>();
  /** Of the scope's procedure and entries, by key. */
  readonly interfaces = new Map<string, Interface>();
  readonly contained: CheckedScope[] = [];
  readonly specification: Scope["specification"] = [];
  readonly commons = new Map<string, CommonBlock>();
  readonly equivalences: Expr[][] = [];
  readonly access = new Map<string, "public" | "private">();
  /** Those of the `public` and `private` statements. */
  readonly accessNames: ast.Name[] = [];
  readonly implicitRules = new Map<string, ast.TypeSpec>();
  /** The statements that name other entities, and wait for `finish`. */
  readonly postponed: (ast.Common | ast.Equivalence | ast.AttributeStatement)[] = [];
  /** The names that lack a type under `implicit none`. A call may yet show that one is a subroutine. */
  readonly untyped: ast.Name[] = [];
  host: Context | undefined;
  defaultAccess: "public" | "private" = "public";
  implicitNone = false;
  savesAll = false;
  incomplete = false;
  /** The index of the first statement after the specification part. */
  firstExecutable = 0;
  state: "collecting" | "collected" | "finished" = "collecting";

  constructor(readonly scope: CheckedScope) {}

  get context(): Context {
    return this.scope.context;
  }

  entity(name: ast.Name): Entity {
    let entity = this.entities.get(name.key);
    if (!entity) this.entities.set(name.key, (entity = new Entity(name)));
    return entity;
  }

  named(name: ast.Name): Named {
    return { name: name.name, key: name.key, scope: this.scope, span: spanOf(name), access: this.accessOf(name.key) };
  }

  accessOf(key: string): "public" | "private" {
    return this.access.get(key) ?? this.defaultAccess;
  }

  own(key: string): FortranSymbol | undefined {
    const symbol = this.symbols.get(key);
    if (symbol) return symbol;
    const entity = this.entities.get(key);
    return entity && resolve(entity, this);
  }

  /** What is declared or used here, without the host's names. */
  local(key: string): FortranSymbol | undefined {
    const own = this.own(key);
    if (own) return own.kind === "type" ? this.imports.besideType(own) : own;
    return this.imports.find(key) ?? this.ownProcedure(key);
  }

  exported(key: string): FortranSymbol | undefined {
    if (this.accessOf(key) === "private") return undefined;
    // The rest of a module's statements can declare a variable implicitly.
    if (!this.implicitNone && this.state === "collected") this.scope.checkBody();
    const unseen = this.incomplete && this.access.has(key);
    return this.local(key) ?? (unseen ? this.imports.unknown(key, this.scope.footer) : undefined);
  }

  /** Puts a symbol in the place of the one that its name had. */
  replace(symbol: FortranSymbol): void {
    this.symbols.set(symbol.key, symbol);
    this.interfaces.clear();
  }

  /** Undefined under `implicit none`. */
  implicitType(key: string): Type | undefined {
    const rule = this.implicitRules.get(key[0]);
    if (rule) return resolveType(rule, this.context);
    if (this.implicitNone) return undefined;
    const { host, kind } = this.scope;
    if (host && kind !== "interface") return host.scope.table.implicitType(key);
    return defaultType(key[0] >= "i" && key[0] <= "n" ? "integer" : "real", this.context.dialect.kinds);
  }

  reportUntyped(): void {
    for (const name of this.untyped.splice(0)) {
      const symbol = this.symbols.get(name.key);
      if (symbol?.kind === "procedure" && symbol.form === "subroutine") continue;
      this.context.error(name, `'${name.name}' is not declared, and 'implicit none' applies`);
    }
  }

  /** An external procedure knows its own name and those of its entries. */
  private ownProcedure(key: string): ProcedureSymbol | undefined {
    const { host, procedure, entries } = this.scope;
    if (host) return undefined;
    return procedure?.key === key ? procedure : entries.find((entry) => entry.key === key);
  }
}
