import type { Declaration, Scope, Variable } from "../../semantics/model/index.js";
import type { Span } from "../../source/source.js";
import { outermostOf } from "../../analysis/designators.js";
import { isReallocate } from "../../analysis/lower-bounds.js";
import type { ModuleName } from "../rule.js";
import { StatementEditor } from "./statement-editor.js";

/** A change to how one variable is declared. */
export interface Redeclaration {
  /** Attributes to add, as they are to be written. */
  add?: string[];
  /** The keywords of attributes to take away. */
  drop?: string[];
  /** The new entity, such as `a(:)`. */
  entity?: string;
  /** Or just its new bounds, such as `:,:`. */
  shape?: string;
  /** Drops its initial value. */
  withoutValue?: boolean;
}

const CONDITIONAL = /^[ \t]*#[ \t]*(if|endif)/gm;

function changedEntity(written: string, { shape, withoutValue }: Redeclaration): string {
  const text = withoutValue ? written.replace(/\s*=>.*/, "") : written;
  if (!shape) return text;
  const [head, name] = /^([\w$]+)\s*/.exec(text)!;
  let end = head.length;
  for (let depth = 0; text[head.length] === "(" && (depth > 0 || end === head.length); end++) {
    depth += Number(text[end] === "(") - Number(text[end] === ")");
  }
  return `${name}(${shape})${text.slice(end)}`;
}

/** Builds one fix: edits of text, of statements, and of a scope's declarations. */
export class Editor extends StatementEditor {
  private readonly taken = new Set<string>();

  /** A name that means nothing yet in the scope, in the case of the code around it. */
  freshName(wanted: string): string {
    const { start, end } = this.source.locate(this.scope);
    // The text also holds what the preprocessor left out, and the names of inner scopes.
    const words = new Set(this.written.slice(start, end).toLowerCase().match(/\w+/g));
    const stem = wanted.toLowerCase().slice(0, 60);
    let key = stem;
    for (let n = 2; words.has(key) || this.taken.has(key) || this.scope.lookup(key); n++) key = `${stem}${n}`;
    this.taken.add(key);
    return this.style.upperCase ? key.toUpperCase() : key;
  }

  /** Adds statements to the end of a specification part. */
  declare(lines: string[], scope: Scope = this.scope): this {
    const last = scope.specification.at(-1) ?? scope.header;
    if (last && this.isPlain({ start: last.end - 1, end: last.end }, scope)) {
      return this.linesAfter(this.lastCharacter(last).end, lines, this.innerIndent(scope));
    }
    const next = scope.body.statements[0] ?? scope.contains ?? scope.footer;
    const first = { start: next.start, end: next.start + 1 };
    if (!this.isPlain(first, scope) || scope.body.statements[0]?.leading?.some(({ style }) => style === "directive")) {
      return this.decline();
    }
    return this.linesBefore(this.firstCharacter(next).start, lines, this.innerIndent(scope));
  }

  private sees(module: ModuleName, name: string): boolean {
    const seen = this.scope.lookup(name);
    const origins = seen?.kind === "generic" ? [seen, ...seen.specifics] : seen ? [seen] : [];
    return origins.some(({ scope }) => scope.name.toLowerCase() === module.toLowerCase());
  }

  /** A name that one of Farport's modules brings means nothing else here. */
  canUse(module: ModuleName, name: string): boolean {
    const seen = this.scope.lookup(name);
    if (outermostOf(this.scope).name.toLowerCase() === module.toLowerCase()) return false;
    return !seen || this.sees(module, name) || (seen.kind === "generic" && seen.specifics.every(isReallocate));
  }

  /** Adds a `use` of one of Farport's modules, unless these names of it can be seen already. */
  use(module: ModuleName, names: string[], only: boolean): this {
    this.modules.add(module);
    if (!names.every((name) => this.canUse(module, name))) return this.decline();
    if (names.every((name) => this.sees(module, name))) return this;
    const line = this.code`use ${module}` + (only ? this.code([`, only: ${names.join(", ")}`]) : "");
    const { header, uses, specification, body } = this.scope;
    const indent = this.innerIndent(this.scope);
    const lastUse = uses.at(-1);
    if (lastUse && this.isPlain(lastUse, this.scope)) return this.linesAfter(this.locate(lastUse).end, [line], indent);
    const first = specification[0] ?? body.statements[0];
    // Comments that follow a header document it, so the new line goes below them.
    if (
      header &&
      !(first && this.isPlain(first, this.scope) && !this.hasDirectiveBetween(header, first) && hasPostdoc(first))
    ) {
      return this.linesAfter(this.lastCharacter(header).end, [line], indent);
    }
    return first ? this.linesBefore(this.firstCharacter(first).start, [line], indent) : this.decline();
  }

  /** Takes variables out of their type declarations, and a declaration that is left empty. */
  undeclare(...variables: Pick<Variable, "key" | "declaration">[]): this {
    for (const declaration of new Set(variables.map((variable) => variable.declaration))) {
      if (!declaration) return this.decline();
      const keys = variables.filter((variable) => variable.declaration === declaration).map(({ key }) => key);
      this.removeEntities(declaration, keys);
    }
    return this;
  }

  /** Changes the declaration of a variable, which gets one of its own where it shares one. */
  redeclare(variable: Variable, change: Redeclaration): this {
    const { declaration, key } = variable;
    const own = declaration?.entities.find((candidate) => candidate.key === key);
    if (!declaration || !own) return this.decline();
    const { add = [], drop = [], shape } = change;
    const hasOwnBounds = /^[\w$]+\s*\(/.test(this.text(own));
    const hasDimension = declaration.attributes.some(({ keyword }) => keyword === "dimension");
    if (shape && !hasOwnBounds && !hasDimension) return this.decline();
    const entity = change.entity ?? changedEntity(this.text(own), change);
    const isAlone = declaration.entities.length === 1;
    const isDropped = (keyword: string): boolean =>
      drop.includes(keyword) || (keyword === "dimension" && shape !== undefined && (isAlone || add.length > 0));
    const kept = declaration.attributes.filter(({ keyword }) => !isDropped(keyword));
    if (add.length === 0 && kept.length === declaration.attributes.length) return this.replace(own, entity);
    const attributes = [this.text(declaration.typeSpec), ...add, ...kept.map((attribute) => this.text(attribute))];
    const line = `${attributes.join(", ")} :: ${entity}`;
    if (!isAlone)
      return this.claim(`declaration ${declaration.start}`)
        .removeEntities(declaration, [key])
        .insertAfter(declaration, line);
    return this.splice(this.firstCharacter(declaration).start, this.lastCharacter(declaration).end, line);
  }

  /** Puts statements before all others of an executable part. No branch leads to them. */
  insertAtStart(scope: Scope, ...lines: string[]): this {
    const [first] = scope.body.statements;
    const next = first ?? scope.contains ?? scope.footer;
    const isDirect = this.isPlain(next, scope) && !first?.leading?.some(({ style }) => style === "directive");
    if (isDirect) return this.linesBefore(this.firstCharacter(next).start, lines, this.innerIndent(scope));
    return this.claim("specification", scope).declare(lines, scope);
  }

  /** Adds a procedure to the end of a module, program or external procedure. */
  addProcedure(host: Scope, lines: string[]): this {
    const { start } = this.claim("procedures", host).firstCharacter(host.footer);
    const last = host.procedures.at(-1);
    const indent = last && this.isEditable(last) ? this.indentOf(last) : this.innerIndent(host);
    if (last && this.isPlain(last, host)) return this.linesAfter(this.lastCharacter(last).end, ["", ...lines], indent);
    if (!host.contains) this.linesBefore(start, [this.code`contains`], this.indentAt(start));
    return this.linesBefore(start, ["", ...lines], indent);
  }

  private removeEntities(declaration: Declaration, keys: string[]): this {
    const isRemoved = ({ key }: { key: string }): boolean => keys.includes(key);
    if (!declaration.entities.every(isRemoved)) return this.removeItems(declaration.entities, isRemoved);
    const { end } = this.lastCharacter(declaration);
    const gap = /^[\s;]*/.exec(this.restOfLine(end))![0].length;
    return this.splice(this.firstCharacter(declaration).start, end + gap, "");
  }

  private innerIndent(scope: Scope): string {
    const sample = [...scope.specification, ...scope.body.statements].find(
      (statement) => this.source.locate(statement).file === this.source.file,
    );
    return sample ? this.indentOf(sample) : this.indentOf(scope) + this.style.step;
  }

  /** It is in the user's file, and under no `#if` that the scope itself is not under. */
  private isPlain(span: Span, scope: Scope): boolean {
    const { file, start } = this.source.locate(span);
    if (file !== this.source.file) return false;
    let depth = 0;
    for (const [, word] of this.written.slice(this.source.locate(scope).start, start).matchAll(CONDITIONAL)) {
      depth += word === "if" ? 1 : -1;
    }
    return depth === 0;
  }
}

const hasPostdoc = (statement: { leading?: { style: string }[] }): boolean =>
  statement.leading?.some(({ style }) => style === "postdoc") ?? false;
