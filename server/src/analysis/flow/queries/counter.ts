// The variable of a counted loop.
import type { Do, LoopControl } from "../../../semantics/model/index.js";
import { anyFact, atLeast, combined, type Fact, TRUE } from "../domain/facts.js";
import { constantIn, type Linear, plus, shifted, unknownNumber } from "../domain/linear.js";
import type { Run } from "../run.js";
import { numberOf } from "./numbers.js";
import { countOf } from "./shapes.js";

export class Counter {
  readonly first: Linear;
  /** The loop makes a first pass. */
  readonly enters: Fact;
  private readonly limit: Linear;
  private readonly step: number | undefined;

  constructor(
    run: Run,
    { variable, first, last, step }: LoopControl,
    private readonly mayLeave: boolean,
    private readonly loop?: Do,
  ) {
    this.first = numberOf(run, first);
    this.limit = numberOf(run, last);
    const size = step ? constantIn(numberOf(run, step)) : 1;
    this.step = variable.type.category === "integer" && size ? size : undefined;
    this.enters = this.makesPass(0);
  }

  private isBefore(a: Linear, b: Linear): Fact {
    return this.step! > 0 ? atLeast(b, a) : atLeast(a, b);
  }

  /** Passes are counted from 0. */
  makesPass(pass: number): Fact {
    return this.step ? this.isBefore(shifted(this.first, pass * this.step), this.limit) : anyFact();
  }

  /** Its value on some pass from `pass` on, which the current path is told of. */
  anyPass({ state }: Run, pass = 0): Linear {
    const { step, limit, mayLeave, loop } = this;
    if (!step) return unknownNumber();
    const first = shifted(this.first, pass * step);
    const count = countOf({ first, last: limit, step });
    const last = count && plus(first, shifted(count, -1), step);
    const value = unknownNumber({ range: { first, last, mayLeave, rising: step > 0, loop } });
    const between = combined("all", [this.isBefore(first, value), this.isBefore(value, limit)]);
    if (between !== TRUE) state.path = state.path.and("given", between);
    return value;
  }

  /** Its value once the loop has made all its passes, of which there was at least one. */
  get final(): Linear | undefined {
    return Math.abs(this.step ?? 0) === 1 ? shifted(this.limit, this.step!) : undefined;
  }
}
