// The variables of a procedure or a block that is compiled into a kernel.
import type { Scope, Variable } from "../../semantics/model/index.js";
import { isDeferred, isObject, variablesOf } from "../plan/facts.js";
import { boundsOf } from "./allocation.js";
import { failIf } from "./checks.js";
import type { Compilation } from "./compilation.js";
import {
  type ArrayView,
  type Bounds,
  type Entity,
  isText,
  localCell,
  sizeOf,
  storageAt,
  unsuited,
  writerOf,
  zeroOf,
} from "./entities.js";
import { reporterFor } from "./profiling.js";
import { newStructure, newStructures, withDefaults } from "./structures.js";
import { newText } from "./text.js";
import { add, apply, int, type Local, multiply, type Node, select } from "./wasm/nodes.js";

/** Up to this many bytes, a loop clears memory faster than the engine's own routine starts. */
const SHORT_CLEAR = 256;

/** New storage is zero, as it is in TypeScript. */
function clear(k: Compilation, address: Node, bytes: Node): void {
  const { builder } = k;
  const offset = builder.local("i32");
  const byLoop = (): void => {
    builder.set(offset, int(0));
    const store = (): void =>
      builder.store("i64.store", add(address, offset), { kind: "const", type: "i64", value: 0n });
    builder.countDown(apply("shr_u", add(bytes, int(7)), int(3)), store, () =>
      builder.set(offset, add(offset, int(8))),
    );
  };
  builder.when(apply("le_u", bytes, int(SHORT_CLEAR)), byLoop, () => builder.emit({ kind: "zero", address, bytes }));
}

function zeroed({ builder }: Compilation): Local {
  const local = builder.local("i32");
  builder.set(local, int(0));
  return local;
}

/** Its storage stays on the stack until its procedure returns, and is used again where it is large enough. */
function allocatable(k: Compilation, variable: Variable): ArrayView {
  const { type, rank } = variable;
  const { builder, activation } = k;
  const counter = (): Local => zeroed(k);
  const [origin, end, allocated, capacity, allocatedAt, releasedAt] = Array.from({ length: 6 }, counter);
  const reporter = reporterFor(k, variable);
  const storage = storageAt(builder, type, origin);
  const own = Array.from({ length: rank }, (_, d) => ({
    lower: counter(),
    extent: counter(),
    stride: d === 0 ? undefined : counter(),
  }));
  const history = [allocatedAt, releasedAt];
  const allocate = (bounds: Bounds[], name?: string): void => {
    if (name) failIf(k, allocated, "allocate", name, history);
    if (k.activation !== activation || bounds.length !== rank) unsuited();
    let stride = int(storage.unit);
    bounds.forEach(({ lower, extent }, d) => {
      builder.set(own[d].lower, lower);
      builder.set(own[d].extent, extent);
      if (own[d].stride) builder.set(own[d].stride, stride);
      stride = multiply(stride, own[d].extent);
    });
    const size = builder.keep(sizeOf(own));
    builder.when(apply("gt_u", size, capacity), () => {
      // Doubling keeps what a growing array leaves behind in proportion.
      const doubled = multiply(capacity, int(2));
      builder.set(capacity, select(apply("gt_u", size, doubled), size, doubled));
      builder.set(origin, k.pushLasting([{ lower: int(1), extent: capacity }], storage.unit));
    });
    const bytes = builder.keep(multiply(size, int(storage.unit)));
    clear(k, origin, bytes);
    builder.set(end, add(origin, bytes));
    builder.set(allocated, int(1));
    builder.set(allocatedAt, k.place());
    builder.set(releasedAt, int(0));
    reporter?.allocated(bytes);
  };
  const release = (): void =>
    builder.when(allocated, () => {
      builder.set(allocated, int(0));
      builder.set(releasedAt, k.place());
      reporter?.released();
    });
  const deallocate = (name: string): void => {
    failIf(k, apply("eqz", allocated), "deallocate", name, history);
    release();
  };
  const state = (): Local[] =>
    k.activation !== activation || reporter
      ? unsuited()
      : [
          origin,
          end,
          allocated,
          capacity,
          ...history,
          ...own.flatMap(({ lower, extent, stride }) => [lower, extent, ...(stride ? [stride] : [])]),
        ];
  const dimensions = own.map(({ lower, extent, stride }) => ({ lower, extent, stride: stride ?? int(storage.unit) }));
  return {
    ...storage,
    dimensions,
    allocated,
    end,
    allocation: { allocate, deallocate, release, history, state },
  };
}

/** A pointer to numbers. Whatever it is aimed at counts as assigned, and its first dimension may have any stride. */
function arrayPointer(k: Compilation, { type, rank }: Variable): ArrayView {
  const { builder } = k;
  const local = (): Local => zeroed(k);
  const [origin, allocated] = [local(), local()];
  const dimensions = Array.from({ length: rank }, () => ({ lower: local(), extent: local(), stride: local() }));
  const aim = (target: ArrayView): void => {
    (writerOf(target) ?? unsuited())();
    const fieldsOf = (array: Pick<ArrayView, "origin" | "dimensions">): Node[] => [
      array.origin,
      ...array.dimensions.flatMap(({ lower, extent, stride }) => [lower, extent, stride]),
    ];
    const values = fieldsOf(target).map((value) => builder.keep(value));
    fieldsOf({ origin, dimensions }).forEach((field, i) => builder.set(field as Local, values[i]));
    builder.set(allocated, int(1));
  };
  return { ...storageAt(builder, type, origin), dimensions, allocated, aim, requireContiguous: unsuited };
}

export function newVariable(k: Compilation, variable: Variable): Entity {
  const { type, rank, array, pointer } = variable;
  if (
    (rank === 0 && isDeferred(variable)) ||
    (pointer && variable.role !== "local") ||
    (variable.target && variable.allocatable)
  )
    return unsuited();
  if (pointer) return arrayPointer(k, variable);
  if (rank === 0 && isText(type)) return newText(k, variable);
  if (rank === 0) return isObject(type) ? newStructure(k, type) : localCell(k.builder, type, zeroOf(type));
  if (variable.allocatable) return allocatable(k, variable);
  const bounds = boundsOf(k, array?.dimensions ?? []);
  if (isObject(type)) return withDefaults(k, newStructures(k, type, bounds), type);
  const made = k.newArray(type, bounds);
  if (made.origin.kind !== "const")
    clear(k, made.origin, k.builder.keep(multiply(sizeOf(made.dimensions), int(made.unit))));
  return made;
}

export function inDeclaredOrder(variables: readonly Variable[]): Variable[] {
  return variables.toSorted((a, b) => a.span.start - b.span.start);
}

/** Declares what does not outlive a call, and returns it. */
export function declareLocals(k: Compilation, scope: Scope): Variable[] {
  const { plan } = k.ctx;
  const isOwn = (variable: Variable): boolean =>
    variable.role === "local" &&
    !plan.isKeptBetweenCalls(variable) &&
    (plan.usage.referenced.has(variable) || plan.isFinalizable(variable.type));
  const locals = inDeclaredOrder(variablesOf(scope).filter(isOwn));
  for (const variable of locals) k.variables.set(variable, newVariable(k, variable));
  return locals;
}
