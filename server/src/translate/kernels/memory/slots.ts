// The allocatables and pointers that belong to a kernel. Each is a few words, in locals or in memory.
import { isObject } from "../../../analysis/kinds.js";
import type { Variable } from "../../../semantics/model/index.js";
import { constantLength, isPolymorphic } from "../../plan/facts.js";
import type { Compilation } from "../compilation.js";
import { type Contents, isText, type Slot, unsuited } from "../entities.js";
import { add, int, load, type Local, type Node } from "../../../optimise/wasm/nodes.js";

/** Whether the slot also says what the target's length or dynamic type is. */
export function hasDetail({ type, rank }: Variable): boolean {
  const isOpen = isText(type) ? constantLength(type) === undefined : isPolymorphic(type);
  const isDeferred = type.category === "character" ? type.length === "deferred" : type.category === "derived";
  return isOpen && (rank === 0 && isDeferred ? true : unsuited());
}

export function wordsOfSlot(k: Compilation, variable: Variable): number {
  const history = k.ctx.plan.options.checks && variable.allocatable ? 2 : 0;
  return 1 + Number(hasDetail(variable)) + 3 * variable.rank + history;
}

function contentsOf(variable: Variable, words: readonly Node[]): Contents {
  const [address, ...rest] = words;
  const detail = hasDetail(variable) ? rest.shift() : undefined;
  const dimensions = Array.from({ length: variable.rank }, () => {
    const [lower, extent, stride] = rest.splice(0, 3);
    return { lower, extent, stride };
  });
  return { address, detail, dimensions, history: rest };
}

/** A slot whose words are reached through two functions. */
function slotOver(
  k: Compilation,
  variable: Variable,
  read: () => Node[],
  write: (changes: [index: number, value: Node][]) => void,
  locate: () => Node,
): Slot {
  const count = wordsOfSlot(k, variable);
  return {
    kind: "slot",
    variable,
    locate,
    read: () => contentsOf(variable, read()),
    write: ({ address, detail, dimensions, history }) => {
      const shape = Array.from({ length: variable.rank }, (_, d) => dimensions?.[d]);
      const words = [
        address,
        ...(hasDetail(variable) ? [detail] : []),
        ...shape.flatMap((own) => [own?.lower, own?.extent, own?.stride]),
        ...(history ?? []),
      ].slice(0, count);
      write(words.flatMap((value, index) => (value ? [[index, k.builder.keep(value)]] : [])));
    },
  };
}

/** Each `read` gives the words as they are then. */
export function slotAt(k: Compilation, variable: Variable, address: Node): Slot {
  const { builder } = k;
  const ofDescriptor = variable.rank > 0;
  const place = builder.keep(address);
  const read = (): Node[] =>
    Array.from({ length: wordsOfSlot(k, variable) }, (_, index) =>
      builder.keep({ ...load("i32.load", add(place, int(4 * index))), ...(ofDescriptor && { ofDescriptor }) }),
    );
  const write = (changes: [number, Node][]): void => {
    const store = (): void =>
      changes.forEach(([index, value]) => builder.store("i32.store", add(place, int(4 * index)), value));
    if (ofDescriptor) builder.opaque(store);
    else store();
  };
  return slotOver(k, variable, read, write, () => place);
}

/** An empty one. It lies in memory if an earlier attempt needed its address. */
export function newSlot(k: Compilation, variable: Variable): Slot {
  const { builder } = k;
  const { checks } = k.ctx.plan.options;
  // Only TypeScript can tell that a pointer dangles.
  if (checks && variable.target && variable.allocatable) unsuited();
  if (isObject(variable.type) && variable.type.category !== "derived") unsuited();
  const wish = `address of ${variable.key}`;
  const count = wordsOfSlot(k, variable);
  const locals: Local[] = Array.from({ length: count }, () => builder.local("i32"));
  const slot = k.wishes.has(wish)
    ? slotAt(k, variable, k.room([], 4 * count))
    : slotOver(
        k,
        variable,
        () => locals,
        (changes) => changes.forEach(([index, value]) => builder.set(locals[index], value)),
        () => k.wishForAddress(wish),
      );
  slot.write(
    contentsOf(
      variable,
      locals.map(() => int(0)),
    ),
  );
  return slot;
}
