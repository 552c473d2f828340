// A polymorphic value has a tag: the place of its dynamic type among the types of the program.
import { extendsType } from "../../../semantics/index.js";
import type { DerivedTypeSymbol, Type } from "../../../semantics/model/index.js";
import { derived, isPolymorphic } from "../../plan/facts.js";
import type { Compilation } from "../compilation.js";
import { type Entity, unsuited } from "../entities.js";
import { apply, int, knownInt, type Node } from "../../../optimise/wasm/nodes.js";

function tagOfSymbol(k: Compilation, symbol: DerivedTypeSymbol): number {
  const tag = k.ctx.plan.usage.types.indexOf(symbol);
  return tag < 0 ? unsuited() : tag;
}

export function tagOf(k: Compilation, declared: Type, value?: Entity): Node {
  if (declared.category !== "derived") return unsuited();
  if (!declared.polymorphic) return int(tagOfSymbol(k, declared.symbol));
  return (value?.kind === "structure" && value.tag) || unsuited();
}

/** A value that is about to get a polymorphic name. */
export function tagged(k: Compilation, value: Entity, declared: Type): Entity {
  return value.kind === "structure" && !isPolymorphic(declared) ? { ...value, tag: tagOf(k, declared) } : value;
}

/** The types that a value can have. Without a tag, all that its declared type allows. */
export function dynamicTypesOf(k: Compilation, declared: Type, tag?: Node): DerivedTypeSymbol[] {
  const { usage, isLibrary } = k.ctx.plan;
  if (declared.category !== "derived") return unsuited();
  if (!declared.polymorphic) return [declared.symbol];
  const known = tag && knownInt(tag);
  if (known !== undefined) return [usage.types[known]];
  if (isLibrary) unsuited();
  return usage.types.filter((symbol) => !symbol.abstract && extendsType(symbol, declared.symbol));
}

export function isAmong(k: Compilation, tag: Node, types: readonly DerivedTypeSymbol[]): Node {
  const tags = types.map((symbol) => tagOfSymbol(k, symbol));
  const known = knownInt(tag);
  if (known !== undefined) return int(Number(tags.includes(known)));
  return tags.reduce((any, own) => apply("or", any, apply("eq", tag, int(own))), int(0));
}

/** Compiles `body` once for each type that a value can have. */
export function byDynamicType(k: Compilation, declared: Type, tag: Node | undefined, body: (type: Type) => void): void {
  if (!isPolymorphic(declared)) return body(declared);
  const types = dynamicTypesOf(k, declared, tag);
  // Each type's code stands in place, so that of a type which owns its own kind would have no end.
  if (types.length === 0 || types.some((symbol) => k.expanding.has(symbol))) unsuited();
  k.builder.chain(
    types.map((symbol, index) => ({
      holds: index < types.length - 1 ? (): Node => isAmong(k, tag ?? unsuited(), [symbol]) : undefined,
      body: (): void => body(derived(symbol)),
    })),
  );
}
