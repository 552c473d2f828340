// A derived type as a class.
import { isObject } from "../../analysis/kinds.js";
import type { Binding, DerivedTypeSymbol, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import {
  arrow,
  assignTo,
  binary,
  call,
  cast,
  construct,
  list,
  literal,
  member,
  method,
  named,
  not,
  parameter,
  quote,
  SUPER,
  THIS,
} from "../../tree/build/expressions.js";
import { type Action, forOf, guarded, returning, statementOf } from "../../tree/build/statements.js";
import { callableType, namedType } from "../../tree/build/types.js";
import type { Expression, Modifier, Name, Parameter as TreeParameter, Type as TreeType } from "../../tree/nodes.js";
import { isSameNode } from "../../tree/rewrite.js";
import { withDocumentation } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { procedureName } from "../expressions/procedures.js";
import { hasAssignedParts, ownAssignmentOf, parentAssignmentOf } from "../expressions/stores.js";
import { classOf, classType, elementType, lengthParameters } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import { constantLength, derived, hasDefaults, isDeferred, isPolymorphic, ownsStorage } from "../plan/facts.js";
import { isPlainData, recordLayout } from "../plan/memory-layout.js";
import { fieldName, methodName } from "../plan/names.js";
import { isUnknowable } from "../plan/unknowns.js";
import { observedField, writeObservedComponent } from "../emit/tracing.js";
import { withFollowingDocs } from "./documentation.js";
import { writePointedInto } from "./pointed-into.js";
import { heldType, parameterList, plainName, resultType } from "../expressions/signatures.js";
import { initialText } from "./variables.js";

const own = (component: Variable): Expression => member(THIS, fieldName(component));

const knownComponents = ({ components }: DerivedTypeSymbol): Variable[] =>
  components.filter((component) => !isUnknowable(component));

const [SOURCE, RANK, ARRAY, ITEM] = ["source", "rank", "array", "item"].map(named);

function writeMethod(
  ctx: Context,
  name: string,
  parameters: TreeParameter[],
  result: "void" | "this",
  body: Action[],
): void {
  ctx.out.blank();
  ctx.out.add({
    kind: "method",
    name,
    modifiers: ["override"],
    parameters,
    result: namedType(result),
    body: body.map(statementOf),
  });
}

function writeConstructorOf(ctx: Context, parameters: TreeParameter[], body: Action[]): void {
  ctx.out.blank();
  ctx.out.add({ kind: "method", name: "constructor", parameters, body: body.map(statementOf) });
}

function writeField(ctx: Context, name: string, modifiers: Modifier[], type?: TreeType, value?: Expression): void {
  ctx.out.add({
    kind: "field",
    name,
    ...(modifiers.length > 0 && { modifiers }),
    ...(type && { type }),
    ...(value && { value }),
  });
}

function writeFields(ctx: Context, symbol: DerivedTypeSymbol, hasLengths: boolean): void {
  let declaration: Variable["declaration"];
  for (const component of knownComponents(symbol)) {
    ctx.at(component.span);
    if (component.typeParameter === "len") {
      writeField(ctx, fieldName(component), ["readonly"], namedType("number"));
      continue;
    }
    const trivia =
      component.declaration && component.declaration !== declaration
        ? withFollowingDocs(ctx, symbol.scope, component.declaration, component.declaration)
        : {};
    declaration = component.declaration;
    if (ctx.plan.isObservedScalar(component)) {
      writeObservedComponent(ctx, component);
      continue;
    }
    const isNullable = component.rank === 0 && (isDeferred(component) || component.type.category === "procedure");
    const isFixed = component.rank !== 0 || (isObject(component.type) && !isNullable);
    const type = isNullable || hasLengths ? heldType(ctx, component) : undefined;
    withDocumentation(ctx.out, trivia, () =>
      writeField(
        ctx,
        fieldName(component),
        isFixed ? ["readonly"] : [],
        type,
        hasLengths ? undefined : initialText(ctx, component),
      ),
    );
  }
}

/** The length parameters are needed before the other components can be made. */
function writeConstructor(ctx: Context, symbol: DerivedTypeSymbol): void {
  const lengths = lengthParameters(symbol);
  const nameOf = (length: Variable): Name => named(fieldName(length));
  const inherited = lengths.filter(({ owner }) => owner !== symbol).map(nameOf);
  const parameters = lengths.map((length) => ({
    target: nameOf(length),
    value: length.initializer ? valueOf(ctx, length.initializer) : literal(0),
  }));
  const stored = lengths.filter(({ owner }) => owner === symbol).map((length) => assignTo(own(length), nameOf(length)));
  const fields = symbol.components
    .filter(({ typeParameter }) => typeParameter !== "len")
    .map((component) => assignTo(own(component), initialText(ctx, component)));
  writeConstructorOf(ctx, parameters, [call(SUPER, ...inherited), ...stored, ...fields]);
  const blank = construct(classOf(ctx, symbol), ...lengths.map(own));
  writeMethod(ctx, "blank", [], "this", [returning(cast(blank, namedType("this")))]);
}

function copyOf(ctx: Context, component: Variable): Expression {
  const [target, source] = [own(component), member(SOURCE, fieldName(component))];
  if (component.rank !== 0)
    return isDeferred(component)
      ? ctx.call(component.pointer ? "pointTo" : "copyAllocatable", target, source)
      : method(target, "assign", source);
  if (!isObject(component.type) || component.pointer) return assignTo(target, source);
  return component.allocatable
    ? assignTo(target, ctx.call("reassignScalar", target, source, quote(component.name)))
    : method(target, "copyFrom", source);
}

/** The same, calling the defined assignments of components. */
function assignmentOf(ctx: Context, component: Variable): Expression {
  const binding = isDeferred(component) ? undefined : ownAssignmentOf(component.type);
  if (isDeferred(component) || (!binding && !hasAssignedParts(component.type))) return copyOf(ctx, component);
  const assign = (target: Expression, source: Expression): Expression =>
    binding ? call(procedureName(ctx, binding.procedure), target, source) : method(target, "assignFrom", source);
  const [target, source] = [own(component), member(SOURCE, fieldName(component))];
  if (component.rank === 0) return assign(target, source);
  const at = named("at");
  return method(method(source, "toArray"), "forEach", arrow([ITEM, at], assign(method(target, "load", at), ITEM)));
}

/** The fields of a structure that has a union are moved into one run of bytes, with the values that are given. */
function writeOverlay(ctx: Context, symbol: DerivedTypeSymbol): void {
  const kept = knownComponents(symbol).filter(
    ({ initializer, equivalenced, type }) => initializer || !equivalenced || hasDefaults(type),
  );
  const names = list(kept.map((component) => quote(fieldName(component))));
  writeConstructorOf(ctx, [], [call(SUPER), ctx.call("overlay", THIS, names)]);
}

function writeCopying(ctx: Context, symbol: DerivedTypeSymbol): void {
  const parts = knownComponents(symbol).filter(({ typeParameter }) => !typeParameter);
  const write = (name: string, body: Action[]): void =>
    writeMethod(ctx, name, [parameter(SOURCE, classType(ctx, symbol))], "this", body);
  if (symbol.unionLayout) return write("copyFrom", [returning(ctx.call("copyOverlaid", THIS, SOURCE))]);
  const inherited = (name: string): Expression[] => (symbol.parent ? [method(SUPER, name, SOURCE)] : []);
  if (parts.length > 0)
    write("copyFrom", [...inherited("copyFrom"), ...parts.map((part) => copyOf(ctx, part)), returning(THIS)]);
  if (!hasAssignedParts(derived(symbol))) return;
  const parent = symbol.parent && hasAssignedParts(derived(symbol.parent)) ? "assignFrom" : "copyFrom";
  const binding = parentAssignmentOf(symbol);
  const part = (object: Expression): Expression =>
    ctx.call("parentPart", object, classOf(ctx, symbol.parent ?? symbol));
  write("assignFrom", [
    ...(binding ? [call(procedureName(ctx, binding.procedure), part(THIS), part(SOURCE))] : inherited(parent)),
    ...parts.map((part) => assignmentOf(ctx, part)),
    returning(THIS),
  ]);
}

function finalOfRank(
  ctx: Context,
  { finals }: DerivedTypeSymbol,
  test: (rank: number, procedure: ProcedureSymbol) => boolean,
): { rank: number; name: Expression }[] {
  return finals.flatMap((procedure) => {
    const { rank } = procedure.dummies[0] as Variable;
    return test(rank, procedure) ? { rank, name: procedureName(ctx, procedure) } : [];
  });
}

function writeFinalising(ctx: Context, symbol: DerivedTypeSymbol): void {
  const parts = knownComponents(symbol).filter(({ pointer, type }) => !pointer && ctx.plan.isFinalizable(type));
  if (symbol.finals.length === 0 && parts.length === 0) return;
  const arrays = finalOfRank(ctx, symbol, (rank) => rank !== 0);
  const self = ctx.plan.usage.types.some(({ parent }) => parent === symbol)
    ? ctx.call("parentPart", THIS, classOf(ctx, symbol))
    : THIS;
  const scalar = finalOfRank(ctx, symbol, (rank, { elemental }) => rank === 0 && !elemental).map(({ name }) =>
    guarded(binary(RANK, "===", 0), call(name, self)),
  );
  const taken = [...(scalar.length > 0 ? [0] : []), ...arrays.map(({ rank }) => rank)];
  const elemental = finalOfRank(ctx, symbol, (_, procedure) => Boolean(procedure.elemental)).map(({ name }) =>
    taken.length > 0 ? guarded(not(method(list(taken), "includes", RANK)), call(name, self)) : call(name, self),
  );
  const components = parts.map((part) =>
    part.allocatable && part.rank === 0
      ? assignTo(own(part), ctx.call("releaseScalar", own(part)))
      : ctx.call("release", own(part)),
  );
  writeMethod(ctx, "finalize", [{ target: RANK, value: literal(0) }], "void", [
    ...scalar,
    ...elemental,
    ...components,
    method(SUPER, "finalize", RANK),
  ]);
  if (arrays.length === 0) return;
  const type = ctx.runtimeType("ObjectArray", classType(ctx, symbol));
  writeMethod(ctx, "finalizeArray", [parameter(ARRAY, type)], "void", [
    ...arrays.map(({ rank, name }) =>
      rank < 0 ? call(name, ARRAY) : guarded(binary(member(ARRAY, "rank"), "===", rank), call(name, ARRAY)),
    ),
    method(SUPER, "finalizeArray", ARRAY),
  ]);
}

function writeReleasing(ctx: Context, symbol: DerivedTypeSymbol): void {
  const parts = knownComponents(symbol).filter(
    ({ allocatable, pointer, type }) => allocatable || (!pointer && ownsStorage(type)),
  );
  if (parts.length === 0) return;
  const releases = parts.map((part) => {
    if (part.allocatable)
      return part.rank === 0
        ? assignTo(own(part), ctx.call("discardScalar", own(part)))
        : ctx.call("discard", own(part));
    return part.rank === 0
      ? method(own(part), "releaseComponents")
      : forOf(ITEM, own(part), method(ITEM, "releaseComponents"));
  });
  const inherited = (name: string, ...args: Expression[]): Expression[] =>
    symbol.parent ? [method(SUPER, name, ...args)] : [];
  writeMethod(ctx, "releaseComponents", [], "void", [...releases, ...inherited("releaseComponents")]);
  if (!ctx.plan.options.trace && !ctx.plan.hasResidents) return;
  const visit = named("visit");
  const visitor = callableType([parameter(named("component"), namedType("unknown"))], namedType("void"));
  writeMethod(ctx, "forEachOwned", [parameter(visit, visitor)], "void", [
    ...parts.map((part) => call(visit, member(THIS, observedField(ctx, part)))),
    ...inherited("forEachOwned", visit),
  ]);
}

function writeStorageFacts(ctx: Context, symbol: DerivedTypeSymbol): void {
  if (!ctx.plan.options.trace && !ctx.plan.usage.readsBytes) return;
  const { bytes, offsets } = recordLayout(symbol);
  writeField(ctx, "storageBytes", ["static", "override", "readonly"], namedType("number"), literal(bytes));
  if (!(isPlainData(derived(symbol)) ? ctx.plan.usage.readsBytes : ctx.plan.usage.readsAddresses)) return;
  const typeOf = (part: Variable): Expression[] => {
    if (part.rank !== 0) return [];
    if (isDeferred(part) || part.type.category === "procedure") return [ctx.runtime("ADDRESS")];
    return isObject(part.type) ? [] : [elementType(ctx, part.type, constantLength(part.type) ?? 0)];
  };
  const fields = [...offsets]
    .filter(([part]) => !isUnknowable(part))
    .map(([part, offset]) => list([quote(fieldName(part)), offset, ...typeOf(part)]));
  const type: TreeType = { kind: "list", element: ctx.runtimeType("StorageField"), readonly: true };
  writeField(ctx, "storageFields", ["static", "override", "readonly"], type, list(fields));
}

function writeBinding(ctx: Context, binding: Binding): void {
  const { procedure, passIndex, deferred, overrides } = binding;
  const { conventions } = ctx.plan;
  const passed = passIndex === undefined ? undefined : procedure.dummies[passIndex];
  if (passed?.kind === "variable" && !isPolymorphic(passed.type)) return;
  ctx.at(binding.span);
  const parameters = parameterList(
    ctx,
    conventions.resolve(conventions.signatureOf(procedure)),
    procedure.dummies,
    plainName,
    passIndex,
  );
  const result = resultType(ctx, procedure.result, procedure.dummies);
  const modifiers: Modifier[] = [
    ...(deferred ? ["abstract" as const] : []),
    ...(overrides ? ["override" as const] : []),
  ];
  const header = {
    kind: "method",
    name: methodName(binding),
    ...(modifiers.length > 0 && { modifiers }),
    parameters,
    result,
  } as const;
  withDocumentation(ctx.out, { ...binding, blankBefore: true }, () => {
    if (deferred) return void ctx.out.add({ ...header });
    const args: Expression[] = parameters.map(({ target }) => target);
    if (passIndex !== undefined) args.splice(passIndex, 0, THIS);
    const callee = procedureName(ctx, procedure);
    if (args.some((arg) => isSameNode(arg, callee)))
      ctx.refuse(`binding '${procedure.name}', which has a dummy of its own name,`);
    const forwarded = call(callee, ...args);
    const isVoid = result.kind === "named" && result.name === "void";
    ctx.out.add({ ...header, body: [isVoid ? statementOf(forwarded) : returning(forwarded)] });
  });
}

export function writeClass(ctx: Context, symbol: DerivedTypeSymbol): void {
  const { name } = classOf(ctx, symbol);
  const parent = symbol.parent ? classOf(ctx, symbol.parent) : ctx.runtime("DerivedType");
  const hasLengths = lengthParameters(symbol).length > 0;
  withDocumentation(
    ctx.out,
    { ...withFollowingDocs(ctx, symbol.scope, symbol, symbol.header), blankBefore: true },
    () => {
      const members = ctx.out.members(() => {
        writeStorageFacts(ctx, symbol);
        writePointedInto(ctx, symbol);
        writeFields(ctx, symbol, hasLengths);
        if (hasLengths) writeConstructor(ctx, symbol);
        if (symbol.unionLayout) writeOverlay(ctx, symbol);
        for (const binding of symbol.bindings) writeBinding(ctx, binding);
        writeCopying(ctx, symbol);
        writeFinalising(ctx, symbol);
        writeReleasing(ctx, symbol);
      });
      ctx.statement({ kind: "class", name, parent, members, ...(symbol.abstract && { abstract: true }) });
    },
  );
  ctx.out.blank();
}
