// What the rules of the flow analysis share: places in other procedures, and words for a status or a number.
import type { Quantity } from "../../analysis/flow/domain/quantities.js";
import type { StatusValue } from "../../analysis/flow/domain/values.js";
import type { Site, StatusFault } from "../../analysis/flow/index.js";
import { quote } from "../../analysis/designators.js";
import { Editor } from "../edit/editor.js";
import type { Fix, Report, RuleContext } from "../rule.js";

export type Related = NonNullable<Report["related"]>;

export const note = (site: Site | undefined, message: string): Related =>
  site ? [{ message, at: site.scope.source.locate(site.span) }] : [];

/** Starts a fix at a site, which may lie in another procedure of the file. */
export function editAt({ file }: RuleContext, { scope }: Site): Editor {
  const editor = new Editor(file, scope);
  return scope.source === file.source ? editor : editor.decline();
}

function causeOf({ entity }: StatusFault, value: StatusValue): string {
  switch (value.kind) {
    case "allocated":
      return value.tested ? "found to be allocated here" : "allocated here";
    case "failed":
      return "this allocation has failed";
    case "undefined":
      return "passed here to an intent(out) pointer that is not set";
    case "dangling":
      return value.cause === "released" ? "its target is released here" : "its target goes out of scope here";
    case "associated":
      return "aimed here";
    case "unallocated":
      return {
        initial: "",
        "intent-out": "released here, as the argument for an intent(out) dummy",
        released: "released here",
        moved: "its storage is moved away here",
        nullified: "nullified here",
        "left-out": "left out of this constructor",
        tested: `found to be ${entity.pointer ? "disassociated" : "unallocated"} here`,
      }[value.cause];
  }
}

/** The places that explain how an object came by its status. */
function historyOf(fault: StatusFault): Related {
  const { value, entity } = fault;
  if (value.site) {
    const aimed = value.kind === "dangling" ? note(value.aimed, "aimed here") : [];
    return [...aimed, ...note(value.site, causeOf(fault, value)), ...note(value.call, "during this call")];
  }
  const isOut = entity.role === "dummy" && entity.intent === "out";
  const how = entity.pointer ? (isOut ? "undefined on entry" : "declared here") : "released on entry";
  const message = isOut ? `declared here with intent(out), so it is ${how}` : "declared here";
  return note({ scope: entity.scope, span: entity.span }, message);
}

/**
 * Reports a status fault at its statement. Where a call brings the status and the statement lies in another file, the
 * call is reported instead. `problem` follows the object's name.
 */
export function reportStatus(
  context: RuleContext,
  fault: StatusFault,
  problem: string,
  fixes: () => (Fix | undefined)[],
): void {
  const { site, call, object } = fault;
  const name = quote(site.scope, object);
  const history = historyOf(fault);
  if (!call) return context.report({ at: site.span, message: `${name} ${problem}.`, related: history, fixes: fixes() });
  if (site.scope.source !== context.scope.source) {
    const message = `In '${site.scope.name}', which this call reaches, ${name} ${problem}.`;
    return context.report({ at: call.span, message, related: [...history, ...note(site, "needed here")] });
  }
  const caller = context.scope.name ? `'${context.scope.name}'` : "the main program";
  const related = [...history, ...note(call, "called here")];
  context.report({
    at: site.span,
    message: `When called from ${caller}, ${name} ${problem}.`,
    related,
    fixes: fixes(),
  });
}

/** Such as "is not allocated", with the reason where it can be said in few words. */
export function absenceOf({ entity, value, certain }: StatusFault): string {
  const status = entity.pointer ? "associated" : "allocated";
  if (!certain) return `is not ${status} on every path that leads here`;
  if (value.kind === "failed") return `is not ${status}, since its allocation has failed`;
  const reasons: Record<string, string> = {
    released: "it has been deallocated",
    moved: "move_alloc has taken its storage",
    nullified: "it has been nullified",
    "intent-out": "an intent(out) argument is released on entry",
  };
  const reason = value.kind === "unallocated" ? reasons[value.cause] : undefined;
  return reason ? `is not ${status}: ${reason}` : `is not ${status}`;
}

/** The test that an object has storage. */
export function statusTest(editor: Editor, { entity, object }: StatusFault): string {
  const text = editor.text(object);
  return entity.pointer ? editor.code`associated(${text})` : editor.code`allocated(${text})`;
}

/** A number in the terms of the procedure's arguments, such as `n + 1`, where it can be put so. */
export function spell({ constant, terms }: Quantity): string | undefined {
  const parts: [number, string][] = [];
  for (const { unknown, factor } of terms) {
    const { place, aspect, dimension } = unknown.origin ?? {};
    const name = place?.spelled();
    if (!name) return undefined;
    const inquiry =
      aspect === "lower"
        ? `lbound(${name}, ${dimension! + 1})`
        : place!.entity!.rank > 1
          ? `size(${name}, ${dimension! + 1})`
          : `size(${name})`;
    parts.push([
      factor,
      `${Math.abs(factor) === 1 ? "" : `${Math.abs(factor)}*`}${aspect === "value" ? name : inquiry}`,
    ]);
  }
  if (constant !== 0 || parts.length === 0) parts.push([constant, String(Math.abs(constant))]);
  return parts
    .map(([sign, text], index) => (index === 0 ? (sign < 0 ? "-" : "") : sign < 0 ? " - " : " + ") + text)
    .join("");
}
