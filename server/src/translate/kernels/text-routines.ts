// The loops over the characters of strings, which a module holds once each.
import type { Compilation } from "./compilation.js";
import type { Scalar } from "./entities.js";
import { add, apply, call, int, knownInt, load, type Local, type Node, select, subtract } from "./wasm/nodes.js";

const BLANK = 32;
const TWO_TEXTS = ["i32", "i32", "i32", "i32"] as const;

export function byteAt(address: Node): Node {
  return load("i32.load8_u", address);
}

/** Runs a body for each position below a count. */
function upTo({ builder }: Compilation, count: Node, body: (at: Local) => void): void {
  const at = builder.local("i32");
  builder.set(at, int(0));
  builder.countUp(at, builder.keep(add(count, int(-1))), () => body(at));
}

function padded([address, length]: Scalar, at: Node): Node {
  // The byte past the end is in memory, and is not used.
  return select(apply("lt_s", at, length), byteAt(add(address, at)), int(BLANK));
}

/** Cuts or pads. The two may overlap. */
export function assignText(k: Compilation, target: Scalar, value: Scalar): void {
  const { builder } = k;
  if (knownInt(target[1]) === 1 && knownInt(value[1]) === 1)
    return builder.store("i32.store8", target[0], byteAt(value[0]));
  const routine = k.helper("assign text", TWO_TEXTS, (to, room, from, length) => {
    const copy = (at: Node): void => builder.store("i32.store8", add(to, at), padded([from, length], at));
    builder.when(
      apply("lt_u", subtract(to, from), length),
      () => upTo(k, room, (at) => copy(subtract(add(room, int(-1)), at))),
      () => upTo(k, room, copy),
    );
    return int(0);
  });
  builder.keep(call(routine, ...target, ...value));
}

/** Negative, zero or positive. */
export function compareTexts(k: Compilation, left: Scalar, right: Scalar): Node {
  const { builder } = k;
  const routine = k.helper("compare texts", TWO_TEXTS, (a, aLength, b, bLength) => {
    upTo(k, select(apply("gt_s", aLength, bLength), aLength, bLength), (at) => {
      const difference = builder.keep(subtract(padded([a, aLength], at), padded([b, bLength], at)));
      builder.when(difference, () => builder.emit({ kind: "return", value: difference }));
    });
    return int(0);
  });
  return builder.keep(call(routine, ...left, ...right));
}

export function trimmedLength(k: Compilation, text: Scalar): Node {
  const { builder } = k;
  const routine = k.helper("trimmed length", ["i32", "i32"], (address, length) => {
    upTo(k, length, (at) => {
      const kept = subtract(length, at);
      const isLast = apply("ne", byteAt(add(add(address, kept), int(-1))), int(BLANK));
      builder.when(isLast, () => builder.emit({ kind: "return", value: kept }));
    });
    return int(0);
  });
  return builder.keep(call(routine, ...text));
}
