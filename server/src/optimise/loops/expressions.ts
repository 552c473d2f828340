// Compiles expressions, in JavaScript's order of evaluation.
import type { BinaryOperator, Expression, ExpressionOf, LogicalOperator } from "../../tree/nodes.js";
import { withoutTypes } from "../../tree/walk.js";
import type { Declared } from "../program.js";
import { apply, int, isRisky, knownInt, select, someNode, type Node, type Step } from "../wasm/nodes.js";
import { sizeOf } from "./built-ins.js";
import { evaluateCall, functionOf } from "./calls.js";
import type { Compilation } from "./compilation.js";
import { both, either, not, truthOf } from "./conversions.js";
import { variableIn } from "./frames.js";
import { bitwise, isBitOperator, MATH_CONSTANTS, remainder } from "./mathematics.js";
import { arithmetic, booleanOf, compared, fromDouble, negated, numberOf, selected } from "./numbers.js";
import { asNumber, describe, UNDEFINED, unsuited, type Storable, type Value } from "./values.js";
import { constantPlace, kept, placeLike, shared } from "./variables.js";

function globalValue(name: string): Value {
  if (Object.hasOwn(MATH_CONSTANTS, name)) return numberOf(MATH_CONSTANTS[name]);
  return name === "undefined" ? UNDEFINED : { kind: "named", meaning: { kind: "global", name } };
}

/** The value of a constant from outside the loop, where its declaration shows it. */
function knownConstant(k: Compilation, declared: Declared): Value | undefined {
  const { declaration, isReassigned } = declared.binding;
  if (declaration.kind === "class") return { kind: "named", meaning: declared };
  const given =
    declaration.kind === "variable" && declaration.declarator.target.kind === "name"
      ? declaration.declarator.value
      : undefined;
  if (isReassigned || !given) return functionOf(declared, false);
  const value = withoutTypes(given);
  if (value.kind === "number" || value.kind === "boolean" || value.kind === "string") return evaluate(k, value);
  if (value.kind === "unary" && value.operand.kind === "number") return evaluate(k, value);
  const isOfMath =
    value.kind === "member" &&
    value.object.kind === "name" &&
    value.object.name === "Math" &&
    !declared.unit.bindings.of(value.object);
  return isOfMath ? globalValue(`Math.${value.name}`) : functionOf(declared, false);
}

function placeOfName(k: Compilation, node: ExpressionOf<"name">): Storable {
  const { program, guesser } = k.world;
  const binding = k.frame.unit.bindings.of(node);
  const own = binding && variableIn(k.frame, binding);
  if (own) return own;
  const meaning = program.meaningOf(k.frame.unit, node);
  if (meaning.kind !== "declared")
    return constantPlace(meaning.kind === "global" ? globalValue(meaning.name) : { kind: "named", meaning });
  const known = knownConstant(k, meaning);
  if (known) return constantPlace(known);
  if (meaning.unit.isRuntime) return unsuited(`it calls '${k.frame.replay?.name ?? k.frame.name}'`);
  const isNameable =
    meaning.binding.isTopLevel ||
    (meaning.unit === k.unit && k.unit.bindings.visibleAt(k.anchor, meaning.binding.name) === meaning.binding);
  if (!isNameable) unsuited(`'${node.name}' is used before it is declared, or is hidden by another of that name`);
  const place = k.inputs.placeOf(meaning, guesser.ofBinding(meaning.unit, meaning.binding));
  const { declaration } = meaning.binding;
  const isAssignable =
    meaning.binding === binding && !(declaration.kind === "variable" && declaration.keyword === "const");
  return isAssignable ? place : { ...place, set: constantPlace(UNDEFINED).set };
}

export function memberPlace(object: Value, name: string): Storable {
  if (object.kind === "object") return object.field(name);
  if (object.kind === "record")
    return constantPlace(object.fields.get(name) ?? unsuited(`it uses '${name}' of ${describe(object)}`));
  if (object.kind === "array" && name === "size") return constantPlace(sizeOf(object));
  if (object.kind === "list" && name === "length") return constantPlace(numberOf(object.items.length));
  if (object.kind === "named" && object.meaning.kind === "global")
    return constantPlace(globalValue(`${object.meaning.name}.${name}`));
  return unsuited(`it uses '${name}' of ${describe(object)}`);
}

export function placeOf(k: Compilation, given: Expression): Storable {
  const node = withoutTypes(given);
  if (node.kind === "name") return placeOfName(k, node);
  if (node.kind !== "member" || node.optional)
    return unsuited(
      `it uses ${node.kind === "index" ? "a subscript in square brackets" : "a pattern or an optional chain"}`,
    );
  return memberPlace(evaluate(k, node.object), node.name);
}

/** A check that fails leaves the loop, so only other steps can change what a later step sees. */
function assigns({ end }: Compilation, steps: readonly Step[]): boolean {
  const isExit = (step?: Step): boolean => step?.kind === "branch" && step.label === end;
  return steps.some((step) => {
    if (step.kind === "if") return !isExit(step.yes.at(-1)) || step.no.length > 0;
    return !(step.kind === "set" && step.local.kept);
  });
}

/** Nodes are evaluated where they are used, so a value is kept if a later operand can change what it reads. */
export function evaluateAll(k: Compilation, nodes: readonly Expression[]): Value[] {
  const { builder } = k;
  let values: Value[] = [];
  for (const node of nodes) {
    let value = UNDEFINED;
    const steps = builder.collect(() => (value = evaluate(k, node)));
    if (assigns(k, steps)) values = values.map((each) => kept(k, each));
    for (const step of steps) builder.steps.push(step);
    values.push(value);
  }
  return values;
}

function absenceOf(value: Value): Node {
  if (value.kind === "constant") return int(value.value === undefined ? 1 : value.value === null ? 2 : 0);
  return ("absence" in value && value.absence) || int(0);
}

function areEqual(a: Value, b: Value, isStrict: boolean): Node {
  const [nothing, other] = a.kind === "constant" && typeof a.value !== "string" ? [a, b] : [b, a];
  if (nothing.kind === "constant" && typeof nothing.value !== "string") {
    const absence = absenceOf(other);
    const [known, wanted] = [knownInt(absence), absenceOf(nothing)];
    if (known !== undefined) return int(Number(isStrict ? known === knownInt(wanted) : known !== 0));
    return isStrict ? apply("eq", absence, wanted) : not(not(absence));
  }
  if (a.kind === "constant" && b.kind === "constant") return int(Number(a.value === b.value));
  if (knownInt(absenceOf(a)) !== 0 || knownInt(absenceOf(b)) !== 0)
    return unsuited("it compares values that may be absent");
  if (a.kind === "boolean" && b.kind === "boolean") return apply("eq", a.test, b.test);
  return compared("===", asNumber(a), asNumber(b)).test;
}

function isInstance(value: Value, Class: Value): boolean {
  const meaning = Class.kind === "named" ? Class.meaning : undefined;
  const name =
    meaning?.kind === "runtime"
      ? meaning.name
      : meaning?.kind === "declared" && meaning.unit.isRuntime
        ? meaning.binding.name
        : "";
  if (value.kind !== "record" || !value.Class || !name.startsWith("Complex"))
    return unsuited("it tests the class of an object");
  return name === "Complex" || name === value.Class;
}

function operate(k: Compilation, operator: BinaryOperator, left: Value, right: Value): Value {
  if (operator === "===" || operator === "==") return booleanOf(areEqual(left, right, operator === "==="));
  if (operator === "!==" || operator === "!=") return booleanOf(not(areEqual(left, right, operator === "!==")));
  if (operator === "instanceof") return booleanOf(isInstance(left, right));
  if (operator === ",") return right;
  const [a, b] = [asNumber(left), asNumber(right)];
  if (isBitOperator(operator)) return bitwise(k, operator, a, b);
  switch (operator) {
    case "+":
    case "-":
    case "*":
      return arithmetic(operator, a, b);
    case "/":
      return a.integer && b.integer ? arithmetic(operator, shared(k, a), shared(k, b)) : arithmetic(operator, a, b);
    case "%":
      return remainder(k, a, b);
    case "**":
      return fromDouble(k.callOut("Math.pow", [a.double, b.double]));
    case "<":
    case "<=":
    case ">":
    case ">=":
      return compared(operator, a, b);
    default:
      return unsuited(`it uses the operator ${operator}`);
  }
}

/** It can be computed whether or not it is needed. */
function isHarmless(value: Value): boolean {
  const node = value.kind === "number" ? value.double : value.kind === "boolean" ? value.test : undefined;
  return (
    node !== undefined &&
    knownInt(absenceOf(value)) === 0 &&
    !someNode(node, (part) => part.kind === "load" || isRisky(part))
  );
}

function choose(k: Compilation, id: string, test: Node, yes: () => Value, no: () => Value): Value {
  const { builder } = k;
  const known = knownInt(test);
  if (known !== undefined) return known ? yes() : no();
  const [a, b] = [yes, no].map((branch) => {
    let value = UNDEFINED;
    const steps = builder.collect(() => (value = k.nested(branch)));
    return { value, steps };
  });
  if ([a, b].every(({ value, steps }) => steps.length === 0 && isHarmless(value))) {
    if (a.value.kind === "number" && b.value.kind === "number") return selected(test, a.value, b.value);
    if (a.value.kind === "boolean" && b.value.kind === "boolean") {
      if (knownInt(b.value.test) === 0) return booleanOf(both(test, a.value.test));
      return booleanOf(
        knownInt(a.value.test) === 1 ? either(test, b.value.test) : select(test, a.value.test, b.value.test),
      );
    }
  }
  const result = placeLike(k, id, a.value, true);
  const [first, second] = [a, b].map(({ value, steps }) => [
    ...steps,
    ...builder.collect(() => k.nested(() => result.set(value))),
  ]);
  builder.emit({ kind: "if", condition: test, yes: first, no: second });
  return kept(k, result.get());
}

function evaluateLogical(
  k: Compilation,
  id: string,
  operator: LogicalOperator,
  first: Expression,
  second: Expression,
): Value {
  const left = evaluate(k, first);
  const right = (): Value => evaluate(k, second);
  const present = "absence" in left ? { ...left, absence: undefined } : left;
  if (operator === "??") return choose(k, id, not(absenceOf(left)), () => present, right);
  if (left.kind !== "boolean" || left.absence) return unsuited(`it uses ${operator} on ${describe(left)}`);
  const settled = (): Value => booleanOf(operator === "||");
  return operator === "&&" ? choose(k, id, left.test, right, settled) : choose(k, id, left.test, settled, right);
}

function evaluateUnary(k: Compilation, { operator, operand }: ExpressionOf<"unary">): Value {
  const value = evaluate(k, operand);
  if (operator === "!") return booleanOf(not(truthOf(value)));
  if (operator === "void") return UNDEFINED;
  if (operator === "~") return bitwise(k, "^", asNumber(value), numberOf(-1));
  if (operator !== "typeof")
    return operator === "-" ? negated(asNumber(value)) : { ...asNumber(value), absence: undefined };
  return value.kind === "number" && !value.absence ? { kind: "constant", value: "number" } : unsuited("it uses typeof");
}

function evaluateAssignment(k: Compilation, node: ExpressionOf<"assign" | "update">): Value {
  const place = placeOf(k, node.target);
  if (node.kind === "update") {
    const before = kept(k, asNumber(place.get()));
    const after = arithmetic("+", before, numberOf(node.operator === "++" ? 1 : -1));
    place.set(after);
    return node.prefix ? after : before;
  }
  const { operator, value, target } = node;
  if (operator === undefined) place.set(evaluate(k, value));
  else if (operator === "&&" || operator === "||" || operator === "??") {
    if (target.kind !== "name") unsuited(`it uses ${operator}= on a field`);
    place.set(evaluateLogical(k, k.idOf(node), operator, target, value));
  } else {
    const before = kept(k, place.get());
    place.set(operate(k, operator, before, evaluate(k, value)));
  }
  return place.get();
}

export function evaluate(k: Compilation, node: Expression): Value {
  switch (node.kind) {
    case "number":
      return numberOf(node.value);
    case "boolean":
      return booleanOf(node.value);
    case "string":
    case "null":
      return { kind: "constant", value: node.kind === "string" ? node.value : null };
    case "name":
    case "member":
      return placeOf(k, node).get();
    case "this":
      return (
        k.frame.self ??
        (k.frame.caller
          ? unsuited("it uses 'this' outside a method")
          : k.inputs.placeOf("this", k.world.guesser.ofThis(k.unit, node)).get())
      );
    case "cast":
    case "non-null":
      return evaluate(k, node.operand);
    case "unary":
      return evaluateUnary(k, node);
    case "binary":
      if (node.operator === "&&" || node.operator === "||" || node.operator === "??")
        return evaluateLogical(k, k.idOf(node), node.operator, node.left, node.right);
      return operate(k, node.operator, ...(evaluateAll(k, [node.left, node.right]) as [Value, Value]));
    case "conditional":
      return choose(
        k,
        k.idOf(node),
        truthOf(evaluate(k, node.test)),
        () => evaluate(k, node.yes),
        () => evaluate(k, node.no),
      );
    case "assign":
    case "update":
      return evaluateAssignment(k, node);
    case "call":
    case "new":
      return evaluateCall(k, node);
    case "list":
      return { kind: "list", items: evaluateAll(k, node.items) };
    case "record": {
      const values = evaluateAll(
        k,
        node.fields.map(({ value }) => value),
      );
      return { kind: "record", fields: new Map(node.fields.map(({ name }, index) => [name, values[index]])) };
    }
    case "arrow":
      return { kind: "function", name: "<anonymous>", node, unit: k.frame.unit, frame: k.frame };
    case "bigint":
      return unsuited("it uses a 64-bit integer");
    default:
      return unsuited(
        node.kind === "index"
          ? "it uses a subscript in square brackets"
          : "it uses syntax outside the optimiser's subset",
      );
  }
}
