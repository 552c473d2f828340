export { constantOf, integerOf } from "./constants/evaluate.js";
export { constantShapeOf } from "./constants/shapes.js";
export { baseVariableOf, wholeEntityOf } from "./designators.js";
export { writesArgument } from "./intrinsics/table.js";
export { type DefinedName, definedNames, type UnitKind } from "./defined-names.js";
export { Program, type Resolver } from "./program.js";
export { allComponents, describeType, extendsType, findBinding, genericBindings, sameType } from "./types.js";
