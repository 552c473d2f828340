import type { CheckedFile } from "../semantics/model/index.js";
import { withProcedures } from "../semantics/walk.js";

/** Fortran with an empty subroutine for each that matches, and that the files call but do not define. */
export function stubsFor(files: readonly CheckedFile[], pattern: RegExp): string {
  const scopes = files.flatMap(({ units }) => units.flatMap(withProcedures));
  const definitions = scopes.flatMap(({ procedure, entries }) => (procedure ? [procedure, ...entries] : []));
  const defined = new Set(
    definitions.flatMap(({ origin, key, bindName }) => bindName ?? (origin === "external" ? key : [])),
  );
  const stubs = scopes.flatMap(({ symbols }) =>
    [...symbols.values()].flatMap((symbol) => {
      if (symbol.kind !== "procedure" || symbol.origin !== "external" || symbol.form === "function") return [];
      const { key, bindName } = symbol;
      if (!pattern.test(key) || defined.has(bindName ?? key)) return [];
      return `subroutine ${key}()${bindName ? ` bind(c, name="${bindName}")` : ""}\nend\n`;
    }),
  );
  return [...new Set(stubs)].join("");
}
