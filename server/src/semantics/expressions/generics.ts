// Chooses among the specific procedures of a generic name, a generic binding or an operator.
import type { Span } from "../../source/source.js";
import type { Context } from "../context.js";
import { callIntrinsic, fitsIntrinsic } from "./intrinsic-calls.js";
import { isIntrinsic } from "../intrinsics/table.js";
import type { Binding, Expr, GenericSymbol, ProcedureSymbol } from "../model/index.js";
import { isDoubtful, unknownExpr } from "../nodes.js";
import { describeType, genericBindings, isIncompleteType } from "../types.js";
import { asArgument, associate, distinguishes, operandsAt, type Passed, type Site } from "./arguments.js";
import { invocation } from "./invocations.js";
import { checkStructure } from "./structure-constructors.js";

interface Candidate {
  procedure: ProcedureSymbol;
  passed?: Passed;
  binding?: { object: Expr; binding: Binding };
}

function tryCandidate({ procedure, passed, binding }: Candidate, site: Site, elementally: boolean): Expr | undefined {
  if (procedure.form !== site.form || (elementally && !procedure.elemental)) return undefined;
  if (procedure.origin === "intrinsic")
    return fitsIntrinsic(procedure.key, site) ? callIntrinsic(procedure.key, site) : undefined;
  const args = associate(procedure, site.args, passed);
  if (typeof args === "string") return undefined;
  const fits = procedure.dummies.every(
    (dummy, index) => !args[index] || distinguishes(dummy, args[index].value, elementally),
  );
  return fits ? { ...invocation(procedure, args, site), binding } : undefined;
}

/** A specific for these very ranks goes before an elemental one, and the user's before a built-in one. */
function lateness({ procedure }: Candidate): number {
  return procedure.origin === "intrinsic" ? 2 : procedure.elemental ? 1 : 0;
}

function choose(candidates: Candidate[], site: Site): Expr | undefined {
  const operands = operandsAt(site);
  if (operands.some(isDoubtful)) {
    const possible = candidates.flatMap((each) => tryCandidate(each, site, each.procedure.elemental === true) ?? []);
    return possible.length > 1 ? unknownExpr(site.span, operands) : possible[0];
  }
  const ordered = candidates.toSorted((a, b) => lateness(a) - lateness(b));
  for (const candidate of ordered) {
    const found = tryCandidate(candidate, site, candidate.procedure.elemental === true);
    if (found) return found;
  }
  return undefined;
}

/** The generics of one name, from the nearest scope outwards. */
function genericsNamed(key: string, context: Context): GenericSymbol[] {
  const found: GenericSymbol[] = [];
  for (let place: Context | undefined = context; place; place = place.scope.table.host) {
    const symbol = place.scope.table.local(key);
    if (symbol?.kind === "generic") found.push(symbol);
    else if (symbol) break;
  }
  return found;
}

function chooseInScope(generics: GenericSymbol[], site: Site): Expr | undefined {
  for (const { specifics } of generics) {
    const found = choose(
      specifics.map((procedure) => ({ procedure })),
      site,
    );
    if (found) return found;
  }
  return undefined;
}

function noSpecific(name: string, site: Site, operands: Expr[], isCertain: boolean): Expr {
  const describe = ({ type, rank }: Expr): string => describeType(type) + (rank > 0 ? ` of rank ${rank}` : "");
  const message = `No specific ${site.form} of '${name}' takes (${operandsAt(site).map(describe).join(", ")})`;
  return isCertain ? site.context.fail(site.span, message, operands) : unknownExpr(site.span, operands);
}

export function callGeneric(key: string, generic: GenericSymbol, site: Site): Expr {
  const generics = genericsNamed(key, site.context);
  const found = chooseInScope(generics, site);
  if (found) return found;
  const outer = generics.at(-1)?.scope.parent?.lookup(key);
  const type = generics.find((each) => each.type)?.type ?? (outer?.kind === "type" ? outer : undefined);
  if (type && site.form === "function") return checkStructure(type, site);
  if (isIntrinsic(key, site.form) && fitsIntrinsic(key, site)) return callIntrinsic(key, site);
  // The intrinsic's own complaint says more.
  if (generics.length === 1 && generic.scope.builtIn && generic.specifics.length === 1)
    return callIntrinsic(generic.key, site);
  return noSpecific(generic.name, site, operandsAt(site), !generic.scope.incomplete);
}

export function callGenericBinding(name: string, bindings: Binding[], object: Expr, site: Site): Expr {
  const candidates = bindings.map((binding) => ({
    procedure: binding.procedure,
    passed: { object, index: binding.passIndex },
    binding: { object, binding },
  }));
  const isCertain = object.type.category === "derived" && !isIncompleteType(object.type.symbol);
  return choose(candidates, site) ?? noSpecific(name, site, [object, ...operandsAt(site)], isCertain);
}

/** The call that an operator or an assignment stands for. `key` is "operator(+)" or "assignment(=)". */
export function definedOperation(key: string, operands: Expr[], span: Span, context: Context): Expr | undefined {
  const site: Site = {
    span,
    form: key === "assignment(=)" ? "subroutine" : "function",
    args: operands.map(asArgument),
    context,
  };
  const bound = operands.flatMap((object, index) =>
    (object.type.category === "derived" ? genericBindings(object.type.symbol, key) : [])
      .filter(({ passIndex }) => passIndex === index)
      .map((binding) => ({ procedure: binding.procedure, binding: { object, binding } })),
  );
  const found =
    (bound.length > 0 ? choose(bound, site) : undefined) ?? chooseInScope(genericsNamed(key, context), site);
  if (found || site.form === "subroutine") return found;
  const mayBeUnseen = operands.some(({ type }) => type.category === "derived" && isIncompleteType(type.symbol));
  return mayBeUnseen || context.lookup(key)?.kind === "unknown" ? unknownExpr(span, operands) : undefined;
}
