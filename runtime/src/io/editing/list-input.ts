import type { ElementType } from "../../values/element-type.js";
import { fit } from "../../values/strings.js";
import { complexOfKind } from "../items.js";
import { type Modes, separatorOf } from "../modes.js";
import { fail, IOSTAT } from "../status.js";
import type { Token } from "../transfer/list-scanner.js";
import { integerOf, isInteger, parseLogical, parseReal } from "./field-input.js";

function listReal(text: string, kind: number, modes: Modes): number | undefined {
  return /^[+-]?([.,]?\d|[in])/i.test(text) ? parseReal(text, kind, modes) : undefined;
}

function listComplex(text: string, kind: number, modes: Modes): unknown {
  const parts = text[0] === "(" ? text.slice(1, -1).split(separatorOf(modes)) : [];
  const [re, im] = parts.map((part) => listReal(part.trim(), kind, modes));
  return parts.length !== 2 || re === undefined || im === undefined ? undefined : complexOfKind(kind, re, im);
}

export function badListValue({ category }: ElementType<unknown>, item: number): never {
  const messages: Record<string, string> = {
    integer: `Bad integer for item ${item} in list input`,
    real: `Bad real number in item ${item} of list input`,
    complex: `Bad complex value in item ${item} of list input`,
    logical: `Bad logical value while reading item ${item}`,
  };
  return fail(IOSTAT.badValue, messages[category] ?? `Invalid string input in item ${item}`);
}

/** The value of a token for a variable; undefined where it is none of that type. */
export function listValueOf<T>(
  token: Token,
  type: ElementType<T>,
  current: T,
  modes: Modes,
  item: number,
): T | undefined {
  const { text, quoted } = token;
  if (typeof current === "string") return fit(text, current.length) as T;
  if (quoted) return undefined;
  switch (type.category) {
    case "integer":
      if (!isInteger(text)) return undefined;
      return (integerOf(text, type.kind) ?? fail(IOSTAT.badValue, `Integer overflow while reading item ${item}`)) as T;
    case "real":
      return listReal(text, type.kind, modes) as T | undefined;
    case "complex":
      return listComplex(text, type.kind, modes) as T | undefined;
    default:
      return parseLogical(text) as T | undefined;
  }
}
