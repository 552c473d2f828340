import { stringOfBytes } from "../../host/bytes.js";
import type { ElementType } from "../../values/element-type.js";
import { ABSENT, type Field } from "../format/descriptors.js";
import { bytesOfValue } from "../items.js";
import type { Modes } from "../modes.js";
import { justify } from "./real-output.js";

export const RADIXES = { B: 2, O: 8, Z: 16 } as const;

function withLeastDigits(sign: string, digits: string, width: number, least: number): string {
  if (least === 0 && digits === "0") return " ".repeat(Math.max(1, width));
  return justify(sign + digits.padStart(least, "0"), width);
}

export function formatInteger(n: number | bigint, width: number, least: number, modes: Modes): string {
  return withLeastDigits(n < 0 ? "-" : modes.sign === "plus" ? "+" : "", String(n < 0 ? -n : n), width, least);
}

/** The bits of any value under a B, O or Z descriptor. */
export function formatBits(type: ElementType<unknown>, value: unknown, field: Field, radix: number): string {
  const bits = bytesOfValue(type, value).reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  return withLeastDigits("", bits.toString(radix).toUpperCase(), field.width, field.digits);
}

export function formatLogical(value: unknown, width: number): string {
  return (value ? "T" : "F").padStart(width);
}

/** Any value under an A descriptor: old code keeps text in numbers. */
export function formatText(type: ElementType<unknown>, value: unknown, width: number): string {
  const text = typeof value === "string" ? value : stringOfBytes(bytesOfValue(type, value));
  if (width === ABSENT) return text;
  return text.length > width ? text.slice(0, width) : text.padStart(width);
}
