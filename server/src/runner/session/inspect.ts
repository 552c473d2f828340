// Live values as the editor shows them.
import { FortranArray } from "../../../../runtime/src/arrays/fortran-array.js";
import { fromUtf8 } from "../../../../runtime/src/host/bytes.js";
import { DerivedType } from "../../../../runtime/src/objects/derived-type.js";
import { Boxed } from "../../../../runtime/src/objects/polymorphism.js";
import { Complex, Complex32 } from "../../../../runtime/src/values/complex.js";
import type { ElementType } from "../../../../runtime/src/values/element-type.js";
import type { ElementClass, Slice, SliceRequest, Variable } from "../session-protocol.js";
import type { Binding } from "./bindings.js";
import { asArray } from "./fortran-values.js";

const PREVIEW_ELEMENTS = 8;
const MOST_LISTED = 100;
const MOST_DEPTH = 3;
const MOST_PREVIEW = 200;
const MOST_SLICED = 2 ** 24;

/** The fewest digits that give the same real of its kind. */
function realText(x: number, kind: number): string {
  let shortest = x;
  for (let digits = 1; kind === 4 && digits <= 9; digits++) {
    shortest = Number(x.toPrecision(digits));
    if (Math.fround(shortest) === x) break;
  }
  return Object.is(x, -0) ? "-0.0" : String(shortest).replace(/^-?\d+$/, "$&.0");
}

function listText(texts: string[], total: number): string {
  return [...texts, ...(total > texts.length ? [`... ${total - texts.length} more`] : [])].join(", ");
}

function arrayText(array: FortranArray, most: number, depth: number): string {
  if (array.absence) return array.absence;
  const element = (_: unknown, at: number): string =>
    textOf(array.load(array.offset + array.layout.distanceOf(at)), array.type, depth + 1);
  return `[${listText(Array.from({ length: Math.min(most, array.size) }, element), array.size)}]`;
}

function objectText(value: object, depth: number): string {
  const most = depth === 0 ? MOST_LISTED : PREVIEW_ELEMENTS;
  if (value instanceof FortranArray) return arrayText(value, most, depth);
  if (value instanceof Boxed) return textOf(value.value, value.type, depth);
  if (value instanceof Error || value instanceof Date || value instanceof RegExp) return String(value);
  const name = value.constructor === Object || Array.isArray(value) ? "" : (value.constructor?.name ?? "");
  if (depth >= MOST_DEPTH) return `${name}{...}`;
  const texts: string[] = [];
  if (Symbol.iterator in value && !("next" in value)) {
    for (const item of value as Iterable<unknown>) if (texts.push(textOf(item, undefined, depth + 1)) >= most) break;
    const { length, size } = value as { length?: number; size?: number };
    return `${name}[${listText(texts, length ?? size ?? 0)}]`;
  }
  const entries = Object.entries(value);
  for (const [key, field] of entries.slice(0, MOST_LISTED))
    texts.push(`${key}: ${textOf(field, undefined, depth + 1)}`);
  return `${name}{${listText(texts, entries.length)}}`;
}

/** `type` is the value's Fortran type, if it has one. */
export function textOf(value: unknown, type?: ElementType<unknown>, depth = 0): string {
  if (typeof value === "number") return type?.category === "real" ? realText(value, type.kind) : String(value);
  if (typeof value === "boolean" && type) return value ? "T" : "F";
  if (typeof value === "string") return JSON.stringify(type?.kind === 1 ? fromUtf8(value) : value);
  if (typeof value === "function") return `function ${value.name}`;
  if (value instanceof Complex)
    return `(${[value.re, value.im].map((x) => realText(x, value instanceof Complex32 ? 4 : 8)).join(", ")})`;
  return typeof value === "object" && value !== null ? objectText(value, depth) : String(value);
}

function elementClassOf(value: unknown, type: ElementType<unknown> | undefined): ElementClass {
  if (type) return type.category === "derived" ? "object" : type.category;
  const classes: Record<string, ElementClass> = {
    number: "real",
    bigint: "integer",
    boolean: "logical",
    string: "character",
  };
  return value instanceof Complex ? "complex" : (classes[typeof value] ?? "object");
}

function typeNameOf(value: unknown): string {
  if (value instanceof Boxed) return value.type.name;
  if (value instanceof DerivedType) return `type(${value.constructor.name})`;
  return typeof value === "object" && value !== null ? (value.constructor?.name ?? "object") : typeof value;
}

/** What the allocatable components of a value hold. */
function ownedBytes(value: unknown): number {
  if (value instanceof DerivedType) {
    const parts = Object.values(value).filter(
      (part) => part instanceof FortranArray && part.role !== "pointer",
    ) as FortranArray[];
    return parts.reduce((sum, part) => sum + (part.role === "allocatable" ? part.bytes : 0) + ownedBytes(part), 0);
  }
  const hasObjects = value instanceof FortranArray && !value.absence && value.type.category === "derived";
  return hasObjects ? value.toArray().reduce((sum: number, element) => sum + ownedBytes(element), 0) : 0;
}

export function describeVariable({ name, holder, type, typeName, objectBytes = 0, language }: Binding): Variable {
  const value = asArray(holder?.value, name) ?? holder?.value;
  if (value instanceof FortranArray) {
    const { rank, absence } = value;
    const bytes = absence ? 0 : (value.bytes || objectBytes * value.size) + ownedBytes(value);
    const bounds = absence
      ? undefined
      : value.shape.map((_, d): [number, number] => [value.lbound(d + 1), value.ubound(d + 1)]);
    const preview = arrayText(value, PREVIEW_ELEMENTS, 0).slice(0, MOST_PREVIEW);
    return { name, type: value.type.name, element: elementClassOf(value, value.type), rank, bounds, bytes, preview };
  }
  const isAbsent = value === null && language === "fortran";
  const isText = type?.category === "character" && typeof value === "string";
  return {
    name,
    type: isText ? `character(${value.length})` : (type?.name ?? (typeName ? `type(${typeName})` : typeNameOf(value))),
    element: elementClassOf(value, type),
    rank: 0,
    bytes: isAbsent
      ? 0
      : isText
        ? value.length * type.kind
        : (type?.bytes ?? (ArrayBuffer.isView(value) ? value.byteLength : objectBytes + ownedBytes(value))),
    preview: isAbsent ? "not allocated" : textOf(value, type, 1).slice(0, MOST_PREVIEW),
  };
}

export function sliceOf(value: unknown, { name, selectors, as }: SliceRequest): Slice {
  const array = asArray(value, name);
  if (!array) throw new Error(`there is no array '${name}' any more`);
  const section = array.section(
    ...selectors.map((each): [number, number, number] =>
      typeof each === "number" ? [each, each, 1] : [each.first, each.last, each.step ?? 1],
    ),
  );
  if (section.size > MOST_SLICED) throw new Error(`a slice of '${name}' may have at most ${MOST_SLICED} elements`);
  const values: unknown[] = section.toArray();
  if (as === "text") return { text: values.map((value) => textOf(value, array.type, 1)) };
  const numbers = (part: (value: unknown) => number): Float64Array => Float64Array.from(values, part);
  if (array.type.category !== "complex")
    return { real: numbers((value) => (typeof value === "object" ? NaN : Number(value))) };
  return { real: numbers((z) => (z as Complex).re), imaginary: numbers((z) => (z as Complex).im) };
}
