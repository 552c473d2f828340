// A variable of a procedure, declared so that it can stand in a cell.
import { describeType, integerOf } from "../../semantics/index.js";
import type { Dimension, Expr, Variable } from "../../semantics/model/index.js";
import type { Span } from "../../source/source.js";

export interface Declared {
  declaration: string;
  /** For an array whose bounds are not constant, which the cell must allocate. */
  allocation?: string;
}

const isConstant = (bound: Expr | undefined): boolean => bound === undefined || integerOf(bound) !== undefined;

export function declare(variable: Variable): Declared {
  const { name, type, array, rank, role, pointer, target, initializer, declaration, scope } = variable;
  const textOf = ({ start, end }: Span): string => scope.source.text.slice(start, end);
  const boundsText = (dimensions: Dimension[]): string =>
    dimensions
      .map(
        ({ lower, upper }) =>
          `${lower ? `${textOf(lower)}:` : ""}${upper ? (role === "parameter" ? integerOf(upper) : textOf(upper)) : ""}`,
      )
      .join(", ");

  const explicit = array?.form === "explicit" ? array.dimensions : undefined;
  const fixedShape = !array || explicit?.every(({ lower, upper }) => isConstant(lower) && isConstant(upper));
  let typeSpec = declaration && !variable.implicit ? textOf(declaration.typeSpec) : describeType(type);
  let deferred = !fixedShape || variable.allocatable || type.category === "unlimited";
  if (type.category === "character") {
    const { length, kind } = type;
    const known = typeof length === "object" ? integerOf(length) : role === "parameter" ? "*" : undefined;
    typeSpec = `character(len=${known ?? ":"}${kind === 1 ? "" : `, kind=${kind}`})`;
    deferred ||= known === undefined;
  } else if (type.category === "derived" && type.polymorphic && !pointer && !variable.allocatable) {
    if (type.symbol.abstract) deferred = true;
    else typeSpec = typeSpec.replace(/^class/i, "type");
  }

  const storage = pointer ? ["pointer"] : deferred ? ["allocatable"] : role === "parameter" ? ["parameter"] : [];
  const shape = !array
    ? ""
    : explicit && !deferred
      ? boundsText(explicit)
      : Array(Math.max(1, rank)).fill(":").join(", ");
  const value = initializer ? ` ${pointer ? "=>" : "="} ${textOf(initializer)}` : "";
  return {
    declaration: `${[typeSpec, ...storage, ...(target ? ["target"] : [])].join(", ")} :: ${name}${shape && `(${shape})`}${value}`,
    allocation:
      explicit && deferred && type.category !== "character" ? `allocate(${name}(${boundsText(explicit)}))` : undefined,
  };
}
