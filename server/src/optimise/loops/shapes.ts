// The shapes of the arrays that a loop makes, and of its views.
import { int, knownInt, multiply, type Node } from "../wasm/nodes.js";
import { unsuited, type Dimension, type Shape } from "./values.js";

function sizeOf(dimensions: readonly { extent: Node }[]): Node {
  return dimensions.reduce((size, { extent }) => multiply(size, extent), int(1));
}

export function shapeOf(
  dimensions: readonly Dimension[],
  rest: Pick<Shape, "capacity" | "requireContiguous" | "mayOverhang">,
): Shape {
  return {
    ...rest,
    rank: () => dimensions.length,
    requireRank: (rank) =>
      void (
        rank === dimensions.length || unsuited(`it gives ${rank} subscripts to an array of rank ${dimensions.length}`)
      ),
    dimension: (index) =>
      dimensions[index] ?? unsuited(`it asks for dimension ${index + 1} of an array of rank ${dimensions.length}`),
    size: () => sizeOf(dimensions),
  };
}

/** Contiguous elements. Without a capacity, the storage has just these. */
export function denseShape(bounds: readonly Omit<Dimension, "stride">[], capacity?: Node): Shape {
  const dimensions = bounds.map((bound, index) => ({ ...bound, stride: sizeOf(bounds.slice(0, index)) }));
  const [size, room] = [knownInt(sizeOf(bounds)), capacity && knownInt(capacity)];
  const mayOverhang = capacity !== undefined && !(size !== undefined && room !== undefined && size <= room);
  return shapeOf(dimensions, { capacity: () => capacity ?? sizeOf(bounds), requireContiguous() {}, mayOverhang });
}

/** The same elements with other lower bounds. Those that are not given are 1. */
export function rebasedShape(shape: Shape, lower: readonly Node[]): Shape {
  return { ...shape, dimension: (index) => ({ ...shape.dimension(index), lower: lower[index] ?? int(1) }) };
}

/** An array whose rank nothing has shown is taken for a vector, which is tested before the loop runs. */
export function dimensionsOf(shape: Shape): Dimension[] {
  const rank = shape.rank() ?? 1;
  shape.requireRank(rank);
  return Array.from({ length: rank }, (_, index) => shape.dimension(index));
}
