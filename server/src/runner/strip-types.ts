import { transform } from "sucrase";

/** TypeScript as JavaScript, line for line. Only TypeScript cells need this: a translation is printed without types. */
export function stripTypes(code: string): string {
  return transform(code, { transforms: ["typescript"], disableESTransforms: true }).code;
}
