// What a statement can change.
import { writesArgument } from "../../semantics/index.js";
import type {
  Expr,
  InputOutput,
  IntrinsicInvocation,
  Invocation,
  ListItem,
  ProcedureSymbol,
  Statement,
  Variable,
} from "../../semantics/model/index.js";
import { expressionsOf, walkExpression } from "../../semantics/walk.js";
import { BUFFER_LENGTH } from "../../syntax/ast/specifiers.js";

export type Holder = Variable | ProcedureSymbol;

export function reference(symbol: Variable): Expr {
  return { kind: "variable", symbol, type: symbol.type, rank: symbol.rank, ...symbol.span };
}

/** The variables whose own value changes when a designator is assigned: not the owner of an element or a component. */
export function holdersOf(expr: Expr): Holder[] {
  if (expr.kind === "substring" || expr.kind === "complex-part") return holdersOf(expr.base);
  if (expr.kind === "procedure") return [expr.symbol];
  if (expr.kind !== "variable") return [];
  return [expr.symbol, ...(expr.symbol.selector ? holdersOf(expr.symbol.selector) : [])];
}

const INQUIRY_INPUTS = new Set(["file", "id"]);
const STATUS_OUTPUTS = new Set(["iostat", "iomsg", "size", "newunit"]);

/** Whether a statement assigns the variable that is given for a specifier. */
export function isOutputSpecifier({ operation }: InputOutput, keyword: string): boolean {
  if (operation === "inquire") return !INQUIRY_INPUTS.has(keyword);
  return STATUS_OUTPUTS.has(keyword) || (keyword === "id" && operation !== "wait");
}

function writtenItems(items: ListItem[], reading: boolean): Expr[] {
  return items.flatMap((item) => {
    if (item.kind === "implied-do") return [reference(item.variable), ...writtenItems(item.items, reading)];
    return reading ? [item] : [];
  });
}

export function writtenArguments({ name, args }: IntrinsicInvocation): Expr[] {
  return [...args].filter(([keyword]) => writesArgument(name, keyword)).map(([, value]) => value);
}

/** What an input or output statement holds by reference while it runs. */
export function referencedByIo({ operation, unit, namelist, specifiers }: InputOutput): Expr[] {
  const isInternal = unit?.type.category === "character" || specifiers.has(BUFFER_LENGTH);
  const internal = operation === "write" && unit && isInternal ? [unit] : [];
  return [
    ...internal,
    ...(operation === "read" ? (namelist?.members ?? []) : []).map(({ variable }) => reference(variable)),
  ];
}

function ownWrites(statement: Statement): (Expr | undefined)[] {
  switch (statement.kind) {
    case "assignment":
      return [statement.target];
    case "pointer-assignment":
      return [statement.pointer];
    case "intrinsic-call":
      return writtenArguments(statement);
    case "allocate":
      return [...statement.allocations.map(({ object }) => object), statement.stat, statement.errmsg];
    case "deallocate":
      return [...statement.objects, statement.stat, statement.errmsg];
    case "nullify":
      return statement.pointers;
    case "do":
      return [statement.control && reference(statement.control.variable)];
    case "assign-label":
      return [statement.variable];
    case "image-control":
      return [...statement.operands, ...statement.specifiers.values()];
    case "io":
      return [
        ...[...statement.specifiers]
          .filter(([keyword]) => isOutputSpecifier(statement, keyword))
          .map(([, value]) => value),
        ...writtenItems(statement.items, statement.operation === "read"),
        ...referencedByIo(statement),
      ];
    default:
      return [];
  }
}

export interface Effects {
  /** The designators that it assigns, but not through procedures of the user. */
  writes: Expr[];
  /** Its calls of the user's procedures. */
  calls: Invocation[];
}

export function addEffectsOf(expr: Expr, effects: Effects): void {
  walkExpression(expr, (inner) => {
    if (inner.kind === "call") effects.calls.push(inner);
    else if (inner.kind === "intrinsic") effects.writes.push(...writtenArguments(inner));
  });
}

const known = new WeakMap<Statement, Effects>();

/** Of a statement itself, without the statements inside it. */
export function effectsOf(statement: Statement): Effects {
  let effects = known.get(statement);
  if (!effects) {
    const writes = ownWrites(statement).filter((expr) => expr !== undefined);
    effects = { writes, calls: statement.kind === "call" ? [statement] : [] };
    for (const expr of expressionsOf(statement)) addEffectsOf(expr, effects);
    known.set(statement, effects);
  }
  return effects;
}

/** The expressions in a variable's declaration. */
export function specificationOf({ array, type, initializer }: Variable): Expr[] {
  const lengths =
    type.category === "character"
      ? [type.length]
      : type.category === "derived"
        ? [...(type.lengths?.values() ?? [])]
        : [];
  const bounds = array?.dimensions.flatMap(({ lower, upper }) => [lower, upper]) ?? [];
  return [...bounds, ...lengths, initializer].filter((expr) => typeof expr === "object");
}
