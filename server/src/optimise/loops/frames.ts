// The variables and the jump targets of the loop itself, and of each call that is compiled in place.
import type { Binding } from "../../tree/bindings.js";
import type { Node as TreeNode } from "../../tree/nodes.js";
import type { Unit } from "../program.js";
import type { Label } from "../wasm/nodes.js";
import type { Storable, Value } from "./values.js";

export interface JumpTarget {
  labels: readonly string[];
  /** A `break` with no label leaves a loop or a switch, and not a labelled block. */
  takesPlainBreak: boolean;
  end: Label;
  /** For a loop: where `continue` goes. */
  next?: Label;
}

export interface Frame {
  id: string;
  name: string;
  unit: Unit;
  variables: Map<Binding, Storable>;
  /** The frame whose variables a nested function sees. */
  outer?: Frame;
  caller?: Frame;
  callee?: TreeNode;
  self?: Value;
  current: TreeNode;
  targets: JumpTarget[];
  /** Compiles a `return`. It is unset for the loop itself. */
  finish?(value: Value): void;
  /** For an export of the runtime: how it was called, so that it can be called again to throw. */
  replay?: { name: string; args: Value[] };
}

export function variableIn(frame: Frame | undefined, binding: Binding): Storable | undefined {
  return frame && (frame.variables.get(binding) ?? variableIn(frame.outer, binding));
}
