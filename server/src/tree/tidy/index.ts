// The passes that make translated code read as its owner would have written it. None of them changes a result.
import type { Module } from "../nodes.js";
import { Survey } from "../survey.js";
import { declareWhereSet } from "./declare-where-set.js";
import { methodBodies } from "./method-bodies.js";
import { narrowByTests } from "./narrow-by-tests.js";
import { needlessViews } from "./needless-views.js";
import { oneConstructor } from "./one-constructor.js";
import { returnDirectly } from "./return-directly.js";

export { withoutUnusedImports } from "./unused-imports.js";

/**
 * A pass is given a tree in which no node stands twice, and may change its nodes. It gives back the same `Module`
 * object only if it has changed nothing, so that the next pass can use the same survey.
 */
export type Pass = (module: Module, survey: Survey) => Module;

export const PASSES: readonly Pass[] = [
  oneConstructor,
  needlessViews,
  methodBodies,
  narrowByTests,
  returnDirectly,
  declareWhereSet,
];

export function tidy(module: Module, passes = PASSES): Module {
  let survey: Survey | undefined;
  return passes.reduce((tree, pass) => {
    const tidied = pass(tree, (survey ??= new Survey(tree)));
    if (tidied !== tree) survey = undefined;
    return tidied;
  }, module);
}
