// The notation in which the intrinsic procedures are listed.
import type { DefaultKinds } from "../../source/dialect.js";
import type { DerivedTypeSymbol, Expr, Type } from "../model/index.js";

export type Arguments = Map<string, Expr>;

export type TypeRule = (args: Arguments, kinds: DefaultKinds, builtInType: (key: string) => DerivedTypeSymbol) => Type;

export type RankRule = (args: Arguments) => number;

/**
 * Blank-separated names, their arguments, and for functions the type and the rank of the result.
 *
 * An argument is `keyword:categories`, with the letters of integer, real, complex (z), logical, character and derived;
 * with no letters it may be anything. It ends in `?` if optional, `!` if it is assigned, `.` if it must be a scalar
 * and `+` if it must be an array. A `|` separates forms, which are tried in order.
 */
export type Listing = [names: string, forms: string, type?: TypeRule, rank?: RankRule | "elemental"];

export interface Parameter {
  keyword: string;
  categories: string;
  optional: boolean;
  written: boolean;
  shape: "scalar" | "array" | "any";
}

export interface Signature {
  parameters: Parameter[];
  /** Absent for a subroutine. */
  type: TypeRule | undefined;
  rank: RankRule | "elemental" | undefined;
}

function parseParameter(text: string): Parameter {
  const [, keyword, categories = "", marks] = /^(\w+)(?::(\w+))?(.*)$/.exec(text) ?? [];
  const shape = marks.includes(".") ? "scalar" : marks.includes("+") ? "array" : "any";
  return { keyword, categories, optional: marks.includes("?"), written: marks.includes("!"), shape };
}

export function parseListing([, forms, type, rank]: Listing): Signature[] {
  return forms.split("|").map((form) => ({ parameters: (form.match(/\S+/g) ?? []).map(parseParameter), type, rank }));
}

const LETTERS: Partial<Record<Type["category"], string>> = {
  integer: "i",
  boz: "i",
  real: "r",
  complex: "z",
  logical: "l",
  character: "c",
  derived: "d",
  unlimited: "d",
};

export function admits({ categories, shape }: Parameter, { type, rank }: Expr): boolean {
  if (type.category === "unknown") return true;
  if (shape !== "any" && (shape === "scalar") !== (rank === 0)) return false;
  return categories === "" || categories.includes(LETTERS[type.category] ?? "-");
}
