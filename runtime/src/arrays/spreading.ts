// Copies short columns to places further apart. A view for each column would cost more than its copy, so a batch of
// them is copied at once, and then each is moved along while it is in the cache.
import { forEachRun } from "./copying.js";
import type { FortranArray } from "./fortran-array.js";
import { Layout } from "./layout.js";
import { isTyped } from "./storage.js";

/** In entries of the storage. A shorter column is copied as quickly by a loop, and a longer one repays its view. */
const [SHORTEST, LONGEST] = [8, 512];
const BATCH = 4096;

/** The first element of each column. */
function headsOf<T>(array: FortranArray<T>): FortranArray<T> {
  const { lower, extents, strides } = array.layout;
  return array.view(array.offset, new Layout(lower.slice(1), extents.slice(1), strides.slice(1)));
}

/**
 * Copies `source` to `target`, a section of the same shape in new storage that is all zero. Returns false, having done
 * nothing, where that is no quicker this way.
 */
export function spreadColumns<T>(target: FortranArray<T>, source: FortranArray<T>): boolean {
  const { data: into, width } = target;
  const { data: outOf } = source;
  const { rank, extents, strides, size } = source.layout;
  const column = extents[0] * width;
  if (rank < 2 || size === 0 || !isTyped(into) || !isTyped(outOf) || column < SHORTEST || column > LONGEST)
    return false;
  if (strides[0] !== 1 || strides[1] !== extents[0] || target.layout.strides[1] <= extents[0]) return false;
  const zero = (typeof into[0] === "bigint" ? 0n : 0) as unknown;
  const most = Math.floor(BATCH / column);
  forEachRun(headsOf(target), headsOf(source), (to, toStep, from, _fromStep, length) => {
    const pitch = toStep * width;
    for (let done = 0; done < length; done += most) {
      const count = Math.min(most, length - done);
      const [start, first] = [to * width + done * pitch, from * width + done * column];
      const end = start + count * column;
      into.set(outOf.subarray(first, first + count * column), start);
      for (let n = count - 1; n > 0; n--) {
        const place = start + n * pitch;
        into.copyWithin(place, start + n * column, start + (n + 1) * column);
        for (let gap = place - pitch + column; gap < place && gap < end; gap++) into[gap] = zero;
      }
    }
  });
  return true;
}
