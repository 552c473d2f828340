// Guesses what a variable holds, from its type or its first value. A compiled loop tests every guess before it runs.
import type { ArrayClassName } from "../../../runtime/src/optimised/definition.js";
import type { Binding } from "../tree/bindings.js";
import type { Expression, Member, Pattern, Type } from "../tree/nodes.js";
import { withoutTypes } from "../tree/walk.js";
import { callableOf, type Declared, type Meaning, type Program, type Unit } from "./program.js";

export type Guess = { mayBeAbsent?: boolean } & (
  | { kind: "number" | "boolean" | "complex" | "complex32" }
  | { kind: "array"; type: ArrayClassName; element?: Guess; extents?: number[] }
  | { kind: "object"; field(name: string): Guess; Class?: Declared }
  /** A `Ref` to bytes that other variables share, with the class of array that would hold its value. */
  | { kind: "cell"; type: ArrayClassName }
  /** `what` describes it, for the reason why a loop is not compiled. */
  | { kind: "unknown"; what: string }
);

const NUMBER: Guess = { kind: "number" };
const BOOLEAN: Guess = { kind: "boolean" };
const unknown = (what = "a value whose type the optimiser cannot tell"): Guess => ({ kind: "unknown", what });
const ARRAY_CLASS = /^(?:(?:Real|Complex)(?:32|64)|Integer(?:8|16|32)|Logical|Object)Array$/;
const SCALAR_TYPES: Record<string, Guess> = {
  ...{ number: NUMBER, boolean: BOOLEAN, Complex: { kind: "complex" }, Complex32: { kind: "complex32" } },
  ...{
    string: unknown("a string"),
    bigint: unknown("a 64-bit integer"),
    Integer64Array: unknown("an array of 64-bit integers"),
  },
  CharacterArray: unknown("an array of strings"),
};
const CELLS: Record<string, ArrayClassName> = {
  ...{ REAL32: "Real32Array", REAL64: "Real64Array", INT32: "Integer32Array" },
  ...{ COMPLEX32: "Complex32Array", COMPLEX64: "Complex64Array" },
};
const VIEW_METHODS = ["rebased", "shaped", "from", "section", "copy", "packed", "fill", "assign", "setAll", "like"];
/** These functions of the runtime give what they are first given, or an array of its class. */
const KEEPS_FIRST =
  /^(?:defined|given|allocate\w*|reshape|transpose|matmul|pack|spread|[ce]o?shift|resident|temporary)$/;
const GIVES_ELEMENT = /^(?:sum|product|maxval|minval|dotProduct)$/;
const GIVES_BOOLEAN = /^(?:allocated|associated|all|any|sameText|btest|both|either|isNaN|isFinite|isInteger)$/;
const DEEPEST = 12;

export function isArrayClass(name: string): name is ArrayClassName {
  return ARRAY_CLASS.test(name);
}

function boxOf(value: () => Guess): Guess {
  return { kind: "object", field: (name) => (name === "value" ? value() : unknown()) };
}

function elementOf(array: Guess): Guess {
  if (array.kind !== "array") return array.kind === "unknown" ? array : unknown();
  if (array.type.startsWith("Complex")) return { kind: array.type === "Complex32Array" ? "complex32" : "complex" };
  return array.type === "ObjectArray" ? (array.element ?? unknown()) : array.type === "LogicalArray" ? BOOLEAN : NUMBER;
}

function fieldOf(holder: Guess, name: string): Guess {
  if (holder.kind === "object") return holder.field(name);
  if (holder.kind === "cell") return elementOf({ ...holder, kind: "array" });
  const isNumeric = holder.kind === "array" ? name === "size" || name === "rank" : name === "re" || name === "im";
  return isNumeric || name === "length" ? NUMBER : unknown();
}

function partOf(pattern: Pattern, name: string, whole: Guess): Guess | undefined {
  if (pattern.kind === "name") return pattern.name === name ? whole : undefined;
  if (pattern.kind === "list") return undefined;
  return pattern.fields.map((field) => partOf(field.target, name, fieldOf(whole, field.name))).find(Boolean);
}

export class Guesser {
  private depth = 0;

  constructor(private readonly program: Program) {}

  ofBinding(unit: Unit, { declaration, name, isReassigned }: Binding): Guess {
    if (declaration.kind !== "variable" && declaration.kind !== "parameter") return unknown();
    const declared = declaration.kind === "variable" ? declaration.declarator : declaration.parameter;
    const first = partOf(declared.target, name, this.ofDeclared(unit, declared)) ?? unknown();
    const guess = isReassigned ? viewOf(first) : first;
    return "optional" in declared && declared.optional ? { ...guess, mayBeAbsent: true } : guess;
  }

  ofType(unit: Unit, type: Type): Guess {
    if (type.kind === "union") {
      const members = type.members.filter((each) => !(each.kind === "named" && /^(null|undefined)$/.test(each.name)));
      return members.length === 1 ? { ...this.ofType(unit, members[0]), mayBeAbsent: true } : unknown();
    }
    if (type.kind === "record") {
      const typeOf = (name: string): Type | undefined => type.fields.find((field) => field.name === name)?.type;
      return { kind: "object", field: (name) => (typeOf(name) ? this.ofType(unit, typeOf(name) as Type) : unknown()) };
    }
    if (type.kind !== "named")
      return unknown(type.kind === "callable" ? "a procedure that is passed as a value" : undefined);
    const meaning = this.program.topLevelMeaning(unit, type.name);
    const argument = (): Guess => (type.args ? this.ofType(unit, type.args[0]) : unknown());
    if (meaning.kind === "declared" && !meaning.unit.isRuntime) return this.ofClass(meaning);
    const name = meaning.kind === "declared" ? meaning.binding.name : meaning.name;
    if (name === "Ref" || name === "Readonly") return name === "Ref" ? boxOf(argument) : argument();
    if (isArrayClass(name)) return { kind: "array", type: name, element: argument() };
    const alias = unit.module.body.find((each) => each.kind === "type" && each.name === name);
    if (alias?.kind === "type") return this.guarded(() => this.ofType(unit, alias.type));
    return Object.hasOwn(SCALAR_TYPES, name) ? SCALAR_TYPES[name] : /^(?:int|real)\d+$/.test(name) ? NUMBER : unknown();
  }

  /** A member of a class or of its ancestors, with the class that declares it. */
  memberOf(Class: Declared, name: string): { member: Member; owner: Declared } | undefined {
    const { declaration } = Class.binding;
    if (declaration.kind !== "class") return undefined;
    const isWanted = (each: Member): boolean =>
      each.kind !== "foreign" &&
      each.name === name &&
      !each.modifiers?.includes("static") &&
      (each.kind === "field" || !!each.body);
    const member = declaration.node.members.find(isWanted);
    if (member) return { member, owner: Class };
    const { parent } = declaration.node;
    const ancestor = parent?.kind === "name" ? this.program.meaningOf(Class.unit, parent) : undefined;
    return ancestor?.kind === "declared" && ancestor.binding !== Class.binding
      ? this.memberOf(ancestor, name)
      : undefined;
  }

  ofClass(Class: Declared): Guess {
    if (Class.binding.declaration.kind !== "class") return unknown();
    const field = (name: string): Guess => {
      const { member, owner = Class } = this.memberOf(Class, name) ?? {};
      return member?.kind === "field"
        ? this.ofDeclared(owner.unit, member)
        : unknown("a field that has a getter, or is not declared");
    };
    return { kind: "object", field, Class };
  }

  private ofDeclared(unit: Unit, { type, value }: { type?: Type; value?: Expression }): Guess {
    const typed = type && this.ofType(unit, type);
    // A `Ref` that is declared with its type may still be one to shared bytes.
    const first =
      typed?.kind === "object" && value?.kind === "call"
        ? this.guarded(() => this.ofExpression(unit, value))
        : undefined;
    if (first?.kind === "cell") return first;
    return typed ?? (value ? this.guarded(() => this.ofExpression(unit, value)) : unknown());
  }

  private guarded(guess: () => Guess): Guess {
    try {
      return ++this.depth > DEEPEST ? unknown() : guess();
    } finally {
      this.depth--;
    }
  }

  ofExpression(unit: Unit, node: Expression): Guess {
    const of = (part: Expression): Guess => this.ofExpression(unit, part);
    switch (node.kind) {
      case "number":
      case "update":
        return NUMBER;
      case "boolean":
      case "string":
      case "bigint":
        return SCALAR_TYPES[node.kind];
      case "cast":
        return this.ofType(unit, node.type);
      case "non-null":
        return { ...of(node.operand), mayBeAbsent: false };
      case "unary":
        return node.operator === "!" ? BOOLEAN : of(node.operand);
      case "binary": {
        if (/^(?:[=!]==?|[<>]=?|instanceof|in)$/.test(node.operator)) return BOOLEAN;
        const [left, right] = [node.left, node.right].map(of);
        if (node.operator === "??") return { ...left, mayBeAbsent: right.mayBeAbsent };
        if (node.operator === "&&" || node.operator === "||" || node.operator === ",") return right;
        return [left, right].find((each) => each === SCALAR_TYPES.string || each === SCALAR_TYPES.bigint) ?? NUMBER;
      }
      case "conditional":
        return [of(node.yes), of(node.no)].find(({ kind }) => kind !== "unknown") ?? of(node.yes);
      case "name":
        return this.ofMeaning(this.program.meaningOf(unit, node));
      case "this":
        return this.ofThis(unit, node);
      case "member":
        return node.object.kind === "name" && /^(?:Math|Number)$/.test(node.object.name)
          ? NUMBER
          : fieldOf(of(node.object), node.name);
      case "record":
        return {
          kind: "object",
          field: (name) =>
            node.fields.filter((each) => each.name === name).map(({ value }) => of(value))[0] ?? unknown(),
        };
      case "new":
        return this.ofNew(unit, node.callee, node.args);
      case "call":
        return this.ofCall(unit, withoutTypes(node.callee), node.args);
      default:
        return unknown();
    }
  }

  /** The object of the method in which a node stands. */
  ofThis(unit: Unit, node: Expression): Guess {
    let around = unit.bindings.parentOf(node);
    while (around && around.kind !== "class" && around.kind !== "function") around = unit.bindings.parentOf(around);
    return around?.kind === "class"
      ? this.ofClass({ kind: "declared", unit, binding: unit.bindings.declaredBy(around) })
      : unknown();
  }

  private ofMeaning(meaning: Meaning): Guess {
    if (meaning.kind === "declared") return this.guarded(() => this.ofBinding(meaning.unit, meaning.binding));
    return meaning.name === "NaN" || meaning.name === "Infinity" ? NUMBER : unknown();
  }

  private ofNew(unit: Unit, callee: Expression, args: Expression[]): Guess {
    if (callee.kind !== "name") return unknown();
    const guess = this.ofType(unit, { kind: "named", name: callee.name });
    if (guess.kind !== "array") return guess;
    if (guess.type === "ObjectArray") return { ...guess, element: args[0] ? this.ofNew(unit, args[0], []) : unknown() };
    const items = args[0]?.kind === "list" ? args[0].items : [];
    const extents = items.flatMap((item) => (item.kind === "number" && Number.isInteger(item.value) ? item.value : []));
    return items.length > 0 && extents.length === items.length ? { ...guess, extents } : guess;
  }

  private ofCall(unit: Unit, callee: Expression, args: Expression[]): Guess {
    const first = (): Guess => (args[0] ? this.ofExpression(unit, args[0]) : unknown());
    if (callee.kind === "member") return this.ofMethod(unit, callee.object, callee.name, args);
    if (callee.kind !== "name") return unknown();
    const meaning = this.program.meaningOf(unit, callee);
    if (meaning.kind === "declared") {
      const { declaration } = meaning.binding;
      const type = declaration.kind === "parameter" ? declaration.parameter.type : undefined;
      const result = callableOf(meaning.binding)?.result ?? (type?.kind === "callable" ? type.result : undefined);
      return result ? this.ofType(meaning.unit, result) : unknown();
    }
    const { name } = meaning;
    if (name === "ref") return boxOf(first);
    if (name === "arrayOver") return args[1]?.kind === "new" ? viewOf(this.ofExpression(unit, args[1])) : unknown();
    if (GIVES_BOOLEAN.test(name)) return BOOLEAN;
    if (/^(?:toComplex|c(?:sqrt|exp|log|sin|cos|powi?))/.test(name))
      return name.startsWith("to") ? SCALAR_TYPES[name.slice(2)] : first();
    if (GIVES_ELEMENT.test(name) && !(args[1]?.kind === "record" && args[1].fields.some((each) => each.name === "dim")))
      return elementOf(first());
    if (KEEPS_FIRST.test(name) || GIVES_ELEMENT.test(name)) return viewOf({ ...first(), mayBeAbsent: false });
    return /^(?:fit|trim|blanks|substring|adjust[lr])$/.test(name) ? SCALAR_TYPES.string : NUMBER;
  }

  private ofMethod(unit: Unit, object: Expression, name: string, args: Expression[]): Guess {
    if (GIVES_BOOLEAN.test(name) || name === "equals") return BOOLEAN;
    if (object.kind === "name" && name === "from") {
      const made = this.ofType(unit, { kind: "named", name: object.name });
      if (made.kind === "array" && this.program.meaningOf(unit, object).kind === "runtime") return made;
    }
    // These two methods of `SharedBytes` take a mold of the array, and the type of the scalar.
    if (name === "array" && args[1]?.kind === "new") return viewOf(this.ofExpression(unit, args[1]));
    if (name === "scalar" && args[1]?.kind === "name" && Object.hasOwn(CELLS, args[1].name))
      return { kind: "cell", type: CELLS[args[1].name] };
    const holder = this.ofExpression(unit, object);
    if (holder.kind === "complex" || holder.kind === "complex32") return holder;
    if (holder.kind === "array") {
      if (name === "get" || name === "ref") return name === "get" ? elementOf(holder) : boxOf(() => elementOf(holder));
      if (!VIEW_METHODS.includes(name)) return NUMBER;
      return viewOf({ ...holder, mayBeAbsent: false });
    }
    const found = holder.kind === "object" && holder.Class ? this.memberOf(holder.Class, name) : undefined;
    if (found?.member.kind === "method" && found.member.result)
      return this.ofType(found.owner.unit, found.member.result);
    return object.kind === "name" && object.name === "Math" ? NUMBER : unknown();
  }
}

function viewOf(guess: Guess): Guess {
  return guess.kind === "array" ? { ...guess, extents: undefined } : guess;
}
