// Compiles a call in place, with the callee's parameters bound to the caller's values.
import type { Binding } from "../../tree/bindings.js";
import type { ExpressionOf, Pattern } from "../../tree/nodes.js";
import { withoutTypes } from "../../tree/walk.js";
import { callableOf, type Callable, type Declared, type Meaning } from "../program.js";
import { callArrayMethod, callCore, construct } from "./built-ins.js";
import type { Compilation } from "./compilation.js";
import { evaluate, evaluateAll, memberPlace } from "./expressions.js";
import type { Frame } from "./frames.js";
import { mathematical } from "./mathematics.js";
import { compileStatements } from "./statements.js";
import { describe, UNDEFINED, unsuited, type Storable, type Value } from "./values.js";
import { constantPlace, kept, placeLike, variableHolding } from "./variables.js";

type FunctionValue = Value & { kind: "function" };

const DEEPEST_CALL = 24;

export function declareVariable(k: Compilation, binding: Binding, value: Value): void {
  k.frame.variables.set(
    binding,
    binding.isReassigned ? variableHolding(k, k.idOf(binding), value) : constantPlace(kept(k, value)),
  );
}

export function bindPattern(k: Compilation, pattern: Pattern, value: Value): void {
  if (pattern.kind === "name") return declareVariable(k, k.frame.unit.bindings.declaredBy(pattern), value);
  if (pattern.kind === "record")
    return pattern.fields.forEach(({ name, target }) => bindPattern(k, target, memberPlace(value, name).get()));
  if (value.kind !== "list") return unsuited(`it takes ${describe(value)} apart`);
  pattern.items.forEach((item, index) => bindPattern(k, item, value.items[index] ?? UNDEFINED));
}

function bindParameters(k: Compilation, { parameters }: Callable, args: Value[]): void {
  for (const [index, { target, rest, value }] of parameters.entries()) {
    const given = rest ? ({ kind: "list", items: args.slice(index) } as const) : (args[index] ?? UNDEFINED);
    if (value && "absence" in given && given.absence)
      unsuited("it passes a value that may be absent to a parameter with a default");
    const takesDefault = value && given.kind === "constant" && given.value === undefined;
    bindPattern(k, target, takesDefault ? evaluate(k, value) : given);
  }
}

function inline(k: Compilation, id: string, callee: FunctionValue, given: Value[], self?: Value): Value {
  const { builder, frame: caller, depth } = k;
  const { name, node, unit } = callee;
  let calls = 0;
  for (let each: Frame | undefined = caller; each; each = each.caller)
    if (each.callee === node || ++calls > DEEPEST_CALL) unsuited(`it calls '${name}', which is recursive`);
  const args = given.map((arg) => kept(k, arg));
  const replay = callee.isExport ? { name, args } : unit.isRuntime ? caller.replay : undefined;
  const frame: Frame = {
    id,
    name,
    unit,
    variables: new Map(),
    outer: callee.frame,
    caller,
    callee: node,
    current: node,
    targets: [],
    replay,
  };
  frame.self = node.kind === "arrow" ? callee.frame?.self : self && kept(k, self);
  let result = constantPlace(UNDEFINED);
  let joined: Storable | undefined;
  k.frame = frame;
  bindParameters(k, node, args);
  if (!Array.isArray(node.body)) result = constantPlace(evaluate(k, node.body));
  else {
    const { body } = node;
    builder.block((end) => {
      frame.finish = (value) => {
        // A result that only one path gives needs no variable, and keeps all that is known of it.
        if (!joined && k.depth === depth) result = constantPlace(value);
        else (result = joined ??= placeLike(k, `${id}:result`, value, true)).set(value);
        if (k.depth !== depth) builder.branch(end);
      };
      if (compileStatements(k, body)) frame.finish(UNDEFINED);
    });
  }
  k.frame = caller;
  return kept(k, result.get());
}

export function functionOf({ unit, binding }: Declared, isExport: boolean): FunctionValue | undefined {
  const node = callableOf(binding);
  return node && { kind: "function", name: binding.name, node, unit, isExport };
}

function callNamed(k: Compilation, id: string, meaning: Meaning, args: Value[]): Value {
  if (meaning.kind === "declared" || meaning.kind === "unknown")
    return unsuited(`it calls ${describe({ kind: "named", meaning })}, which it cannot see into`);
  const name = meaning.name === "f32" && meaning.kind === "runtime" ? "Math.fround" : meaning.name;
  const isOwnName = meaning.kind === "runtime" || /^(?:Math|Number)\b/.test(name);
  const known = isOwnName ? (mathematical(k, name, args) ?? callCore(k, id, name, args)) : undefined;
  if (known) return known;
  const source = meaning.kind === "runtime" ? k.world.program.runtimeSource(name) : undefined;
  const callee = source && functionOf(source, true);
  return callee ? inline(k, id, callee, args) : unsuited(`it calls '${name}'`);
}

function callMethod(k: Compilation, id: string, self: Value, name: string, args: Value[]): Value {
  const { program, guesser } = k.world;
  if (self.kind === "array") return callArrayMethod(k, id, self, name, args);
  if (self.kind === "named") return callValue(k, id, memberPlace(self, name).get(), args);
  const Class =
    self.kind === "record" && self.Class
      ? program.runtimeSource(self.Class)
      : self.kind === "object"
        ? self.classFor?.(name)
        : undefined;
  const found = Class && guesser.memberOf(Class, name);
  if (found?.member.kind !== "method") return unsuited(`it calls the method '${name}' of ${describe(self)}`);
  return inline(k, id, { kind: "function", name, node: found.member as Callable, unit: found.owner.unit }, args, self);
}

function callValue(k: Compilation, id: string, callee: Value, args: Value[]): Value {
  if (callee.kind === "function") return inline(k, id, callee, args);
  return callee.kind === "named" ? callNamed(k, id, callee.meaning, args) : unsuited(`it calls ${describe(callee)}`);
}

/** Such a call is named before its arguments are looked at, which gives the clearer reason. */
const INPUT_AND_OUTPUT = /^(?:print|write|read|open|close|inquire|rewind|backspace|endfile|flush)$/;

export function evaluateCall(k: Compilation, node: ExpressionOf<"call" | "new">): Value {
  const id = k.idOf(node);
  const callee = withoutTypes(node.callee);
  if ("optional" in node || "optional" in callee) unsuited("it uses an optional chain");
  const isMethod = node.kind === "call" && callee.kind === "member";
  const target = evaluate(k, isMethod ? callee.object : callee);
  const meaning = target.kind === "named" ? target.meaning : undefined;
  if (meaning?.kind === "runtime" && INPUT_AND_OUTPUT.test(meaning.name))
    unsuited(`it does input or output, with '${meaning.name}'`);
  const self = node.args.length > 0 ? kept(k, target) : target;
  const args = evaluateAll(k, node.args);
  const { frame } = k;
  const statement = frame.current;
  // An engine names the line of a method's name, or else the line on which the call starts.
  k.at(isMethod ? callee : node);
  let result: Value;
  if (node.kind === "call")
    result = isMethod ? callMethod(k, id, self, callee.name, args) : callValue(k, id, target, args);
  else if (meaning?.kind === "runtime") result = construct(k, id, meaning.name, args);
  else if (meaning?.kind === "declared" && meaning.unit.isRuntime)
    result = construct(k, id, meaning.binding.name, args);
  else result = unsuited(`it makes a new object of the class ${describe(target)}`);
  frame.current = statement;
  return result;
}
