import type { Binding, DerivedTypeSymbol, ProcedureSymbol, Variable } from "../../semantics/model/index.js";

export type NamedSymbol = Variable | ProcedureSymbol | DerivedTypeSymbol;

const KEYWORDS = `arguments await break case catch class const continue debugger default delete do else enum eval export
  exports extends false finally for function if implements import in instanceof interface let module new null of package
  private protected public require return static super switch this throw true try typeof undefined var void while with
  yield async as main exports require Array BigInt Boolean Error Infinity Math NaN Number Object String Symbol`;
const RESERVED = new Set(KEYWORDS.split(/\s+/));
/** Legal for a variable, but not for a class. */
const TYPE_KEYWORDS = new Set(
  "any bigint boolean never number object string symbol unknown keyof infer unique readonly".split(" "),
);
const BASE_MEMBERS = new Set(
  "constructor copyFrom blank clone finalize finalizeArray releaseComponents forEachOwned with assignFrom toString valueOf __proto__".split(
    " ",
  ),
);

export function identifier(name: string): string {
  const legal = name.replace(/[^\w$]/g, "_").replace(/^(?=\d|$)/, "_");
  return RESERVED.has(legal) ? `${legal}_` : legal;
}

function spelling(symbol: NamedSymbol): string {
  if (symbol.kind !== "type") return identifier(symbol.name);
  const name = identifier([symbol.name, ...(symbol.kindValues ?? [])].join("_"));
  return TYPE_KEYWORDS.has(name) ? `${name}_` : name;
}

/** The TypeScript names of one file: the Fortran names, changed only where they would clash. */
export class FileNames {
  private readonly names = new Map<NamedSymbol, string>();
  private readonly topLevel = new Set<string>();
  /** Top-level names that code can need where Fortran would let a local name hide them. */
  private readonly unhidable = new Map<string, NamedSymbol>();
  private readonly counts = new Map<string, number>();
  private readonly clashes = new Map<string, number>();

  /** Tells of a name that is declared somewhere in the file, so that imports and temporaries keep clear of it. */
  mention(symbol: NamedSymbol): void {
    const name = spelling(symbol);
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
  }

  isTaken(name: string): boolean {
    return this.counts.has(name) || this.topLevel.has(name) || RESERVED.has(name);
  }

  /** A top-level name for something that has no Fortran name. */
  reserve(base: string): string {
    const stem = identifier(base);
    let [name, clashes] = [stem, this.clashes.get(stem) ?? 0];
    while (this.isTaken(name)) name = `${stem}_${++clashes > 1 ? clashes : ""}`;
    this.clashes.set(stem, clashes);
    this.topLevel.add(name);
    return name;
  }

  declareTopLevel(symbol: NamedSymbol): void {
    let name = spelling(symbol);
    if (this.topLevel.has(name)) name = this.reserve(name);
    this.topLevel.add(name);
    this.names.set(symbol, name);
    if (symbol.kind !== "variable") this.unhidable.set(name, symbol);
  }

  /** For what a procedure declares but must outlive its calls. */
  declareHoisted(symbol: NamedSymbol, routine: string): void {
    const name = spelling(symbol);
    if ((this.counts.get(name) ?? 0) <= 1 && !this.topLevel.has(name)) return this.declareTopLevel(symbol);
    this.names.set(symbol, this.reserve(`${routine || "main"}_${name}`));
  }

  /** Gives a local symbol a name of its own, where its Fortran name is still needed for something else. */
  rename(symbol: NamedSymbol, name: string): void {
    this.names.set(symbol, name);
  }

  of(symbol: NamedSymbol): string {
    let name = this.names.get(symbol);
    if (name === undefined) {
      name = spelling(symbol);
      const hidden = this.unhidable.get(name);
      const isOwnResult = hidden?.kind === "procedure" && hidden.result === symbol && !hidden.recursive;
      if (hidden && !isOwnResult) name = this.reserve(name);
      this.names.set(symbol, name);
    }
    return name;
  }
}

function memberName(name: string, isInherited: (name: string) => boolean): string {
  let legal = name.replace(/[^\w$]/g, "_");
  while (BASE_MEMBERS.has(legal) || isInherited(legal)) legal += "_";
  return legal;
}

/** A type may reuse the name of a private member of its parent. */
function inherits(type: DerivedTypeSymbol | undefined, name: string): boolean {
  const parent = type?.parent;
  if (!parent) return false;
  const members = [...parent.components.map(fieldName), ...parent.bindings.map(methodName)];
  return members.includes(name) || inherits(parent, name);
}

const noNames = (): Map<Variable | Binding, string> => new Map();

export function fieldName(member: Variable | Binding): string {
  const memberNames = member.owner?.scope.memo.get(noNames) ?? noNames();
  let name = memberNames.get(member);
  if (name === undefined) {
    const { owner } = member;
    // Two declarations of one sequence type may differ in case.
    name = memberName(owner?.sequence ? member.key : member.name, (legal) => inherits(owner, legal));
    memberNames.set(member, name);
  }
  return name;
}

export function methodName(binding: Binding): string {
  return binding.overrides ? methodName(binding.overrides) : fieldName(binding);
}
