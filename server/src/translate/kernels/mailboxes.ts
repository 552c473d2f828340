// Where the function of a recursive procedure leaves its result, for its caller to take at once.
import { isObject } from "../../analysis/kinds.js";
import type { Variable } from "../../semantics/model/index.js";
import { isDeferred } from "../plan/facts.js";
import { resultOf } from "./calls.js";
import type { Compilation } from "./compilation.js";
import { type ArrayView, type Entity, type Held, isText, localCell, unsuited, valueCell } from "./entities.js";
import { newVariable } from "./locals.js";
import { newSlot } from "./memory/slots.js";
import { arrayOfSlot, assignDeferredText, move } from "./memory/targets.js";
import { copy, newStructure } from "./structures.js";

export interface Mailbox {
  deliver(value: Held): void;
  collect(): Held;
}

/** An array or a string comes as an allocatable, whatever it is declared as. */
function allocatableLike(result: Variable): Variable {
  const { type, rank, allocatable } = result;
  if (allocatable) return { ...result };
  return {
    ...result,
    allocatable: true,
    type: rank === 0 && type.category === "character" ? { ...type, length: "deferred" } : type,
  };
}

/** To be made with what lasts as long as the kernel, so that all functions see one. */
export function mailboxFor(k: Compilation, result: Variable): Mailbox {
  const { type, rank, pointer } = result;
  if (pointer) {
    const box = newSlot(k, result);
    return {
      deliver: (value) => box.write(value.kind === "slot" ? value.read() : unsuited()),
      collect: () => {
        const slot = newSlot(k, result);
        slot.write(box.read());
        return slot;
      },
    };
  }
  if (rank > 0 || isDeferred(result) || isText(type)) {
    const variable = allocatableLike(result);
    const box = newSlot(k, variable);
    const deliver = (value: Held): void => {
      if (value.kind === "slot") return move(k, value, box);
      if (value.kind === "cell") return assignDeferredText(k, box, value.get());
      const array = arrayOfSlot(k, box);
      array.allocation?.allocate((value as ArrayView).dimensions, { isAssigned: true });
      copy(k, array, value, type);
    };
    const collect = (): Held => {
      const slot = newVariable(k, variable);
      move(k, box, slot.kind === "slot" ? slot : unsuited());
      return resultOf(k, slot) as Held;
    };
    return { deliver, collect };
  }
  const box = isObject(type) ? newStructure(k, type) : localCell(k.builder, type);
  return {
    deliver: (value) => copy(k, box, value as Entity, type),
    collect: () => {
      if (box.kind === "cell") return valueCell(box.get().map((part) => k.builder.keep(part)));
      const own = newStructure(k, type);
      copy(k, own, box, type);
      return own;
    },
  };
}
