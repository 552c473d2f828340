// Between Fortran's declarations and live values, in both directions.
import { FortranArray, type Shape } from "../../../../runtime/src/arrays/fortran-array.js";
import {
  Integer16Array,
  Integer32Array,
  Integer64Array,
  Integer8Array,
} from "../../../../runtime/src/arrays/integer-arrays.js";
import { Layout } from "../../../../runtime/src/arrays/layout.js";
import { Real32Array, Real64Array } from "../../../../runtime/src/arrays/real-arrays.js";
import type { Storage } from "../../../../runtime/src/arrays/storage.js";
import { fromUtf8 } from "../../../../runtime/src/host/bytes.js";
import { DerivedType } from "../../../../runtime/src/objects/derived-type.js";
import { Complex, Complex32 } from "../../../../runtime/src/values/complex.js";
import * as types from "../../../../runtime/src/values/element-type.js";
import type { ElementType } from "../../../../runtime/src/values/element-type.js";
import { accessorRef, ref, type Ref } from "../../../../runtime/src/values/ref.js";
import { utf8 } from "../../../../runtime/src/values/strings.js";
import type { Type, Variable } from "../../semantics/model/index.js";
import { typeFootprint } from "../../translate/plan/memory-layout.js";
import { OWN_PREFIX } from "../cells/wrap.js";
import type { Binding } from "./bindings.js";

const INTRINSIC_TYPES = Object.values(types).filter((value) => typeof value === "object") as ElementType<unknown>[];

function elementTypeOf(type: Type): ElementType<unknown> | undefined {
  if (type.category === "character") return types.characterType(0, type.kind);
  return INTRINSIC_TYPES.find(
    ({ category, kind }) => category === type.category && "kind" in type && kind === type.kind,
  );
}

export function isRef(value: unknown): value is Ref<unknown> {
  const isValue = value instanceof FortranArray || value instanceof DerivedType || value instanceof Complex;
  return typeof value === "object" && value !== null && !isValue && "value" in value;
}

/** A Fortran variable, from what the translated code holds for it. */
export function bindingOfVariable(
  name: string,
  { type, role, rank, pointer, implicit }: Variable,
  held: unknown,
): Binding {
  const derived = type.category === "derived" ? type.symbol : undefined;
  const holder = isRef(held) ? held : ref(held);
  return {
    name,
    home: derived?.scope.kind === "module" ? derived.scope.name.toLowerCase() : undefined,
    holder: pointer && rank === 0 ? targetOf(holder) : holder,
    isData: true,
    isAssignable: rank === 0 && !derived && role !== "parameter",
    isImplicit: implicit && rank === 0,
    type: rank === 0 ? elementTypeOf(type) : undefined,
    typeName: derived?.name,
    objectBytes: derived && typeFootprint(type).bytes,
    language: "fortran",
  };
}

function targetOf(pointer: Ref<unknown>): Ref<unknown> {
  const target = (): Ref<unknown> => (isRef(pointer.value) ? pointer.value : pointer);
  return accessorRef(
    () => target().value,
    (value) => void (target().value = value),
  );
}

/** A whole number is an integer only where it is constant: a variable might be given a fraction. */
function typeOfValue(value: unknown, isAssignable: boolean): ElementType<unknown> | undefined {
  if (typeof value === "number") return !isAssignable && value === (value | 0) ? types.INT32 : types.REAL64;
  if (value instanceof Complex) return value instanceof Complex32 ? types.COMPLEX32 : types.COMPLEX64;
  const others: Record<string, ElementType<unknown>> = {
    bigint: types.INT64,
    boolean: types.LOGICAL32,
    string: types.characterType(0),
  };
  return others[typeof value];
}

const ARRAY_CLASSES = new Map<unknown, new (shape: Shape, name: string) => FortranArray>([
  [Float64Array, Real64Array],
  [Float32Array, Real32Array],
  [Int8Array, Integer8Array],
  [Int16Array, Integer16Array],
  [Int32Array, Integer32Array],
  [BigInt64Array, Integer64Array],
]);

/** A Fortran array as it is; a typed array, or an array of numbers, as a view from 1. */
export function asArray(value: unknown, name: string): FortranArray | undefined {
  if (value instanceof FortranArray) return value;
  const isNumbers = Array.isArray(value) && value.every((each) => typeof each === "number");
  const Class = isNumbers ? Real64Array : ARRAY_CLASSES.get(value?.constructor);
  return Class && new Class([0], name).view(0, Layout.vector((value as Storage).length), value as Storage);
}

function arrayEntity(name: string, array: FortranArray): string {
  const { role, rank, layout } = array;
  const attribute = role === "fixed" && !layout.contiguous ? "pointer" : role;
  if (attribute !== "fixed")
    return `${attribute === "pointer" ? "" : ", target"}, ${attribute} :: ${name}(${Array(rank).fill(":")})`;
  return `, target :: ${name}(${array.shape.map((_, d) => `${array.lbound(d + 1)}:${array.ubound(d + 1)}`)})`;
}

function intrinsicSpec({ category, kind }: ElementType<unknown>, length: number | ":"): string {
  return category === "character" ? `character(len=${length}, kind=${kind})` : `${category}(${kind})`;
}

/** The specification of a module that declares a live value, and what that module must export for it. */
export interface StandIn {
  lines: string[];
  held: unknown;
}

function scalarStandIn(
  { name, type: declared, isAssignable, language }: Binding,
  holder: Ref<unknown>,
): StandIn | undefined {
  const { value } = holder;
  const type = declared ?? typeOfValue(value, isAssignable);
  if (!type) return undefined;
  if (type === types.INT32 && !isAssignable)
    return { lines: [`integer, parameter :: ${name} = ${value}`], held: value };
  if (language === "typescript" && typeof value === "string") {
    const held = accessorRef(
      () => utf8(holder.value as string),
      (text) => void (holder.value = fromUtf8(text)),
    );
    return { lines: [`character(len=:), allocatable :: ${name}`], held };
  }
  if (value === null) return { lines: [`${intrinsicSpec(type, ":")}, allocatable :: ${name}`], held: holder };
  return { lines: [`${intrinsicSpec(type, typeof value === "string" ? value.length : 0)} :: ${name}`], held: holder };
}

/** Undefined for a value that Fortran has no type for. */
export function standInFor(binding: Binding): StandIn | undefined {
  const { name, holder, home, typeName } = binding;
  if (!holder || !/^[a-z]\w*$/i.test(name)) return undefined;
  const value = asArray(holder.value, name) ?? holder.value;
  if (typeName) {
    if (!home || value === null) return undefined;
    const entity = value instanceof FortranArray ? arrayEntity(name, value) : ` :: ${name}`;
    const alias = `${OWN_PREFIX}type`;
    return { lines: [`use ${home}, only: ${alias} => ${typeName}`, `type(${alias})${entity}`], held: value };
  }
  if (!(value instanceof FortranArray)) return scalarStandIn(binding, holder);
  if (value.type.category === "derived" || value.rank === 0) return undefined;
  const isDeferred = "deferredLength" in value && value.deferredLength === true;
  return {
    lines: [
      intrinsicSpec(value.type, isDeferred ? ":" : value.type.bytes / value.type.kind) + arrayEntity(name, value),
    ],
    held: value,
  };
}
