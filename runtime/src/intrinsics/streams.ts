// The GNU procedures that treat a unit as a stream of bytes.
import { readByte } from "../io/bytewise.js";
import type { Retrieved } from "./environment.js";

export { flushUnit, seekUnit, tellUnit, writeByte } from "../io/bytewise.js";

/** @internal The next character of a unit. At its end the status is -1. */
export function readCharacter(unit: number): Retrieved {
  const code = readByte(unit);
  return code < 0 ? { value: "", length: 0, status: -1 } : { value: String.fromCharCode(code), length: 1, status: 0 };
}
