import type { Complex } from "../../values/complex.js";
import type { ElementType } from "../../values/element-type.js";
import { ABSENT } from "../format/descriptors.js";
import { type Modes, separatorOf } from "../modes.js";
import { formatInteger } from "./field-output.js";
import { listReal, listWidth } from "./real-output.js";

const INTEGER_WIDTHS: Record<number, number> = { 1: 4, 2: 6, 4: 11, 8: 20, 16: 40 };
const QUOTES = { apostrophe: "'", quote: '"', none: "" };

function listComplex({ re, im }: Complex, kind: number, modes: Modes): string {
  const text = `(${listReal(re, kind, modes, true)}${separatorOf(modes)}${listReal(im, kind, modes, true)})`;
  return text.padStart(2 * listWidth(kind) + 3);
}

/** A value as a list or a namelist shows it. */
export function listValue(type: ElementType<unknown>, value: unknown, modes: Modes): string {
  switch (type.category) {
    case "integer":
      return formatInteger(value as number | bigint, INTEGER_WIDTHS[type.kind], ABSENT, modes);
    case "real":
      return listReal(value as number, type.kind, modes);
    case "complex":
      return listComplex(value as Complex, type.kind, modes);
    case "logical":
      return value ? "T" : "F";
    default: {
      const quote = QUOTES[modes.delim ?? "none"];
      return quote === "" ? (value as string) : quote + (value as string).replaceAll(quote, quote + quote) + quote;
    }
  }
}
