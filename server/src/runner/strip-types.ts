import { transform } from "sucrase";

/** TypeScript as JavaScript, line for line. With `requireImports`, each `import` becomes a call of `require`. */
export function stripTypes(code: string, requireImports = false): string {
  const transforms = requireImports ? (["typescript", "imports"] as const) : (["typescript"] as const);
  return transform(code, { transforms: [...transforms], disableESTransforms: true }).code;
}
