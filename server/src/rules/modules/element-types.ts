import type { Expr, Type } from "../../semantics/model/index.js";

/** A type that the generated procedures are written for. */
export interface ElementType {
  /** Ends the names of its specific procedures. */
  suffix: string;
  declared: string;
  /** For a local variable, where that differs from a dummy's. */
  local?: string;
  /** The value of new elements; without one they are default-initialised. */
  zero?: string;
}

interface IntrinsicElement extends ElementType {
  category: Type["category"];
  kind: number;
  inFarlib: boolean;
}

const numeric = (category: "integer" | "real" | "complex", kind: number, inFarlib: boolean): IntrinsicElement => {
  const name = `${category === "integer" ? "int" : "real"}${8 * kind}`;
  const suffix = category === "complex" ? `complex${8 * kind}` : name;
  return { category, kind, inFarlib, suffix, declared: `${category}(${name})`, zero: "0" };
};

export const ELEMENT_TYPES: readonly IntrinsicElement[] = [
  ...[1, 2, 4, 8].map((kind) => numeric("integer", kind, kind === 4)),
  ...[4, 8].map((kind) => numeric("real", kind, true)),
  ...[4, 8].map((kind) => numeric("complex", kind, true)),
  { category: "logical", kind: 4, inFarlib: true, suffix: "logical", declared: "logical", zero: ".false." },
  {
    category: "character",
    kind: 1,
    inFarlib: false,
    suffix: "character",
    declared: "character(len=*)",
    local: "character(len=len(a))",
    zero: "' '",
  },
];

export const RANKS = [1, 2, 3, 4];

export const KINDS_IMPORT = "use, intrinsic :: iso_fortran_env, only: int8, int16, int32, int64, real32, real64";

/** Farport's modules, or with `farlib` that library's, have a procedure for an array like this one. */
export function isCovered({ type, rank }: Expr, farlib: boolean): boolean {
  if (!("kind" in type) || !RANKS.includes(rank) || (type.category === "character" && type.length === "deferred"))
    return false;
  return ELEMENT_TYPES.some(
    ({ category, kind, inFarlib }) => category === type.category && kind === type.kind && (inFarlib || !farlib),
  );
}

/** Something for each dimension, counted from 1, with commas between. */
export function eachDimension(rank: number, spell: (dimension: number) => string): string {
  return Array.from({ length: rank }, (_, index) => spell(index + 1)).join(", ");
}

export const deferredShape = (rank: number): string => Array(rank).fill(":").join();
