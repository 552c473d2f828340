// Finds intrinsic procedures by name. The listings are indexed on first use, and each is parsed when it is needed.
import { EXTENSIONS, REPLACEABLE } from "./extensions.js";
import { MODULE_PROCEDURES } from "./of-modules.js";
import { type Listing, parseListing, type Signature } from "./signature.js";
import { specificName } from "./specific-names.js";
import { STANDARD } from "./standard.js";

interface Entry {
  listings: Listing[];
  origin: "standard" | "extension" | "module" | "replaceable";
  signatures?: Signature[];
}

let entries: Map<string, Entry> | undefined;

function entryOf(name: string): Entry | undefined {
  if (!entries) {
    entries = new Map();
    const groups = {
      standard: STANDARD,
      extension: EXTENSIONS,
      module: Object.values(MODULE_PROCEDURES).flat(),
      replaceable: REPLACEABLE,
    };
    for (const [origin, listings] of Object.entries(groups) as [Entry["origin"], Listing[]][]) {
      for (const listing of listings) {
        for (const each of listing[0].split(" ")) {
          entries.set(each, { origin, listings: [...(entries.get(each)?.listings ?? []), listing] });
        }
      }
    }
  }
  return entries.get(name);
}

/** The forms of a generic intrinsic, or of a procedure of a built-in module. */
export function signaturesOf(name: string): Signature[] {
  const entry = entryOf(name);
  return entry ? (entry.signatures ??= entry.listings.flatMap(parseListing)) : [];
}

/** Whether a name that nothing declares means an intrinsic of this form. */
export function isIntrinsic(key: string, form: "function" | "subroutine"): boolean {
  const name = specificName(key)?.generic ?? key;
  if (isOfModule(name) || isReplaceable(name)) return false;
  return signaturesOf(name).some(({ type }) => (type !== undefined) === (form === "function"));
}

export function isOfModule(key: string): boolean {
  return entryOf(key)?.origin === "module";
}

/** Whether a program can call it as an external procedure, and gets the compiler's unless it defines its own. */
export function isReplaceable(key: string): boolean {
  return entryOf(key)?.origin === "replaceable" || (key.startsWith("omp_") && isOfModule(key));
}

/** Other compilers lack these, so old programs use their names for procedures of their own. */
export function isExtension(key: string): boolean {
  return entryOf(key)?.origin === "extension";
}

/** Whether an intrinsic procedure assigns an argument, or changes its allocation or association. */
export function writesArgument(name: string, keyword: string): boolean {
  return signaturesOf(name).some(({ parameters }) =>
    parameters.some((each) => each.written && each.keyword === keyword),
  );
}
