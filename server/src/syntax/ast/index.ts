// The syntax tree: what was written, with no name resolved. Import it as `import type * as ast`.
export type * from "./declarations.js";
export type * from "./expressions.js";
export type * from "./statements.js";
export type * from "./units.js";
