// A derived type as a class.
import type { Binding, DerivedTypeSymbol, ProcedureSymbol, Variable } from "../../semantics/model/index.js";
import { call, list, member, method, quote } from "../emit/code.js";
import { withDocumentation } from "../emit/comments.js";
import type { Context } from "../emit/context.js";
import { procedureName } from "../expressions/procedures.js";
import { classOf, elementType, lengthParameters } from "../expressions/types.js";
import { valueOf } from "../expressions/values.js";
import {
  constantLength,
  derived,
  hasDefaults,
  isDeferred,
  isObject,
  isPolymorphic,
  ownsStorage,
} from "../plan/facts.js";
import { isPlainData, recordLayout } from "../plan/memory-layout.js";
import { fieldName, methodName } from "../plan/names.js";
import { isUnknowable } from "../plan/unknowns.js";
import { hasAssignedParts, ownAssignmentOf, parentAssignmentOf } from "../statements/assignment.js";
import { observedField, writeObservedComponent } from "../statements/tracing.js";
import { withFollowingDocs } from "./documentation.js";
import { writePointedInto } from "./pointed-into.js";
import { heldType, parameterList, plainName, resultType } from "./signatures.js";
import { initialText } from "./variables.js";

const own = (component: Variable): string => member("this", fieldName(component));

const knownComponents = ({ components }: DerivedTypeSymbol): Variable[] =>
  components.filter((component) => !isUnknowable(component));

function writeMethod(ctx: Context, header: string, statements: readonly string[]): void {
  ctx.out.blank();
  ctx.out.block(header, () => statements.forEach((statement) => ctx.statement(statement)));
}

function writeFields(ctx: Context, symbol: DerivedTypeSymbol, hasLengths: boolean): void {
  let declaration: Variable["declaration"];
  for (const component of knownComponents(symbol)) {
    if (component.typeParameter === "len") continue;
    ctx.at(component.span);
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
    const keyword = component.rank !== 0 || (isObject(component.type) && !isNullable) ? "readonly " : "";
    const type = isNullable || hasLengths ? `: ${heldType(ctx, component)}` : "";
    withDocumentation(ctx.out, trivia, () =>
      ctx.statement(`${keyword}${fieldName(component)}${type}${hasLengths ? "" : ` = ${initialText(ctx, component)}`}`),
    );
  }
}

/** The length parameters are needed before the other components can be made. */
function writeConstructor(ctx: Context, symbol: DerivedTypeSymbol): void {
  const lengths = lengthParameters(symbol);
  const inherited = lengths.filter(({ owner }) => owner !== symbol).map(fieldName);
  const parameters = lengths.map(
    (length) =>
      `${length.owner === symbol ? "readonly " : ""}${fieldName(length)} = ${length.initializer ? valueOf(ctx, length.initializer) : "0"}`,
  );
  const fields = symbol.components
    .filter(({ typeParameter }) => typeParameter !== "len")
    .map((component) => `${own(component)} = ${initialText(ctx, component)}`);
  writeMethod(ctx, `constructor(${parameters.join(", ")})`, [call("super", ...inherited), ...fields]);
  writeMethod(ctx, "override blank(): this", [`return new ${call(classOf(ctx, symbol), ...lengths.map(own))} as this`]);
}

function copyOf(ctx: Context, component: Variable): string {
  const [target, source] = [own(component), member("source", fieldName(component))];
  if (component.rank !== 0)
    return isDeferred(component)
      ? ctx.call(component.pointer ? "pointTo" : "copyAllocatable", target, source)
      : method(target, "assign", source);
  if (!isObject(component.type) || component.pointer) return `${target} = ${source}`;
  return component.allocatable
    ? `${target} = ${ctx.call("reassignScalar", target, source, quote(component.name))}`
    : method(target, "copyFrom", source);
}

/** The same, calling the defined assignments of components. */
function assignmentOf(ctx: Context, component: Variable): string {
  const binding = isDeferred(component) ? undefined : ownAssignmentOf(component.type);
  if (isDeferred(component) || (!binding && !hasAssignedParts(component.type))) return copyOf(ctx, component);
  const assign = (target: string, source: string): string =>
    binding ? call(procedureName(ctx, binding.procedure), target, source) : method(target, "assignFrom", source);
  const [target, source] = [own(component), member("source", fieldName(component))];
  if (component.rank === 0) return assign(target, source);
  return `${source}.toArray().forEach((item, at) => ${assign(`${target}.load(at)`, "item")})`;
}

/** The fields of a structure that has a union are moved into one run of bytes, with the values that are given. */
function writeOverlay(ctx: Context, symbol: DerivedTypeSymbol): void {
  const kept = knownComponents(symbol).filter(
    ({ initializer, equivalenced, type }) => initializer || !equivalenced || hasDefaults(type),
  );
  const names = list(kept.map((component) => quote(fieldName(component))));
  writeMethod(ctx, "constructor()", ["super()", ctx.call("overlay", "this", names)]);
}

function writeCopying(ctx: Context, symbol: DerivedTypeSymbol): void {
  const parts = knownComponents(symbol).filter(({ typeParameter }) => !typeParameter);
  const header = (name: string): string => `override ${name}(source: ${classOf(ctx, symbol, true)}): this`;
  if (symbol.unionLayout)
    return writeMethod(ctx, header("copyFrom"), [`return ${ctx.call("copyOverlaid", "this", "source")}`]);
  const inherited = (name: string): string[] => (symbol.parent ? [`super.${name}(source)`] : []);
  if (parts.length > 0)
    writeMethod(ctx, header("copyFrom"), [
      ...inherited("copyFrom"),
      ...parts.map((part) => copyOf(ctx, part)),
      "return this",
    ]);
  if (!hasAssignedParts(derived(symbol))) return;
  const parent = symbol.parent && hasAssignedParts(derived(symbol.parent)) ? "assignFrom" : "copyFrom";
  const binding = parentAssignmentOf(symbol);
  const part = (object: string): string => ctx.call("parentPart", object, classOf(ctx, symbol.parent ?? symbol));
  writeMethod(ctx, header("assignFrom"), [
    ...(binding ? [call(procedureName(ctx, binding.procedure), part("this"), part("source"))] : inherited(parent)),
    ...parts.map((part) => assignmentOf(ctx, part)),
    "return this",
  ]);
}

function finalOfRank(
  ctx: Context,
  { finals }: DerivedTypeSymbol,
  test: (rank: number, procedure: ProcedureSymbol) => boolean,
): { rank: number; name: string }[] {
  return finals.flatMap((procedure) => {
    const { rank } = procedure.dummies[0] as Variable;
    return test(rank, procedure) ? { rank, name: procedureName(ctx, procedure) } : [];
  });
}

function writeFinalising(ctx: Context, symbol: DerivedTypeSymbol): void {
  const parts = knownComponents(symbol).filter(({ pointer, type }) => !pointer && ctx.plan.isFinalizable(type));
  if (symbol.finals.length === 0 && parts.length === 0) return;
  const arrays = finalOfRank(ctx, symbol, (rank) => rank !== 0);
  const self = `${ctx.plan.usage.types.some(({ parent }) => parent === symbol) ? ctx.call("parentPart", "this", classOf(ctx, symbol)) : "this"}`;
  const scalar = finalOfRank(ctx, symbol, (rank, { elemental }) => rank === 0 && !elemental).map(
    ({ name }) => `if (rank === 0) ${name}(${self})`,
  );
  const taken = [...(scalar.length > 0 ? [0] : []), ...arrays.map(({ rank }) => rank)];
  const elemental = finalOfRank(ctx, symbol, (_, procedure) => Boolean(procedure.elemental)).map(
    ({ name }) => `${taken.length > 0 ? `if (!${list(taken.map(String))}.includes(rank)) ` : ""}${name}(${self})`,
  );
  const components = parts.map((part) =>
    part.allocatable && part.rank === 0
      ? `${own(part)} = ${ctx.call("releaseScalar", own(part))}`
      : ctx.call("release", own(part)),
  );
  writeMethod(ctx, "override finalize(rank = 0): void", [
    ...scalar,
    ...elemental,
    ...components,
    "super.finalize(rank)",
  ]);
  if (arrays.length === 0) return;
  const type = `${ctx.runtimeType("ObjectArray")}<${classOf(ctx, symbol, true)}>`;
  writeMethod(ctx, `override finalizeArray(array: ${type}): void`, [
    ...arrays.map(({ rank, name }) => `${rank < 0 ? "" : `if (array.rank === ${rank}) `}${name}(array)`),
    "super.finalizeArray(array)",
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
        ? `${own(part)} = ${ctx.call("discardScalar", own(part))}`
        : ctx.call("discard", own(part));
    return part.rank === 0
      ? method(own(part), "releaseComponents")
      : `for (const item of ${own(part)}) item.releaseComponents()`;
  });
  const inherited = (text: string): string[] => (symbol.parent ? [`super.${text}`] : []);
  writeMethod(ctx, "override releaseComponents(): void", [...releases, ...inherited("releaseComponents()")]);
  if (!ctx.plan.options.trace && !ctx.plan.hasResidents) return;
  writeMethod(ctx, "override forEachOwned(visit: (component: unknown) => void): void", [
    ...parts.map((part) => `visit(${member("this", observedField(ctx, part))})`),
    ...inherited("forEachOwned(visit)"),
  ]);
}

function writeStorageFacts(ctx: Context, symbol: DerivedTypeSymbol): void {
  if (!ctx.plan.options.trace && !ctx.plan.usage.readsBytes) return;
  const { bytes, offsets } = recordLayout(symbol);
  ctx.statement(`static override readonly storageBytes: number = ${bytes}`);
  if (!(isPlainData(derived(symbol)) ? ctx.plan.usage.readsBytes : ctx.plan.usage.readsAddresses)) return;
  const typeOf = (part: Variable): string[] => {
    if (part.rank !== 0) return [];
    if (isDeferred(part) || part.type.category === "procedure") return [ctx.runtime("ADDRESS")];
    return isObject(part.type) ? [] : [elementType(ctx, part.type, String(constantLength(part.type) ?? 0))];
  };
  const fields = [...offsets]
    .filter(([part]) => !isUnknowable(part))
    .map(([part, offset]) => list([quote(fieldName(part)), String(offset), ...typeOf(part)]));
  ctx.statement(
    `static override readonly storageFields: readonly ${ctx.runtimeType("StorageField")}[] = ${list(fields)}`,
  );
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
  const header = `${deferred ? "abstract " : ""}${overrides ? "override " : ""}${methodName(binding)}(${parameters.map(({ text }) => text).join(", ")}): ${result}`;
  withDocumentation(ctx.out, { ...binding, blankBefore: true }, () => {
    if (deferred) return ctx.statement(header);
    const args = parameters.map(({ name }) => name);
    if (passIndex !== undefined) args.splice(passIndex, 0, "this");
    const callee = procedureName(ctx, procedure);
    if (args.includes(callee)) ctx.refuse(`binding '${procedure.name}', which has a dummy of its own name,`);
    ctx.out.block(header, () => ctx.statement(`${result === "void" ? "" : "return "}${call(callee, ...args)}`));
  });
}

export function writeClass(ctx: Context, symbol: DerivedTypeSymbol): void {
  const name = classOf(ctx, symbol);
  const parent = symbol.parent ? classOf(ctx, symbol.parent) : ctx.runtime("DerivedType");
  const hasLengths = lengthParameters(symbol).length > 0;
  withDocumentation(
    ctx.out,
    { ...withFollowingDocs(ctx, symbol.scope, symbol, symbol.header), blankBefore: true },
    () => {
      const line = ctx.out.block(`${symbol.abstract ? "abstract " : ""}class ${name} extends ${parent}`, () => {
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
      line.declares = name;
    },
  );
  ctx.out.blank();
}
