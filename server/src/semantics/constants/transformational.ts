// Intrinsic functions of constant arrays.
import type { ArrayConstant, BinaryOperator, Constant, ScalarConstant, Type } from "../model/index.js";
import { LOGICAL } from "../types.js";
import { modelValue } from "./models.js";
import { compare, negate, operate } from "./operations.js";
import {
  allKnown,
  convertScalar,
  elementsOf,
  elementwise,
  isArray,
  isComplex,
  MOST_ELEMENTS,
  sizeOf,
  vector,
} from "./values.js";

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

function extreme(sign: 1 | -1): Folding {
  return (args, type) => {
    const huge = type.category === "character" ? undefined : modelValue("huge", type);
    const ofNothing = huge === undefined || sign < 0 ? huge : typeof huge === "bigint" ? ~huge : negate(huge);
    return reduce(args, (line) => best(line, sign)?.value ?? ofNothing);
  };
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

function ofBits(start: bigint, combine: (a: bigint, b: bigint) => bigint): Folding {
  return (args) => reduce(args, (line) => line.reduce((total, { value }) => combine(total, value as bigint), start));
}

/** Adds in order, as gfortran does when it compiles. */
function product(left: Constant, right: Constant, type: Type): Constant | undefined {
  const [a, b] = [shapeOf(left), shapeOf(right)];
  if (a.at(-1) !== b[0]) return undefined;
  const [plus, times] = type.category === "logical" ? ([".or.", ".and."] as const) : (["+", "*"] as const);
  return build([...a.slice(0, -1), ...b.slice(1)], (at) => {
    const [row, column] = [at.slice(0, a.length - 1), at.slice(a.length - 1)];
    let sum = convertScalar(0, type);
    for (let k = 0; k < b[0] && sum !== undefined; k++) {
      const term = operate(
        times,
        elementAt(left, indexOf([...row, k], a)),
        elementAt(right, indexOf([k, ...column], b)),
        type,
      );
      sum = term === undefined ? undefined : operate(plus, sum, term, type);
    }
    return sum;
  });
}

function conjugated(value: Constant): Constant {
  return elementwise([value], ([z]) => (isComplex(z) ? { re: z.re, im: -z.im } : z)) ?? value;
}

function shifted(isCircular: boolean): Folding {
  return ({ array, shift, boundary, dim = 1 }) => {
    const [shape, along] = [shapeOf(array), Number(dim) - 1];
    const extent = shape[along];
    return build(shape, (at) => {
      const line = indexOf(at.toSpliced(along, 1), shape.toSpliced(along, 1));
      const moved = at[along] + Number(elementAt(shift, line));
      const from = isCircular ? ((moved % extent) + extent) % extent : moved;
      if (from >= 0 && from < extent) return elementAt(array, indexOf(at.with(along, from), shape));
      const sample = elementAt(array, 0);
      return boundary === undefined
        ? typeof sample === "string"
          ? " ".repeat(sample.length)
          : 0
        : elementAt(boundary, line);
    });
  };
}

export const ARRAY_FOLDINGS: Record<string, Folding> = {
  sum: accumulate("+", 0),
  product: accumulate("*", 1),
  all: accumulate(".and.", true),
  any: accumulate(".or.", false),
  parity: accumulate(".neqv.", false),
  count: ({ mask, dim }) => reduce({ array: mask, mask, dim }, (line) => line.length),
  maxval: extreme(1),
  minval: extreme(-1),
  maxloc: location((line) => best(line, 1)),
  minloc: location((line) => best(line, -1)),
  findloc: location((line, args) => line.find(({ value }) => operate("==", value, elementAt(args.value, 0), LOGICAL))),
  iall: ofBits(-1n, (a, b) => a & b),
  iany: ofBits(0n, (a, b) => a | b),
  iparity: ofBits(0n, (a, b) => a ^ b),
  dot_product: ({ vector_a, vector_b }, type) => product(conjugated(vector_a), vector_b, type),
  norm2: ({ x, array = x, dim }) =>
    reduce({ array, dim }, (line) => line.reduce((norm, { value }) => Math.hypot(norm, Number(value)), 0)),
  matmul: ({ matrix_a, matrix_b }, type) => product(matrix_a, matrix_b, type),
  cshift: shifted(true),
  eoshift: shifted(false),
  unpack: ({ vector: values, mask, field }) => {
    const remaining = elementsOf(values).values();
    const elements = allKnown(
      elementsOf(mask).map((chosen, index) => (chosen ? remaining.next().value : elementAt(field, index))),
    );
    return elements && { shape: shapeOf(mask), elements };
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
