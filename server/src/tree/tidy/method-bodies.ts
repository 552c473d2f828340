// A method that only calls a private function takes that function's body, where nothing else uses the function.
import { THIS } from "../build/expressions.js";
import type { Commented, Member, Module, Node, StatementOf } from "../nodes.js";
import { rewriter } from "../rewrite.js";
import { Edits } from "./edits.js";
import type { Declared, Survey } from "../survey.js";

type Method = Member & { kind: "method" };

/** The position of `this` among the arguments, if the method's whole body is this call with its own parameters. */
function positionOfThis({ parameters, body = [] }: Method, call: Node): number | undefined {
  const [only] = body;
  const value = only?.kind === "return" ? only.value : only?.kind === "expression" ? only.expression : undefined;
  if (body.length !== 1 || value !== call || value.kind !== "call") return undefined;
  const position = value.args.findIndex(({ kind }) => kind === "this");
  const others = value.args.filter((_, index) => index !== position);
  const isForwarded = parameters.every(({ target, value, rest }, index) => {
    const arg = others[index];
    return !value && !rest && target.kind === "name" && arg?.kind === "name" && arg.name === target.name;
  });
  return position >= 0 && isForwarded && others.length === parameters.length ? position : undefined;
}

function isDoc(comment: string): boolean {
  return comment.startsWith("/**");
}

/** The lines of documentation, without their marks. */
function linesOf(doc: string): string[] {
  const lines = doc.split("\n");
  if (lines.length === 1) return [doc.slice("/** ".length, -" */".length)];
  return lines.slice(1, -1).map((line) => line.slice(" * ".length));
}

function withoutParameter(lines: readonly string[], name: string): string[] {
  let isSkipped = false;
  return lines.filter((line) => {
    if (!line.startsWith("  ")) isSkipped = `${line} `.startsWith(`@param ${name} `);
    return !isSkipped;
  });
}

/** The comments of both, with their documentation as one comment that says nothing twice. */
function joinedComments(method: Commented, callee: Commented, self: string): string[] {
  const [mine, theirs] = [method, callee].map(({ leading = [] }) => leading.filter(isDoc).flatMap(linesOf));
  const lines = [...mine.filter((line) => line === "" || !theirs.includes(line)), ...withoutParameter(theirs, self)];
  const plain = [...(method.leading ?? []), ...(callee.leading ?? [])].filter(
    (comment) => comment !== "" && !isDoc(comment),
  );
  if (lines.length < 2) return [...plain, ...lines.map((line) => `/** ${line} */`)];
  return [...plain, ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n")];
}

function takeBody(method: Method, callee: StatementOf<"function">, self: Declared): void {
  const mentions = new Set(self.uses.map(({ node }) => node));
  const leading = joinedComments(method, callee, self.name);
  method.parameters = callee.parameters.filter((parameter) => parameter !== self.parameter);
  method.body = rewriter({ expression: (copy, original) => (mentions.has(original) ? { ...THIS } : copy) }).statements(
    callee.body ?? [],
  );
  method.origin = callee.origin;
  if (leading.length > 0) method.leading = leading;
  else delete method.leading;
  if (callee.trailing) method.trailing = [method.trailing, callee.trailing].join(" ").trim();
  delete callee.leading;
  delete callee.trailing;
}

export function methodBodies(module: Module, survey: Survey): Module {
  if (!module.body.some(({ kind }) => kind === "class")) return module;
  const parameters = new Map(survey.all.map((declared) => [declared.parameter, declared]));
  const edits = new Edits();
  for (const { site, owner, uses } of survey.all) {
    const callee = site.statement;
    if (owner || callee.kind !== "function" || callee.exported || callee.typeParameters || uses.length !== 1) continue;
    const [{ parent: call, site: calling }] = uses;
    const holder = calling.parent?.statement;
    if (holder?.kind !== "class" || calling.parent?.parent || survey.calleeOf(call)?.site !== site) continue;
    const method = holder.members.find((each): each is Method => each.kind === "method" && each.body === calling.list);
    const position = method && positionOfThis(method, call);
    if (!method || position === undefined || callee.parameters.length !== method.parameters.length + 1) continue;
    // A method that drops the function's result must go on doing so.
    const isVoid = callee.result?.kind === "named" && callee.result.name === "void";
    const { type } = callee.parameters[position];
    const self = parameters.get(callee.parameters[position]);
    if (
      !self ||
      type?.kind !== "named" ||
      type.name !== holder.name ||
      (calling.statement.kind !== "return" && !isVoid)
    )
      continue;
    if (self.uses.some(({ isWrite, closure }) => isWrite || closure === "function")) continue;
    takeBody(method, callee, self);
    edits.remove(site);
  }
  return edits.applyTo(module);
}
