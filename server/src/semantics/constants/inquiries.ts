// Intrinsic functions whose answer can be a constant although their argument is none.
import { wholeEntityOf } from "../designators.js";
import type { Constant, Expr, IntrinsicCall, Type } from "../model/index.js";
import { allComponents, kindOf } from "../types.js";
import { modelValue } from "./models.js";
import { constantLengthOf, constantShapeOf, declaredBounds, extentsOf, tripCount } from "./shapes.js";
import { allKnown, bytesOf, elementsOf, fromBytes, isArray, sizeOf, vector } from "./values.js";

type Evaluate = (expr: Expr) => Constant | undefined;

const roundUp = (bytes: number, alignment: number): number => Math.ceil(bytes / alignment) * alignment;

/** Of one element; unknown for a type that holds pointers or allocatables. */
function storageOf(type: Type): { bytes: number; alignment: number } | undefined {
  if (type.category === "derived") {
    if (type.polymorphic) return undefined;
    if (type.symbol.scope.builtIn && /^c_(fun)?ptr$/.test(type.symbol.key)) return { bytes: 8, alignment: 8 };
    if (type.symbol.parent || type.symbol.unionLayout) return undefined;
    let [bytes, alignment] = [0, 1];
    for (const symbol of allComponents(type.symbol)) {
      if (symbol.pointer || symbol.allocatable || symbol.typeParameter) return undefined;
      const part = storageOf(symbol.type);
      const shape = constantShapeOf({ kind: "variable", symbol, type: symbol.type, rank: symbol.rank, ...symbol.span });
      if (!part || !shape) return undefined;
      bytes = roundUp(bytes, part.alignment) + part.bytes * sizeOf(shape);
      alignment = Math.max(alignment, part.alignment);
    }
    return { bytes: roundUp(bytes, alignment), alignment };
  }
  const alignment = kindOf(type) === 10 ? 16 : kindOf(type);
  const count = type.category === "character" ? constantLengthOf(type) : type.category === "complex" ? 2 : 1;
  return alignment === 0 || count === undefined ? undefined : { bytes: alignment * count, alignment };
}

export function bytesPerElement(type: Type): number | undefined {
  return storageOf(type)?.bytes;
}

function boundsOf(array: Expr, which: "lbound" | "ubound"): (number | undefined)[] {
  if (!wholeEntityOf(array)?.array) return extentsOf(array).map((extent) => (which === "lbound" ? 1 : extent));
  return declaredBounds(array).map(({ lower, upper }) => {
    const extent = tripCount(lower, upper, 1);
    if (which === "ubound") return extent === 0 ? 0 : extent && upper;
    return lower === 1 || extent === 0 ? 1 : extent && lower;
  });
}

function transfer({ args, type, rank }: IntrinsicCall, source: Expr, evaluate: Evaluate): Constant | undefined {
  const [value, width, size] = [evaluate(source), bytesPerElement(type), args.get("size")];
  if (value === undefined || !width || !kindOf(source.type)) return undefined;
  const bytes = allKnown(elementsOf(value).map((element) => bytesOf(element, source.type)))?.flat();
  if (!bytes) return undefined;
  const length = rank === 0 ? 1 : size ? Number(evaluate(size)) : Math.ceil(bytes.length / width);
  // Where the source is too short, gfortran fills up with zeros.
  if (!(length * width < bytes.length + width)) return undefined;
  while (bytes.length < length * width) bytes.push(0);
  const elements = allKnown(Array.from({ length }, (_, k) => fromBytes(bytes.slice(k * width, (k + 1) * width), type)));
  // A number cannot be trusted to keep the bits of a NaN.
  if (!elements || elements.some(Number.isNaN)) return undefined;
  return rank === 0 ? elements[0] : vector(elements);
}

/** A bound may ask about its own array, as in `a(n, size(a, 1))`. */
const underWay = new Set<IntrinsicCall>();

export function inquire(call: IntrinsicCall, evaluate: Evaluate): Constant | undefined {
  if (underWay.has(call)) return undefined;
  underWay.add(call);
  try {
    return answer(call, evaluate);
  } finally {
    underWay.delete(call);
  }
}

function answer(call: IntrinsicCall, evaluate: Evaluate): Constant | undefined {
  const [subject] = call.args.values();
  if (!subject || subject.type.category === "unknown") return undefined;
  const dim = call.args.get("dim");
  const select = (values: (number | undefined)[]): Constant | undefined => {
    if (dim) return values[Number(evaluate(dim)) - 1];
    const known = subject.rank < 0 ? undefined : allKnown(values);
    return known && (call.name === "size" ? sizeOf(known) : vector(known));
  };
  switch (call.name) {
    case "size":
    case "shape": {
      const extents = extentsOf(subject);
      const value = extents.includes(undefined) ? evaluate(subject) : undefined;
      return select(isArray(value) ? value.shape : extents);
    }
    case "lbound":
    case "ubound":
      return select(boundsOf(subject, call.name));
    case "rank":
      return subject.rank < 0 ? undefined : subject.rank;
    case "len":
      return constantLengthOf(subject.type) ?? (elementsOf(evaluate(subject) ?? vector([]))[0] as string)?.length;
    case "storage_size":
    case "sizeof":
    case "c_sizeof": {
      const [bytes, shape] = [
        bytesPerElement(subject.type),
        call.name === "storage_size" ? [8] : constantShapeOf(subject),
      ];
      return bytes === undefined || !shape ? undefined : bytes * sizeOf(shape);
    }
    case "transfer":
      return transfer(call, subject, evaluate);
    default:
      return MODEL_INQUIRIES.has(call.name) ? modelValue(call.name, subject.type) : undefined;
  }
}

const MODEL_INQUIRIES = new Set(
  "kind radix new_line bit_size digits range huge tiny epsilon precision maxexponent minexponent".split(" "),
);
