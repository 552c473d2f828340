// The values of scalar expressions, as far as bounds and conditions need them.
import { integerOf } from "../../../semantics/constants/evaluate.js";
import { baseVariableOf, wholeEntityOf } from "../../../semantics/designators.js";
import type { Binary, Expr, IntrinsicCall, Variable } from "../../../semantics/model/index.js";
import { anyFact, combined, type Fact, FALSE, isZero, not, TRUE, within } from "../domain/facts.js";
import { anyNumber, constant, type Quantity, minus, ONE, plus, times } from "../domain/quantities.js";
import type { Place } from "../domain/places.js";
import { isLive, NOTHING } from "../domain/values.js";
import type { Run } from "../run.js";
import { boundsOf, hasStatus, placeOf } from "./designators.js";
import { shapeOf } from "./shapes.js";

/** Its value is followed: no other name can change it. */
export function isFollowed(entity: Variable | undefined): boolean {
  if (!entity || entity.rank !== 0 || (entity.type.category !== "integer" && entity.type.category !== "logical"))
    return false;
  return !(entity.allocatable || entity.pointer || entity.target || entity.volatile || entity.equivalenced);
}

/** The place of a scalar whose value is followed. */
export function followedPlace(run: Run, expr: Expr): Place | undefined {
  if (expr.rank !== 0 || (expr.kind === "component" && expr.base.kind === "subscripted")) return undefined;
  const entity = wholeEntityOf(expr);
  const place = entity?.role === "associate" || isFollowed(entity) ? placeOf(run, expr) : undefined;
  return place && !place.inElement && isFollowed(place.entity) ? place : undefined;
}

export function numberAt(run: Run, place: Place): Quantity {
  const cell = run.state.read(place);
  const value = cell.only;
  if (value?.kind === "number") return value.number;
  if (cell === NOTHING) return anyNumber();
  return cell.unknown(place, "value");
}

export function truthAt(run: Run, place: Place): Fact {
  const value = run.state.read(place).only;
  return value?.kind === "truth" ? value.fact : not(isZero(numberAt(run, place)));
}

/** Something that cannot change while the procedure runs has the same value wherever it is written. */
function steadyValue(run: Run, expr: Expr): Quantity {
  const base = baseVariableOf(expr);
  if (!base || !(base.role === "parameter" || (base.intent === "in" && !base.pointer && !base.target)))
    return anyNumber();
  if (hasStatus(expr) && wholeEntityOf(expr)!.pointer) return anyNumber();
  if (expr.kind === "variable") return run.entry.read(run.places.of(base)).unknown(run.places.of(base), "value");
  if (expr.kind === "component") return run.derivations.of(`%${expr.component.key}`, [steadyValue(run, expr.base)]);
  if (expr.kind !== "subscripted" || expr.rank !== 0) return anyNumber();
  const subscripts = expr.subscripts.map((subscript) => numberOf(run, subscript as Expr));
  return run.derivations.of("()", [steadyValue(run, expr.base), ...subscripts]);
}

function inquiry(run: Run, { name, args }: IntrinsicCall): Quantity | undefined {
  const array = args.get("array");
  const dim = args.get("dim");
  const dimension = dim && (numberOf(run, dim).known ?? NaN) - 1;
  if (!array) return undefined;
  if (name === "size") {
    const shape = shapeOf(run, array);
    if (dimension !== undefined) return shape?.[dimension];
    return shape?.reduce((size, extent) => size && extent && run.derivations.of("*", [size, extent]), ONE);
  }
  const bounds = boundsOf(run, array);
  if (dimension === undefined) return undefined;
  if (wholeEntityOf(array)) return bounds?.[dimension]?.[name === "lbound" ? "lower" : "upper"];
  return name === "lbound" ? ONE : shapeOf(run, array)?.[dimension];
}

const OPERATIONS = new Set(["min", "max", "mod", "abs", "modulo", "trim", "len_trim"]);

function intrinsicValue(run: Run, call: IntrinsicCall): Quantity | undefined {
  const { name, args, type } = call;
  if (name === "size" || name === "lbound" || name === "ubound") return inquiry(run, call);
  const [first] = args.values();
  if (name === "int" && first.type.category === "integer") return numberOf(run, first);
  if (!OPERATIONS.has(name)) return undefined;
  const operands = [...args.values()].map((argument) => numberOf(run, argument));
  return run.derivations.of(type.category === "integer" ? name : `${type.category} ${name}`, operands);
}

/** For a scalar of another type than integer it is just a name for the value. */
export function numberOf(run: Run, expr: Expr): Quantity {
  const isInteger = expr.type.category === "integer";
  if (expr.rank !== 0) return anyNumber();
  switch (expr.kind) {
    case "literal":
      if (typeof expr.value === "bigint") return constant(Number(expr.value));
      return typeof expr.value === "object" ? anyNumber() : run.derivations.of(`=${expr.value}`, []);
    case "variable":
    case "component": {
      const entity = wholeEntityOf(expr)!;
      if (typeof entity.constant === "bigint") return constant(Number(entity.constant));
      const alias = run.aliases.get(entity)?.number;
      const place = alias ? undefined : followedPlace(run, expr);
      return alias ?? (place ? numberAt(run, place) : steadyValue(run, expr));
    }
    case "parenthesised":
      return numberOf(run, expr.operand);
    case "conversion": {
      const operand = numberOf(run, expr.operand);
      return isInteger && expr.operand.type.category === "integer"
        ? operand
        : run.derivations.of(expr.type.category, [operand]);
    }
    case "unary":
      return isInteger ? times(numberOf(run, expr.operand), expr.operator === "-" ? -1 : 1) : anyNumber();
    case "binary": {
      const [left, right] = [numberOf(run, expr.left), numberOf(run, expr.right)];
      if (!isInteger) return run.derivations.of(`${expr.type.category} ${expr.operator}`, [left, right]);
      if (expr.operator === "+" || expr.operator === "-") return plus(left, right, expr.operator === "+" ? 1 : -1);
      return run.derivations.of(expr.operator, [left, right]);
    }
    case "intrinsic":
      return intrinsicValue(run, expr) ?? constant(integerOf(expr) ?? NaN);
    default:
      return baseVariableOf(expr)?.role === "parameter" ? constant(integerOf(expr) ?? NaN) : steadyValue(run, expr);
  }
}

/** The range in which the difference of the two sides lies. */
const DIFFERENCES: Partial<Record<Binary["operator"], [number, number]>> = {
  "==": [0, 0],
  "/=": [0, 0],
  "<": [-Infinity, -1],
  "<=": [-Infinity, 0],
  ">": [1, Infinity],
  ">=": [0, Infinity],
};

function binaryFact(run: Run, { operator, left, right }: Binary): Fact {
  const range = DIFFERENCES[operator];
  if (range) {
    const sides = [numberOf(run, left), numberOf(run, right)];
    const exact = left.type.category === "integer" && right.type.category === "integer";
    const fact = within(exact ? minus(sides[0], sides[1]) : run.derivations.of("compare", sides), ...range);
    return operator === "/=" ? not(fact) : fact;
  }
  const [a, b] = [factOf(run, left), factOf(run, right)];
  if (operator === ".and." || operator === ".or.") return combined(operator === ".and." ? "all" : "any", [a, b]);
  const same = combined("any", [combined("all", [a, b]), combined("all", [not(a), not(b)])]);
  return operator === ".eqv." ? same : not(same);
}

/** The allocatable or pointer whose status an expression asks for. */
export function testedObject(expr: Expr): Expr | undefined {
  if (expr.kind !== "intrinsic" || (expr.name !== "allocated" && expr.name !== "associated")) return undefined;
  const object = expr.args.get("pointer") ?? expr.args.get("array") ?? expr.args.get("scalar");
  return object && hasStatus(object) ? object : undefined;
}

export function isLiveAt(run: Run, place: Place): Fact {
  const cell = run.state.read(place);
  const answers = new Set(run.state.possible(cell).map(({ value }) => isLive(value)));
  if (answers.size === 1 && !answers.has(undefined)) return answers.has(true) ? TRUE : FALSE;
  return cell === NOTHING ? anyFact() : not(isZero(cell.unknown(place, "status")));
}

function intrinsicFact(run: Run, call: IntrinsicCall): Fact {
  const object = testedObject(call);
  const place = object ? placeOf(run, object) : undefined;
  if (place) return combined("all", [isLiveAt(run, place), call.args.has("target") ? anyFact() : TRUE]);
  const dummy = call.name === "present" ? call.args.get("a") : undefined;
  if (dummy?.kind !== "variable") return anyFact();
  const holder = run.places.of(dummy.symbol).note("original");
  return not(isZero(run.entry.read(holder).unknown(holder, "status")));
}

export function factOf(run: Run, expr: Expr): Fact {
  if (expr.rank !== 0) return anyFact();
  const known = expr.kind === "literal" ? expr.value : expr.kind === "variable" ? expr.symbol.constant : undefined;
  if (typeof known === "boolean") return known ? TRUE : FALSE;
  if (expr.kind === "parenthesised" || expr.kind === "conversion") return factOf(run, expr.operand);
  if (expr.kind === "unary") return not(factOf(run, expr.operand));
  if (expr.kind === "binary") return binaryFact(run, expr);
  if (expr.kind === "intrinsic") return intrinsicFact(run, expr);
  const place = followedPlace(run, expr);
  return place ? truthAt(run, place) : not(isZero(steadyValue(run, expr)));
}
