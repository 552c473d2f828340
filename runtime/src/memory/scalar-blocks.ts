import type { Block } from "./block.js";

/** Makes `this` of a subclass's constructor an object that exists, which so gains the subclass's private field. */
const Existing = function (target: object): object {
  return target;
} as unknown as new (target: object) => object;

/** Several times faster than a WeakMap, and as invisible to copies and to `Object.keys`. */
class Stamp extends Existing {
  #block: Block | undefined;

  static get(target: unknown): Block | undefined {
    return typeof target === "object" && target !== null && #block in target ? target.#block : undefined;
  }

  static has(target: object): boolean {
    return #block in target;
  }

  static set(target: object, block: Block): void {
    (#block in target ? target : new Stamp(target)).#block = block;
  }
}

/** Scalars have no field for their block. Filled only while memory is observed. */
export const scalarBlocks: {
  get(target: unknown): Block | undefined;
  has(target: object): boolean;
  set(target: object, block: Block): void;
} = Stamp;
