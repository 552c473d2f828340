// Splits the addresses in an innermost loop into what changes and what can be worked out before it.
import {
  add,
  forEachStep,
  int,
  isRisky,
  knownInt,
  type Local,
  multiply,
  type Node,
  sameNode,
  someNode,
  type Step,
} from "./nodes.js";

export interface Term {
  node: Node;
  factor: number;
}

export interface SplitAddress {
  steady: Term[];
  varying: Term[];
  constant: number;
}

/** Offsets stay small, so that the address that they are added to lies in memory too. */
const WIDEST_OFFSET = 4096;

export function assignedIn(steps: readonly Step[]): Set<Local> {
  const locals = new Set<Local>();
  forEachStep(steps, (step) => void (step.kind === "set" && locals.add(step.local)));
  return locals;
}

export function varies(node: Node, assigned: ReadonlySet<Local>): boolean {
  return someNode(
    node,
    (part) => part.kind === "load" || isRisky(part) || (part.kind === "local" && assigned.has(part)),
  );
}

export function splitAddress(address: Node, assigned: ReadonlySet<Local>): SplitAddress {
  const split: SplitAddress = { steady: [], varying: [], constant: 0 };
  const gather = (node: Node, factor: number): void => {
    const known = knownInt(node);
    if (known !== undefined) return void (split.constant = (split.constant + Math.imul(known, factor)) | 0);
    if (node.kind === "apply" && (node.instruction === "i32.add" || node.instruction === "i32.sub")) {
      gather(node.args[0], factor);
      return gather(node.args[1], node.instruction === "i32.add" ? factor : -factor);
    }
    const scale =
      node.kind === "apply" && node.instruction === "i32.mul"
        ? node.args.findIndex((arg) => knownInt(arg) !== undefined)
        : -1;
    if (node.kind === "apply" && scale >= 0)
      return gather(node.args[1 - scale], Math.imul(factor, knownInt(node.args[scale]) as number));
    const terms = varies(node, assigned) ? split.varying : split.steady;
    const same = terms.find((term) => sameNode(term.node, node));
    if (same) same.factor = (same.factor + factor) | 0;
    else terms.push({ node, factor });
  };
  gather(address, 1);
  return split;
}

export function sumOf(terms: readonly Term[], start: Node = int(0)): Node {
  return terms.reduce((sum, { node, factor }) => (factor === 0 ? sum : add(sum, multiply(node, int(factor)))), start);
}

function sameTerms(a: readonly Term[], b: readonly Term[]): boolean {
  return a.length === b.length && a.every(({ node, factor }, i) => factor === b[i].factor && sameNode(node, b[i].node));
}

/** Rewrites the accesses of a loop's body, and gives the steps that must come before the loop. */
export function hoistAddresses(
  body: readonly Step[],
  assigned: ReadonlySet<Local>,
  newLocal: () => Local,
): { before: Step[]; body: Step[] } {
  const bases: { local: Local; steady: Term[]; constant: number }[] = [];
  const relocated = (address: Node): { address: Node; offset: number } => {
    const { steady, varying, constant } = splitAddress(address, assigned);
    const moving = varying.map(({ node, factor }) => ({ node: rewrite(node), factor }));
    if (steady.length === 0) return { address: sumOf(moving, int(constant)), offset: 0 };
    let base = bases.find(
      (other) =>
        sameTerms(other.steady, steady) && constant >= other.constant && constant - other.constant <= WIDEST_OFFSET,
    );
    // Starting a little early lets the neighbours on both sides share it.
    if (!base) bases.push((base = { local: newLocal(), steady, constant: constant - 64 }));
    return { address: sumOf(moving, base.local), offset: constant - base.constant };
  };
  const rewrite = (node: Node): Node =>
    node.kind === "load"
      ? { ...node, ...relocated(node.address) }
      : "args" in node
        ? { ...node, args: node.args.map(rewrite) }
        : node;
  const rewriteStep = (step: Step): Step => {
    switch (step.kind) {
      case "set":
        return { ...step, value: rewrite(step.value) };
      case "store":
        return { ...step, ...relocated(step.address), value: rewrite(step.value) };
      case "if":
        return {
          ...step,
          condition: rewrite(step.condition),
          yes: step.yes.map(rewriteStep),
          no: step.no.map(rewriteStep),
        };
      case "block":
        return { ...step, body: step.body.map(rewriteStep) };
      case "branch":
        return { ...step, condition: step.condition && rewrite(step.condition) };
      default:
        return step;
    }
  };
  const rewritten = body.map(rewriteStep);
  return {
    before: bases.map(({ local, steady, constant }) => ({ kind: "set", local, value: sumOf(steady, int(constant)) })),
    body: rewritten,
  };
}
