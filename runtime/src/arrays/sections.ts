import { FortranError } from "../errors.js";
import type { FortranArray } from "./fortran-array.js";
import { type Bound, Layout } from "./layout.js";

/** One dimension of a section: a subscript, ":" for all of it, or a range whose ends may be left undefined. */
export type Selector = number | ":" | readonly [first: number | undefined, last?: number | undefined, step?: number];

/** @internal A bound of a dummy array: "*" takes whatever storage is left. */
export type DummyBound = Bound | "*" | readonly [lower: number, upper: "*"];

function spell(selector: Selector): string {
  return typeof selector === "object" ? `${selector[0] ?? ""}:${selector.slice(1).join(":")}` : String(selector);
}

export function sectionOf(array: FortranArray, selectors: readonly Selector[]): { distance: number; layout: Layout } {
  const { layout } = array;
  const fail = (): never => layout.fail(array, ...selectors.map(spell));
  if (array.absence || selectors.length !== layout.rank) fail();
  const extents: number[] = [];
  const strides: number[] = [];
  let distance = 0;
  let outside = false;
  for (let d = 0; d < selectors.length; d++) {
    const selector = selectors[d];
    const low = layout.lower[d];
    const high = low + layout.extents[d] - 1;
    let first = low;
    let last = high;
    if (typeof selector === "number") {
      first = last = selector;
    } else {
      let step = 1;
      if (selector !== ":") {
        first = selector[0] ?? low;
        last = selector[1] ?? high;
        step = selector[2] ?? 1;
        if (step === 0) throw new FortranError(`a section of '${array.name}' has a stride of zero`);
      }
      const extent = Math.max(0, Math.floor((last - first + step) / step));
      last = first + (extent - 1) * step;
      extents.push(extent);
      strides.push(step * layout.strides[d]);
    }
    if (!(first >= low && first <= high && last >= low && last <= high)) outside = true;
    distance += (first - low) * layout.strides[d];
  }
  const isVector = extents.length === 1 && strides[0] === 1;
  const section = isVector
    ? Layout.vector(extents[0])
    : new Layout(
        extents.map(() => 1),
        extents,
        strides,
      );
  if (section.size === 0) return { distance: 0, layout: section };
  if (outside || !Number.isInteger(distance)) fail();
  return { distance, layout: section };
}

/** The layout that a dummy's bounds give to contiguous storage. */
export function sequenceLayout(array: FortranArray, bounds: DummyBound[]): Layout {
  const last = bounds[bounds.length - 1];
  if (last === "*" || (typeof last === "object" && last[1] === "*")) {
    const lower = last === "*" ? 1 : last[0];
    let column = 1;
    for (let d = 0; d < bounds.length - 1; d++) {
      const bound = bounds[d] as Bound;
      column *= Math.max(0, typeof bound === "number" ? bound : bound[1] - bound[0] + 1);
    }
    const extent = column === 0 ? 0 : Math.ceil((array.capacity - array.offset) / column);
    bounds[bounds.length - 1] = lower === 1 ? extent : [lower, lower + extent - 1];
  }
  return Layout.of(bounds as Bound[], array.name);
}
