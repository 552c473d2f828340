import type { Problem } from "../../source/source.js";

/** Thrown where something cannot be translated exactly. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}
