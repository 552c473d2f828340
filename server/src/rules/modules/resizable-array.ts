import { deferredShape, eachDimension, ELEMENT_TYPES, type ElementType, KINDS_IMPORT, RANKS } from "./element-types.js";

export interface Specific {
  name: string;
  rank: number;
  type: Pick<ElementType, "declared" | "local" | "zero">;
  pure: boolean;
  /** The statement that reports a failed allocation. */
  failure: string;
}

/** One specific procedure of `reallocate`, for the module or for a user's own type. A leading tab is one level. */
export function reallocateProcedure({ name, rank, type, pure, failure }: Specific): string[] {
  const each = (spell: (d: number) => string): string => eachDimension(rank, spell);
  const perDimension = (spell: (d: number) => string): string[] => Array.from({ length: rank }, (_, d) => spell(d + 1));
  const kept = each((d) => `lo${d}:hi${d}`);
  const added = (tail: number): string =>
    `new(${each((d) => (d === tail ? `hi${d} + 1:` : d < tail ? ":" : `:hi${d}`))})`;
  const filled = (value: string): string[] => perDimension((d) => `\t\t${added(d)} = ${value}`);
  return [
    `${pure ? "pure " : ""}subroutine ${name}(a, ${each((d) => `n${d}`)}, fill)`,
    `\t${type.declared}, allocatable, intent(inout) :: a(${deferredShape(rank)})`,
    `\tinteger, intent(in) :: ${each((d) => `n${d}`)}`,
    `\t${type.declared}, intent(in), optional :: fill`,
    `\t${type.local ?? type.declared}, allocatable :: new(${deferredShape(rank)})`,
    `\tinteger :: ${each((d) => `lo${d}, hi${d}`)}, status`,
    ...perDimension((d) => `\tlo${d} = 1`),
    ...perDimension((d) => `\thi${d} = 0`),
    "\tif (allocated(a)) then",
    ...perDimension((d) => `\t\tlo${d} = lbound(a, ${d})`),
    ...perDimension((d) => `\t\thi${d} = lo${d} + min(max(n${d}, 0), size(a, ${d})) - 1`),
    "\tend if",
    `\tallocate(new(${each((d) => `lo${d}:lo${d} + n${d} - 1`)}), stat=status)`,
    `\tif (status /= 0) ${failure}`,
    `\tif (allocated(a)) new(${kept}) = a(${kept})`,
    "\tif (present(fill)) then",
    ...filled("fill"),
    ...(type.zero ? ["\telse", ...filled(type.zero)] : []),
    "\tend if",
    "\tcall move_alloc(new, a)",
    `end subroutine ${name}`,
  ];
}

export function resizableArrayLines(): string[] {
  const specifics = ELEMENT_TYPES.flatMap((type) =>
    RANKS.map((rank): Specific => {
      const failure = `call out_of_memory([${eachDimension(rank, (d) => `n${d}`)}], storage_size(a))`;
      return { name: `reallocate_${type.suffix}_${rank}`, rank, type, pure: true, failure };
    }),
  );
  const outOfMemory = [
    "pure subroutine out_of_memory(extents, bits)",
    "\tinteger, intent(in) :: extents(:), bits",
    "\tcharacter(len=80) :: message",
    "\twrite (message, '(a,es9.3,a)') 'reallocate: cannot allocate ', product(real(extents, real64))*bits/8, ' bytes'",
    "\terror stop trim(message)",
    "end subroutine out_of_memory",
  ];
  return [
    "!> call reallocate(a, n1 [, n2, n3, n4] [, fill]) gives an array new extents, and allocates it if need be.",
    "!> Lower bounds stay, and so does each element inside both shapes. New elements are zero, false, blank or fill.",
    "module ResizableArray",
    `\t${KINDS_IMPORT}`,
    "\timplicit none",
    "\tprivate",
    "\tpublic :: reallocate",
    "",
    "\tinterface reallocate",
    ...specifics.map(({ name }) => `\t\tmodule procedure ${name}`),
    "\tend interface reallocate",
    "",
    "contains",
    ...[...specifics.map(reallocateProcedure), outOfMemory].flatMap((lines) => [
      "",
      ...lines.map((line) => `\t${line}`),
    ]),
    "",
    "end module ResizableArray",
  ];
}
