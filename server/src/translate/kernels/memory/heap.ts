// The storage that a kernel allocates for itself. It grows down towards the stack, and is all gone when the kernel ends.
import type { Compilation } from "../compilation.js";
import { type Bounds, sizeOf } from "../entities.js";
import {
  add,
  apply,
  call,
  cast,
  constant,
  int,
  load,
  multiply,
  type Node,
  select,
  subtract,
} from "../../../optimise/wasm/nodes.js";

/** Before each block: its size class, and while it is free, the next free block of that class. */
const HEADER = { bytes: 8, sizeClass: -8, next: -4 };
const CLASSES = 128;
const LARGEST_BLOCK = 2 ** 31 - 64;
/** Up to this many bytes, a loop clears memory faster than the engine's own routine starts. */
const SHORT_CLEAR = 256;

const word = (address: Node, offset: number): Node => load("i32.load", add(address, int(offset)));

/** New storage is zero, as it is in TypeScript. It may clear up to the next multiple of 8. */
export function clear({ builder }: Compilation, address: Node, bytes: Node): void {
  const store = (offset: Node): void => builder.store("i64.store", add(address, offset), constant("i64", 0));
  if (bytes.kind === "const" && bytes.value <= SHORT_CLEAR / 4) {
    for (let offset = 0; offset < bytes.value; offset += 8) store(int(offset));
    return;
  }
  const offset = builder.local("i32");
  const byLoop = (): void => {
    builder.set(offset, int(0));
    builder.countDown(
      apply("shr_u", add(bytes, int(7)), int(3)),
      () => store(offset),
      () => builder.set(offset, add(offset, int(8))),
    );
  };
  builder.when(apply("le_u", bytes, int(SHORT_CLEAR)), byLoop, () => builder.emit({ kind: "zero", address, bytes }));
}

/** Where the first free block of a class is noted. */
function listOf(k: Compilation, sizeClass: Node): Node {
  if (k.freeLists === undefined) {
    k.freeLists = k.staticRoom(4 * CLASSES);
    k.inputs.prologue.push({ kind: "zero", address: int(k.freeLists), bytes: int(4 * CLASSES) });
  }
  return add(multiply(sizeClass, int(4)), int(k.freeLists));
}

/** The classes go in steps of 16 bytes to 128, and then in four steps to each doubling. */
function classOf({ builder }: Compilation, bytes: Node): Node {
  const last = builder.keep(add(bytes, int(HEADER.bytes - 1)));
  const octave = builder.keep(subtract(int(25), apply("clz", apply("or", last, int(64)))));
  return builder.keep(add(multiply(octave, int(4)), apply("shr_u", last, add(octave, int(4)))));
}

function bytesOfClass({ builder }: Compilation, sizeClass: Node): Node {
  const octave = builder.keep(
    select(apply("lt_u", sizeClass, int(8)), int(0), add(apply("shr_u", sizeClass, int(2)), int(-1))),
  );
  return apply("shl", add(subtract(sizeClass, multiply(octave, int(4))), int(1)), add(octave, int(4)));
}

/** The bytes of so many elements, or more than `take` ever gives. */
export function bytesOf({ builder }: Compilation, bounds: readonly Bounds[], unit: number): Node {
  const exact = bounds.reduce(
    (bytes, { extent }) => apply("mul", bytes, cast("f64.convert_i32_u", extent)),
    constant("f64", unit),
  );
  const fits = apply("le", exact, constant("f64", LARGEST_BLOCK));
  return builder.keep(select(fits, multiply(sizeOf(bounds), int(unit)), int(-1)));
}

/** The address of a block that holds anything, or 0 where there is no room. */
export function take(k: Compilation, bytes: Node): Node {
  const { builder, heapBottom } = k;
  const leave = (value: Node): void => builder.emit({ kind: "return", value });
  const routine = k.helper("take", ["i32", "i32"], (wanted, stack) => {
    builder.when(apply("gt_u", wanted, int(LARGEST_BLOCK)), () => leave(int(0)));
    const sizeClass = classOf(k, wanted);
    const list = builder.keep(listOf(k, sizeClass));
    const free = builder.keep(word(list, 0));
    builder.when(free, () => {
      builder.store("i32.store", list, word(free, HEADER.next));
      leave(free);
    });
    const size = builder.keep(bytesOfClass(k, sizeClass));
    builder.when(apply("ge_u", size, subtract(heapBottom, stack)), () => leave(int(0)));
    builder.set(heapBottom, subtract(heapBottom, size));
    builder.store("i32.store", heapBottom, sizeClass);
    return add(heapBottom, int(HEADER.bytes));
  });
  k.temporaries++;
  return builder.keep(call(routine, bytes, builder.stack));
}

export function giveBack(k: Compilation, address: Node): void {
  const { builder } = k;
  const list = builder.keep(listOf(k, word(address, HEADER.sizeClass)));
  builder.store("i32.store", add(address, int(HEADER.next)), word(list, 0));
  builder.store("i32.store", list, address);
}

/** Whether there is a block, and it has room for so many bytes. */
export function hasRoom(k: Compilation, address: Node, bytes: Node): Node {
  const sizeClass = k.builder.keep(word(select(address, address, int(HEADER.bytes)), HEADER.sizeClass));
  const room = add(bytesOfClass(k, sizeClass), int(-HEADER.bytes));
  return apply("and", apply("ne", address, int(0)), apply("le_u", bytes, room));
}
