import { ref } from "../../../../runtime/src/values/ref.js";
import { isRef } from "./fortran-values.js";

/** The first line of each top-level function of a translated file, by its name. */
export function functionHeaders(code: string): Map<string, string> {
  return new Map(
    [...code.matchAll(/^(?:export )?function ([\w$]+)(\(.*) \{$/gm)].map(([, name, header]) => [name, header]),
  );
}

/** A translated procedure that also takes a plain value where it wants a `Ref`, since a cell's types are not checked. */
export function withPlainArguments(value: unknown, code = ""): unknown {
  let header = typeof value === "function" ? functionHeaders(code).get(value.name)?.slice(1) : undefined;
  if (typeof value !== "function" || !header?.includes("Ref")) return value;
  for (let before = ""; before !== header;) [before, header] = [header, header.replace(/\([^()]*\)/g, "")];
  const takesRef = header.split(", ").map((parameter) => /^[\w$]+\??: Ref_*</.test(parameter));
  return (...args: unknown[]): unknown =>
    value(...args.map((arg, index) => (takesRef[index] && arg !== undefined && !isRef(arg) ? ref(arg) : arg)));
}
