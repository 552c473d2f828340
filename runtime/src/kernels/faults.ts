import { Layout } from "../arrays/layout.js";
import { alreadyAllocated, cannotDeallocate, describeFullStack, FortranError } from "../errors.js";

export type KernelFault =
  | "subscript"
  | "substring"
  | "overrun"
  | "shape"
  | "unallocated"
  | "unassociated"
  | "call"
  | "repeat"
  | "recursion"
  | "absent"
  | "allocate"
  | "deallocate"
  | "division";

/** Every `stride`th number, from one on. */
function column(numbers: readonly number[], first: number, stride: number): number[] {
  return numbers.filter((_, i) => i % stride === first);
}

/** Throws what the TypeScript beside a kernel would. The numbers of an allocation are indices into `places`, from 1. */
export function throwFault(
  kind: KernelFault,
  name: string,
  numbers: readonly number[],
  places: readonly string[],
): never {
  const events = ["allocated", "released"].flatMap((event, i) =>
    numbers[i] > 0 ? `${event} at ${places[numbers[i] - 1]}` : [],
  );
  const withHistory = (error: FortranError): FortranError =>
    Object.assign(error, { message: error.message + (events.length > 0 ? ` (${events.join(", ")})` : "") });
  switch (kind) {
    case "subscript": {
      const [subscripts, lower, extents] = [0, 1, 2].map((first) => column(numbers, first, 3));
      const bounds = extents.includes(-1)
        ? `(${lower.map((low, d) => `${low}:${extents[d] < 0 ? "*" : low + extents[d] - 1}`).join(", ")})`
        : new Layout(lower, extents).describe();
      throw new FortranError(`${name}(${subscripts.join(", ")}) is outside the bounds ${name}${bounds}`);
    }
    case "substring":
      throw new FortranError(`substring (${numbers[0]}:${numbers[1]}) is outside a string of length ${numbers[2]}`);
    case "overrun":
      throw new FortranError(`a subscript of '${name}' lies outside the array that was passed`);
    case "shape":
      throw new FortranError(
        `'${name}' has the shape (${column(numbers, 0, 2).join(", ")}), where (${column(numbers, 1, 2).join(", ")}) is needed`,
      );
    case "unassociated":
    case "call":
      throw new FortranError(`'${name}' is used, but is not associated`);
    case "absent":
    case "unallocated":
      throw withHistory(new FortranError(`'${name}' is used, but is not allocated`));
    case "allocate":
      throw withHistory(alreadyAllocated(name));
    case "deallocate":
      throw withHistory(cannotDeallocate(name, "it is not allocated"));
    case "repeat":
      throw new FortranError(`repeat is asked for ${numbers[0]} copies`);
    case "recursion":
      throw new FortranError(describeFullStack(name));
    case "division":
      throw new FortranError("integer division by zero");
  }
}
