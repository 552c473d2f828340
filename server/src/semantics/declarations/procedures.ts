// The symbols of procedures. Their dummies are resolved only when something asks for them.
import type * as ast from "../../syntax/ast/index.js";
import { constantOf } from "../constants/evaluate.js";
import { type Context, isFromSource } from "../context.js";
import { entriesOf } from "../defined-names.js";
import { checkExpression } from "../expressions/expressions.js";
import { intrinsicProcedure } from "../intrinsics/as-argument.js";
import type { Dummy, ProcedureSymbol, Type } from "../model/index.js";
import { spanOf } from "../nodes.js";
import type { CheckedScope } from "../scope.js";
import { implicitProcedure, type Named, variable } from "../symbols.js";
import { UNKNOWN } from "../types.js";
import type { Entity } from "./entity.js";
import { procedureNamed } from "./resolve.js";
import { separateInterface } from "./separate.js";
import type { Interface, Table } from "./table.js";
import { typeOfEntity } from "./variables.js";

type Origin = ProcedureSymbol["origin"];

function bindingLabel(bind: ast.Attribute | undefined, key: string, context: Context): string | undefined {
  if (!bind?.bindName) return bind && key;
  const { bindName } = bind;
  const value = bindName.kind === "string" ? bindName.value : constantOf(checkExpression(bindName, context));
  return typeof value === "string" ? value.trim() : key;
}

/** The opening statement of a procedure, or of one of its entries. */
function signatureOf(inner: CheckedScope, key: string): ast.Signature {
  const unit = separateInterface(inner) ?? inner.syntax;
  return (unit.name?.key === key ? undefined : entriesOf(unit).find(({ name }) => name.key === key)) ?? unit;
}

/** The place of a dummy in a list, found without resolving anything. */
export function dummyIndex(procedure: ProcedureSymbol, key: string): number {
  if (procedure.interface) return dummyIndex(procedure.interface, key);
  const dummies = isFromSource(procedure.inner) ? signatureOf(procedure.inner, procedure.key).dummies : [];
  return dummies.findIndex((dummy) => dummy.kind === "name" && dummy.key === key);
}

function interfaceOf(inner: CheckedScope, key: string, form: ProcedureSymbol["form"]): Interface {
  const known = (inner.keptInterfaces ?? inner.table.interfaces).get(key);
  if (known) return known;
  const { table } = inner;
  const signature = signatureOf(inner, key);
  const dummies = signature.dummies.map((dummy): Dummy => {
    const symbol = dummy.kind === "name" ? table.own(dummy.key) : undefined;
    if (symbol?.kind === "variable" || symbol?.kind === "procedure") return symbol;
    return dummy.kind === "name" ? variable(table.named(dummy), "dummy", UNKNOWN) : { kind: "alternate-return" };
  });
  const result = form === "function" ? table.own(signature.result?.key ?? key) : undefined;
  const found = { dummies, result: result?.kind === "variable" ? result : undefined };
  table.interfaces.set(key, found);
  return found;
}

function withInner(named: Named, origin: Origin, form: ProcedureSymbol["form"], inner: CheckedScope): ProcedureSymbol {
  const isBound = signatureOf(inner, named.key).bind !== undefined;
  return {
    kind: "procedure",
    ...named,
    origin,
    form,
    explicit: true,
    inner,
    defined: inner.kind === "procedure",
    get dummies() {
      return interfaceOf(inner, named.key, form).dummies;
    },
    get result() {
      return interfaceOf(inner, named.key, form).result;
    },
    get bindName() {
      return isBound ? bindingLabel(signatureOf(inner, named.key).bind, named.key, inner.context) : undefined;
    },
  };
}

/** Gives a scope that has a body or an interface its symbol, and those of its entries. */
export function defineProcedure(inner: CheckedScope, owner: CheckedScope, origin: Origin): ProcedureSymbol {
  const unit = inner.syntax;
  const { kind, prefixes } = separateInterface(inner) ?? unit;
  const make = (name: ast.Name | undefined): ProcedureSymbol => {
    const key = name?.key ?? "";
    const access = owner === inner ? "public" : owner.table.accessOf(key);
    const named = { name: name?.name ?? "", key, scope: owner, span: spanOf(name ?? unit), access };
    const procedure = withInner(named, origin, kind === "function" ? "function" : "subroutine", inner);
    procedure.elemental = prefixes.includes("elemental");
    procedure.pure = prefixes.includes("pure") || (procedure.elemental && !prefixes.includes("impure"));
    procedure.recursive = prefixes.includes("recursive");
    procedure.separate = prefixes.includes("module") || unit.kind === "module-procedure";
    return procedure;
  };
  inner.entries = entriesOf(unit).map(({ name }) => Object.assign(make(name), { isEntry: true }));
  return (inner.procedure = make(unit.name));
}

function withInterface(named: Named, origin: Origin, model: ProcedureSymbol): ProcedureSymbol {
  const { form, explicit, elemental, pure, inner } = model;
  return {
    kind: "procedure",
    ...named,
    origin,
    form,
    explicit,
    elemental: elemental && model.origin !== "intrinsic",
    pure,
    inner,
    interface: model,
    defined: false,
    get dummies() {
      return model.dummies;
    },
    get result() {
      return model.result;
    },
  };
}

function interfaceScope(unit: ast.ProgramUnit, context: Context): CheckedScope {
  return context.scope.nested(() => unit, context, "interface");
}

function fromEntity(entity: Entity, origin: Origin, context: Context): ProcedureSymbol {
  const { interfaceBody, interfaceName, name } = entity;
  const named = context.scope.table.named(name);
  if (interfaceBody) {
    const { unit, abstract } = interfaceBody;
    const own = abstract ? "abstract" : unit.prefixes.includes("module") ? "module" : origin;
    return defineProcedure(interfaceScope(unit, context), context.scope, own);
  }
  const model = interfaceName && interfaceNamed(interfaceName, entity, context);
  const procedure = model
    ? withInterface(named, origin, model)
    : implicitProcedure(named, origin, entity.typeSpec ? typeOfEntity(entity, context) : undefined);
  if (interfaceName && !model) procedure.unseenInterface = true;
  procedure.bindName = bindingLabel(entity.bind, name.key, context);
  return procedure;
}

const underWay = new Set<Entity>();

function interfaceNamed(name: ast.Name, entity: Entity, context: Context): ProcedureSymbol | undefined {
  if (underWay.has(entity)) return void context.error(name, `The interface of '${entity.name.name}' depends on itself`);
  underWay.add(entity);
  const intrinsic = context.lookup(name.key) ? undefined : intrinsicProcedure(context.scope.table.named(name));
  const model = intrinsic?.explicit ? intrinsic : procedureNamed(name, context);
  underWay.delete(entity);
  return model;
}

/** A procedure that is declared here, but has its body elsewhere. */
export function declareProcedure(entity: Entity, table: Table): ProcedureSymbol {
  if (entity.has("intrinsic")) return intrinsicProcedure(table.named(entity.name));
  const pointer = entity.has("pointer");
  const procedure = fromEntity(
    entity,
    entity.role === "dummy" ? "dummy" : pointer ? "pointer" : "external",
    table.context,
  );
  procedure.pointer = pointer;
  procedure.optional = entity.has("optional");
  procedure.intent = entity.intent;
  procedure.declaration = entity.declaration;
  procedure.saved =
    procedure.origin === "pointer" && (entity.has("save") || table.savesAll || Boolean(entity.initializer));
  if (entity.initializer) {
    table.symbols.set(procedure.key, procedure);
    const target = checkExpression(entity.initializer, table.context);
    procedure.initializer =
      target.kind === "intrinsic" ? { ...target, type: { category: "procedure", procedure } } : target;
  }
  return procedure;
}

/** The type of a component or a result that is a procedure pointer. */
export function procedurePointerType(entity: Entity, context: Context): Type {
  const procedure = fromEntity(entity, "pointer", context);
  procedure.pointer = true;
  return { category: "procedure", procedure };
}
