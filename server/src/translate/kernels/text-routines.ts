// The loops over the characters of strings, which a module holds once each.
import type { Compilation } from "./compilation.js";
import type { Scalar } from "./entities.js";
import {
  add,
  apply,
  call,
  constant,
  int,
  knownInt,
  load,
  type Local,
  type Node,
  select,
  subtract,
} from "../../optimise/wasm/nodes.js";

const BLANK = 32;
const EIGHT_BLANKS = constant("i64", 0x2020202020202020n);
const TEXT = ["i32", "i32"] as const;
const TWO_TEXTS = [...TEXT, ...TEXT];

export function byteAt(address: Node): Node {
  return load("i32.load8_u", address);
}

/** Runs a body for each position below a count, from the first or from the last. */
function upTo({ builder }: Compilation, count: Node, body: (at: Node) => void, backward = false): void {
  const at = builder.local("i32");
  const last = builder.keep(add(count, int(-1)));
  builder.set(at, int(0));
  builder.countUp(at, last, () => body(backward ? builder.keep(subtract(last, at)) : at));
}

/** Moves `at` on to `end`: by eight bytes as far as it can, and then by one. */
function inWords({ builder }: Compilation, at: Local, end: Node, word: () => void, byte: () => void): void {
  for (const [size, body] of [[8, word] as const, [1, byte] as const])
    builder.countDown(apply("shr_u", subtract(end, at), int(Math.log2(size))), body, () =>
      builder.set(at, add(at, int(size))),
    );
}

function returnIf({ builder }: Compilation, condition: Node, value: Node): void {
  builder.when(condition, () => builder.emit({ kind: "return", value }));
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
    const count = builder.keep(select(apply("lt_s", length, room), length, room));
    const at = builder.local("i32");
    const copy = (place: Node): void => builder.store("i32.store8", add(to, place), byteAt(add(from, place)));
    const copyWord = (): void => builder.store("i64.store", add(to, at), load("i64.load", add(from, at)));
    builder.when(
      apply("lt_u", subtract(to, from), count),
      () => upTo(k, count, copy, true),
      () => inWords(k, at, count, copyWord, () => copy(at)),
    );
    builder.set(at, count);
    inWords(
      k,
      at,
      room,
      () => builder.store("i64.store", add(to, at), EIGHT_BLANKS),
      () => builder.store("i32.store8", add(to, at), int(BLANK)),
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
      returnIf(k, difference, difference);
    });
    return int(0);
  });
  return builder.keep(call(routine, ...left, ...right));
}

/** The position, from 1, of the first or the last character that is no blank; 0 where there is none. */
export function nonBlank(k: Compilation, text: Scalar, backward: boolean): Node {
  const routine = k.helper(`non-blank ${backward}`, TEXT, (address, length) => {
    const look = (at: Node): void => returnIf(k, apply("ne", byteAt(add(address, at)), int(BLANK)), add(at, int(1)));
    upTo(k, length, look, backward);
    return int(0);
  });
  return k.builder.keep(call(routine, ...text));
}

export type Search = "index" | "scan" | "verify";

/** As the intrinsic function of that name. */
export function search(k: Compilation, name: Search, text: Scalar, pattern: Scalar, backward: boolean): Node {
  const { builder } = k;
  const routine = k.helper(`${name} ${backward}`, TWO_TEXTS, (address, length, set, size) => {
    const look = (at: Node): void =>
      builder.block((next) => {
        const found = add(at, int(1));
        upTo(k, size, (i) => {
          const isSame = apply("eq", byteAt(add(set, i)), byteAt(add(address, name === "index" ? add(at, i) : at)));
          if (name === "scan") returnIf(k, isSame, found);
          else builder.branch(next, name === "index" ? apply("eqz", isSame) : isSame);
        });
        if (name !== "scan") builder.emit({ kind: "return", value: found });
      });
    upTo(k, name === "index" ? add(subtract(length, size), int(1)) : length, look, backward);
    return int(0);
  });
  return builder.keep(call(routine, ...text, ...pattern));
}
