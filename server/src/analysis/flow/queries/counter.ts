// The variable of a counted loop.
import type { Do, LoopControl } from "../../../semantics/model/index.js";
import { anyFact, atLeast, combined, type Fact, TRUE } from "../domain/facts.js";
import { type Quantity, plus, unknownNumber } from "../domain/quantities.js";
import type { Run } from "../run.js";
import { numberOf } from "./numbers.js";
import { countOf } from "./shapes.js";

export class Counter {
  readonly first: Quantity;
  /** The loop makes a first pass. */
  readonly enters: Fact;
  private readonly limit: Quantity;
  private readonly step: number | undefined;

  constructor(
    run: Run,
    { variable, first, last, step }: LoopControl,
    private readonly mayLeave: boolean,
    private readonly loop?: Do,
  ) {
    this.first = numberOf(run, first);
    this.limit = numberOf(run, last);
    const size = step ? numberOf(run, step).known : 1;
    this.step = variable.type.category === "integer" && size ? size : undefined;
    this.enters = this.makesPass(0);
  }

  private isBefore(a: Quantity, b: Quantity): Fact {
    return this.step! > 0 ? atLeast(b, a) : atLeast(a, b);
  }

  /** Passes are counted from 0. */
  makesPass(pass: number): Fact {
    return this.step ? this.isBefore(this.first.plus(pass * this.step), this.limit) : anyFact();
  }

  /** Its value on some pass from `pass` on, which the current path is told of. */
  anyPass({ state }: Run, pass = 0): Quantity {
    const { step, limit, mayLeave, loop } = this;
    if (!step) return unknownNumber();
    const first = this.first.plus(pass * step);
    const count = countOf({ first, last: limit, step });
    const last = count && plus(first, count.minus(1), step);
    const value = unknownNumber({ range: { first, last, mayLeave, rising: step > 0, loop } });
    const between = combined("all", [this.isBefore(first, value), this.isBefore(value, limit)]);
    if (between !== TRUE) state.path = state.path.and("given", between);
    return value;
  }

  /** Its value once the loop has made all its passes, of which there was at least one. */
  get final(): Quantity | undefined {
    return Math.abs(this.step ?? 0) === 1 ? this.limit.plus(this.step!) : undefined;
  }
}
