import { wholeEntityOf, writesArgument } from "../semantics/index.js";
import type {
  Expr,
  InputOutput,
  IntrinsicCall,
  IntrinsicInvocation,
  Invocation,
  ListItem,
  Scope,
  Statement,
  Variable,
} from "../semantics/model/index.js";
import { expressionsOf, operandsOf, withProcedures } from "../semantics/walk.js";
import type { Span } from "../source/source.js";
import { BUFFER_LENGTH } from "../syntax/ast/specifiers.js";
import { isSame, type Path, pathOf, unitOf } from "./designators.js";
import { outlineOf } from "./outline.js";

/**
 * What a statement does with a variable. `inquire` asks only for a status, a shape or a property of the type. `reshape` may
 * change the allocation or the target as well as the value. `pass` hands it to one of the user's procedures, and `unknown`
 * names it in faulty code; either may do anything.
 */
export type Mode = "read" | "inquire" | "write" | "reshape" | "pass" | "unknown";

/** One mention of a variable. */
export interface Access {
  mode: Mode;
  path: Path;
  /** The whole designator. */
  expr: Expr;
  inquiry?: IntrinsicCall;
  argument?: { invocation: Invocation; index: number };
}

export const SHAPE_INQUIRIES = new Set(["size", "shape", "lbound", "ubound"]);
export const STATUS_INQUIRIES = new Set(["allocated", "associated", "present"]);
const TYPE_INQUIRIES = new Set(
  (
    "kind rank epsilon huge tiny digits precision range radix bit_size maxexponent minexponent new_line " +
    "same_type_as extends_type_of"
  ).split(" "),
);
const RESHAPING = new Set(["move_alloc", "reallocate", "c_f_pointer", "allocate_array", "deallocate_array"]);
const INQUIRY_INPUTS = new Set(["file", "id"]);
const STATUS_OUTPUTS = new Set(["iostat", "iomsg", "size", "newunit"]);

/** Whether a statement assigns the variable that is given for a specifier. */
export function isOutputSpecifier({ operation }: InputOutput, keyword: string): boolean {
  if (operation === "inquire") return !INQUIRY_INPUTS.has(keyword);
  return STATUS_OUTPUTS.has(keyword) || (keyword === "id" && operation !== "wait");
}

/** Whether a statement writes to an internal file, or to the buffer of `encode`. */
export function writesItsUnit({ operation, unit, specifiers }: InputOutput): boolean {
  if (operation !== "write" || !unit) return false;
  return unit.type.category === "character" || specifiers.has(BUFFER_LENGTH);
}

/** The answer follows from the declaration, so the object need not exist. */
export function asksOnlyType({ inquiry, expr }: Access): boolean {
  if (inquiry?.name !== "len") return inquiry !== undefined && TYPE_INQUIRIES.has(inquiry.name);
  return expr.type.category === "character" && typeof expr.type.length === "object";
}

/** The dummy that an access goes to, where the interface shows it. */
export function dummyOf({ argument }: Access): Variable | undefined {
  const dummy = argument?.invocation.procedure.dummies[argument.index];
  return dummy?.kind === "variable" ? dummy : undefined;
}

/** The array itself is an operand of this elementwise expression, which therefore has its shape. */
function conformsTo(value: Expr, array: Expr): boolean {
  const isElementwise = value.kind === "intrinsic" ? value.elemental : "operator" in value || "operand" in value;
  if (!isElementwise) return isSame(value, array);
  return value.type.category !== "character" && operandsOf(value).some((operand) => conformsTo(operand, array));
}

class Collector {
  readonly accesses: Access[] = [];
  readonly invocations: Invocation[] = [];
  readonly writes: Expr[] = [];
  private readonly seen = new Set<Expr>();

  note(expr: Expr | undefined, mode: Mode, extra?: Partial<Access>): void {
    if (!expr) return;
    if (mode === "write" || mode === "reshape") this.writes.push(expr);
    const path = pathOf(expr);
    if (path) this.accesses.push({ mode, path, expr, ...extra });
    let part = expr;
    for (; "base" in part; part = part.base) this.read(operandsOf(part).slice(1));
    if (part.kind === "call") this.invocation(part);
    else if (part.kind === "intrinsic") this.intrinsic(part, part);
    else for (const operand of operandsOf(part)) this.note(operand, part.kind === "unknown" ? "unknown" : "read");
  }

  private read(expressions: Expr[]): void {
    for (const expr of expressions) this.note(expr, "read");
  }

  /** Notes an expression of the statement itself that is not merely read. */
  private change(expr: Expr | undefined, mode: Mode): void {
    if (expr) this.seen.add(expr);
    this.note(expr, mode);
  }

  private named(symbol: Variable, { start, end }: Span, mode: Mode): void {
    this.note({ kind: "variable", symbol, type: symbol.type, rank: symbol.rank, start, end }, mode);
  }

  private invocation(invocation: Invocation): void {
    this.invocations.push(invocation);
    this.note(invocation.pointer, "read");
    if (invocation.binding?.binding.passIndex === undefined) this.note(invocation.binding?.object, "read");
    invocation.args.forEach((given, index) => this.note(given?.value, "pass", { argument: { invocation, index } }));
  }

  private intrinsic({ name, args }: IntrinsicInvocation, call?: IntrinsicCall): void {
    const inquires =
      SHAPE_INQUIRIES.has(name) || STATUS_INQUIRIES.has(name) || TYPE_INQUIRIES.has(name) || name === "len";
    for (const [keyword, value] of args) {
      if (inquires && keyword !== "dim" && keyword !== "kind") this.note(value, "inquire", { inquiry: call });
      else if (!writesArgument(name, keyword)) this.note(value, "read");
      else this.note(value, RESHAPING.has(name) || keyword === "var" ? "reshape" : "write");
    }
  }

  private items(items: ListItem[], reading: boolean): void {
    for (const item of items) {
      if (item.kind === "implied-do") {
        this.named(item.variable, item, "write");
        this.items(item.items, reading);
      } else if (reading) this.change(item, "write");
    }
  }

  private inputOutput(io: InputOutput): void {
    this.items(io.items, io.operation === "read");
    for (const { variable } of io.namelist?.members ?? [])
      this.named(variable, io, io.operation === "read" ? "write" : "read");
    if (writesItsUnit(io)) this.change(io.unit, "write");
    for (const [keyword, value] of io.specifiers) {
      if (isOutputSpecifier(io, keyword)) this.change(value, "write");
    }
  }

  statement(statement: Statement): void {
    switch (statement.kind) {
      case "call":
        return this.invocation(statement);
      case "intrinsic-call":
        return this.intrinsic(statement);
      case "assignment": {
        const { target, value } = statement;
        const reallocates =
          wholeEntityOf(target)?.allocatable && (value.rank > 0 ? !conformsTo(value, target) : target.rank === 0);
        this.change(target, reallocates ? "reshape" : "write");
        break;
      }
      case "pointer-assignment":
        this.change(statement.pointer, "reshape");
        break;
      case "allocate":
      case "deallocate": {
        const objects =
          statement.kind === "allocate" ? statement.allocations.map(({ object }) => object) : statement.objects;
        for (const object of objects) this.change(object, "reshape");
        this.change(statement.stat, "write");
        this.change(statement.errmsg, "write");
        break;
      }
      case "unknown":
        for (const operand of expressionsOf(statement)) this.change(operand, "unknown");
        break;
      case "nullify":
      case "image-control":
      case "assign-label":
        for (const operand of expressionsOf(statement)) this.change(operand, "reshape");
        break;
      case "do":
        if (statement.control) this.named(statement.control.variable, statement.header, "write");
        break;
      case "do-concurrent":
      case "forall":
        for (const { variable } of statement.controls) this.named(variable, statement.header, "write");
        break;
      case "io":
        this.inputOutput(statement);
    }
    this.read(expressionsOf(statement).filter((expr) => !this.seen.has(expr)));
  }
}

export interface Mentions {
  readonly accesses: readonly Access[];
  /** What is assigned, allocated or aimed, other than by the user's procedures. A procedure pointer counts too. */
  readonly writes: readonly Expr[];
  /** The user's procedures that are called. */
  readonly invocations: readonly Invocation[];
}

/** What a statement and the headers of its clauses mention. The statements inside it are left out. */
export function mentionsOf(statement: Statement): Mentions {
  const collector = new Collector();
  collector.statement(statement);
  return collector;
}

export function mentionsIn(expr: Expr): Mentions {
  const collector = new Collector();
  collector.note(expr, "read");
  return collector;
}

export interface PlacedAccess extends Access {
  statement: Statement;
  scope: Scope;
}

function accessesByVariable(scope: Scope): Map<Variable, PlacedAccess[]> {
  const index = new Map<Variable, PlacedAccess[]>();
  for (const statement of outlineOf(scope).statements) {
    for (const access of mentionsOf(statement).accesses) {
      const placed = { ...access, statement, scope };
      if (index.get(access.path[0])?.push(placed) === undefined) index.set(access.path[0], [placed]);
    }
  }
  return index;
}

/** Each mention of a variable in the statements of one scope, in order. */
export function accessesTo(variable: Variable, scope: Scope): readonly PlacedAccess[] {
  return scope.memo.get(accessesByVariable).get(variable) ?? [];
}

/** Each mention in the scope that declares a variable and in the procedures that it contains. */
export function allAccessesTo(variable: Variable): PlacedAccess[] {
  return withProcedures(unitOf(variable.scope)).flatMap((scope) => accessesTo(variable, scope));
}
