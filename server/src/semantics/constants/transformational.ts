// Intrinsic functions of constant arrays.
import type { ArrayConstant, BinaryOperator, Constant, ScalarConstant, Type } from "../model/index.js";
import { LOGICAL } from "../types.js";
import { compare, operate } from "./operations.js";
import { allKnown, convertScalar, elementsOf, isArray, MOST_ELEMENTS, sizeOf, vector } from "./values.js";

type Arguments = Record<string, Constant>;
type Folding = (args: Arguments, result: Type) => Constant | undefined;

const shapeOf = (value: Constant): number[] => (isArray(value) ? value.shape : []);
const numbersOf = (value: Constant): number[] => elementsOf(value).map(Number);
const elementAt = (value: Constant, index: number): ScalarConstant => (isArray(value) ? value.elements[index] : value);

function subscriptsOf(index: number, shape: number[]): number[] {
  return shape.map((extent, dimension) => Math.floor(index / sizeOf(shape.slice(0, dimension))) % extent);
}

function indexOf(subscripts: number[], shape: number[]): number {
  return subscripts.reduceRight((index, subscript, dimension) => index * shape[dimension] + subscript, 0);
}

/** An array whose elements are computed from their subscripts, counted from 0. */
function build(shape: number[], element: (at: number[]) => ScalarConstant | undefined): Constant | undefined {
  const length = sizeOf(shape);
  if (length > MOST_ELEMENTS || shape.some((extent) => !(extent >= 0))) return undefined;
  const elements = allKnown(Array.from({ length }, (_, index) => element(subscriptsOf(index, shape))));
  return elements && (shape.length === 0 ? elements[0] : { shape, elements });
}

/** A selected element, with its place along the dimension, or in the whole array where there is no `dim`. */
type Entry = { value: ScalarConstant; place: number };

function reduce(
  { array, dim, mask = true }: Arguments,
  combine: (line: Entry[]) => ScalarConstant | undefined,
): Constant | undefined {
  const line = (indices: number[]): Entry[] =>
    indices.flatMap((index, place) => (elementAt(mask, index) ? { value: elementAt(array, index), place } : []));
  if (dim === undefined) return combine(line([...elementsOf(array).keys()]));
  const [shape, along] = [shapeOf(array), Number(dim) - 1];
  if (!(along in shape)) return undefined;
  return build(shape.toSpliced(along, 1), (at) =>
    combine(line(Array.from({ length: shape[along] }, (_, k) => indexOf(at.toSpliced(along, 0, k), shape)))),
  );
}

function accumulate(operator: BinaryOperator, start: ScalarConstant): Folding {
  return (args, type) =>
    reduce("array" in args ? args : { array: args.mask, dim: args.dim }, (line) =>
      line.reduce(
        (total, { value }) => (total === undefined ? undefined : operate(operator, total, value, type)),
        convertScalar(start, type),
      ),
    );
}

function best(line: Entry[], sign: number): Entry | undefined {
  return line.length === 0 ? undefined : line.reduce((a, b) => (sign * compare(b.value, a.value) > 0 ? b : a));
}

function location(choose: (line: Entry[], args: Arguments) => Entry | undefined): Folding {
  return (args) => {
    const found = reduce(args, (line) => 1 + (choose(args.back ? line.toReversed() : line, args)?.place ?? -1));
    if (args.dim !== undefined) return found;
    const shape = shapeOf(args.array);
    return vector(found === 0 ? shape.map(() => 0) : subscriptsOf(Number(found) - 1, shape).map((each) => each + 1));
  };
}

function reshape({ source, shape, pad, order }: Arguments): Constant | undefined {
  const extents = numbersOf(shape);
  const [values, padding] = [elementsOf(source), pad === undefined ? [] : elementsOf(pad)];
  const permute = (list: number[]): number[] => (order ? numbersOf(order).map((each) => list[each - 1]) : list);
  return build(extents, (at) => {
    const index = indexOf(permute(at), permute(extents));
    return values[index] ?? padding[(index - values.length) % padding.length];
  });
}

export const ARRAY_FOLDINGS: Record<string, Folding> = {
  sum: accumulate("+", 0),
  product: accumulate("*", 1),
  all: accumulate(".and.", true),
  any: accumulate(".or.", false),
  parity: accumulate(".neqv.", false),
  count: ({ mask, dim }) => reduce({ array: mask, mask, dim }, (line) => line.length),
  maxval: (args) => reduce(args, (line) => best(line, 1)?.value),
  minval: (args) => reduce(args, (line) => best(line, -1)?.value),
  maxloc: location((line) => best(line, 1)),
  minloc: location((line) => best(line, -1)),
  findloc: location((line, args) => line.find(({ value }) => operate("==", value, elementAt(args.value, 0), LOGICAL))),
  dot_product: ({ vector_a, vector_b }, type) => {
    if (type.category !== "integer" || sizeOf(shapeOf(vector_a)) !== sizeOf(shapeOf(vector_b))) return undefined;
    const [a, b] = [vector_a, vector_b].map((each) => elementsOf(each) as bigint[]);
    return a.reduce((sum, value, index) => sum + value * b[index], 0n);
  },
  reshape,
  transpose: ({ matrix }) => {
    const { shape, elements } = matrix as ArrayConstant;
    return build(shape.toReversed(), (at) => elements[indexOf(at.toReversed(), shape)]);
  },
  spread: ({ source, dim, ncopies }) => {
    const [shape, along] = [shapeOf(source), Number(dim) - 1];
    return build(shape.toSpliced(along, 0, Math.max(0, Number(ncopies))), (at) =>
      elementAt(source, indexOf(at.toSpliced(along, 1), shape)),
    );
  },
  pack: ({ array, mask, vector: rest }) => {
    const packed = elementsOf(array).filter((_, index) => elementAt(mask, index));
    return vector(rest === undefined ? packed : packed.concat(elementsOf(rest).slice(packed.length)));
  },
};
