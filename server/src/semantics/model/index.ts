/** The checked program: what `rules/` and `translate/` read. Names are resolved and every expression has a type. */
export type * from "./expressions.js";
export type * from "./statements.js";
export type * from "./symbols.js";
export type * from "./types.js";
