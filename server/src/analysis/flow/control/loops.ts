// Loops. One that allocates is followed through its first pass and then through any later one. Any other is visited
// once, in a state that has forgotten what it changes.
import type { Do, Expr, LoopControl } from "../../../semantics/model/index.js";

import { anyFact, not, TRUE } from "../domain/facts.js";
import { joinAll } from "../domain/join.js";
import { type Quantity, tick } from "../domain/quantities.js";
import { captureTargets, write } from "../domain/memory.js";
import { holdsStorage } from "../domain/places.js";
import type { State } from "../domain/state.js";
import { Cell, type Site, UNKNOWN } from "../domain/values.js";
import { MAX_ROUNDS, MAX_SMALL_LOOP_SIZE, MAX_UNROLLED_DEPTH } from "../limits.js";
import type { Run, Sighting } from "../run.js";
import { branch } from "../transfer/conditions.js";
import { evaluateAll } from "../transfer/evaluate.js";
import { isFollowed } from "../queries/numbers.js";
import type { Changes } from "./changes.js";
import { Counter } from "../queries/counter.js";
import { forgetChanges } from "./forgetting.js";
import { Widening } from "./widening.js";

export interface Loop {
  changes: Changes;
  /** More than one for `forall` and `do concurrent`. */
  controls: LoopControl[];
  condition?: Expr;
  statement?: Do;
  /** Its first pass is not like that of the text: it may be entered in the middle, or its passes have no order. */
  irregular?: boolean;
  /** Runs one pass, and leaves the state that goes round again. */
  pass(): void;
  /** Takes the states that have left by `exit`, or by running off its end. */
  takeExits(): State[];
}

function setVariable(run: Run, { variable }: LoopControl, number: Quantity | undefined): void {
  if (variable.role === "index") run.aliases.set(variable, { number });
  else if (isFollowed(variable))
    write(run.state, run.places.of(variable), Cell.of(number ? { kind: "number", number } : UNKNOWN));
}

class LoopRun {
  private readonly entry: State;
  private readonly site: Site;
  private readonly counters: Counter[];
  private readonly start: number;
  private readonly exits: (State | undefined)[] = [];

  constructor(
    private readonly run: Run,
    private readonly loop: Loop,
  ) {
    evaluateAll(
      run,
      loop.controls.flatMap(({ first, last, step }) => [first, last, step]),
    );
    this.counters = loop.controls.map((control) => new Counter(run, control, loop.changes.leaves, loop.statement));
    this.entry = run.state.fork();
    this.site = run.site;
    this.start = tick();
  }

  /** Tests the `while` condition. Returns the state that leaves. */
  private testCondition(): State | undefined {
    const { run, loop } = this;
    if (!loop.condition || !run.reachable) return undefined;
    run.site = this.site;
    const [holds, fails] = branch(run, loop.condition);
    run.resume(holds);
    return fails;
  }

  private pass(): State | undefined {
    if (this.run.reachable) this.loop.pass();
    return this.run.leave();
  }

  summarise(): void {
    const { run, loop, counters, entry } = this;
    if (counters.some(({ enters }) => entry.decide(enters) === false)) return void this.exits.push(entry.fork());
    const keepsUnset = counters.length > 0 && !loop.changes.leaves;
    forgetChanges(run, loop.changes, keepsUnset);
    const head = run.state.fork();
    run.summarisedLoops.push({ changes: loop.changes, time: this.start });
    counters.forEach((counter, index) => {
      run.state = run.state.assuming(counter.enters, "loop") ?? run.state;
      setVariable(run, loop.controls[index], counter.anyPass(run));
    });
    const after = counters.length > 0 ? head.fork() : this.testCondition();
    const end = this.pass();
    run.summarisedLoops.pop();
    this.exits.push(after);
    if (!end) return;
    if (loop.changes.aims || loop.changes.allocates) {
      captureTargets(
        end,
        end.differences(head).map((place) => [place, end.read(place)]),
      );
    }
    for (const array of keepsUnset ? [...run.unsetArrays] : []) {
      const [before, left] = [after!, end].map((state) => state.stored(array.note("unset")));
      if (before) after!.put(array.note("unset"), left?.cases.length === before.cases.length ? left : undefined);
    }
  }

  /** A fault counts where every pass has it, or where it lies on the way of each pass that goes round again. */
  private keep(found: Sighting[], passStart: number, back: State | undefined, others: Sighting[]): void {
    const isShared = ({ fault }: Sighting): boolean =>
      others.some((other) => other.fault.kind === fault.kind && other.fault.site.span === fault.site.span);
    const isSteady = ({ branch: test, fault }: Sighting): boolean =>
      !test ||
      test.time < passStart ||
      !back ||
      back.path.startsWith(test) ||
      fault.kind === "pointer-leak" ||
      fault.kind === "missing-deallocate";
    this.run.sightings.push(...found.filter((sighting) => isSteady(sighting) || isShared(sighting)));
  }

  unroll(): void {
    const { run, loop, entry } = this;
    const [counter] = this.counters;
    const [control] = loop.controls;
    const mark = run.sightings.length;
    let skipped: State | undefined;
    if (counter) {
      skipped = entry.assuming(not(counter.enters), "loop");
      run.resume(entry.assuming(counter.enters, "loop"));
      if (run.reachable) setVariable(run, control, counter.first);
    } else skipped = this.testCondition();
    if (run.reachable) skipped?.doubt();
    this.exits.push(skipped);
    const firstStart = tick();
    const back = this.pass();
    const first = run.sightings.splice(mark);
    const again = counter?.makesPass(1) ?? TRUE;
    if (counter) this.exits.push(back?.assuming(not(again), "given"));
    const head = back?.assuming(again, "given");
    const later = head ? this.laterPasses(new Widening(head, entry, this.start), first) : [];
    this.keep(first, firstStart, head && back, later);
  }

  /** Returns the faults that all passes after the first have. */
  private laterPasses(widening: Widening, first: Sighting[]): Sighting[] {
    const { run, loop } = this;
    const [counter] = this.counters;
    const mark = run.sightings.length;
    const second: [Sighting[], number, State | undefined][] = [];
    for (let round = 1; round <= MAX_ROUNDS; round++) {
      const roundStart = tick();
      run.resume(widening.head.fork());
      if (counter) setVariable(run, loop.controls[0], counter.anyPass(run, 1));
      const left = this.testCondition();
      const passStart = tick();
      const back = this.pass();
      const found = run.sightings.splice(mark);
      if (!back || widening.absorb(back, roundStart)) {
        this.exits.push(left, counter && back);
        this.keep(found, passStart, back, first);
        for (const [sightings, start, end] of second) this.keep(sightings, start, end, []);
        return found;
      }
      // This was the second pass, except that the loop's variable may have had any value.
      const isOfStatus = ({ fault }: Sighting): boolean =>
        "certain" in fault && (fault.kind !== "pointer-leak" || fault.loss !== "exit");
      if (round === 1) second.push([found.filter(isOfStatus), passStart, back]);
    }
    run.resume(widening.head.fork());
    this.summarise();
    return run.sightings.slice(mark);
  }

  /** Joins the ways out. That the loop left something as it was is no proof that it can. */
  finish(): void {
    const { run, loop, entry } = this;
    const exits = loop.takeExits();
    const exit = joinAll([...this.exits, ...exits]);
    run.resume(exit);
    if (!exit) return;
    for (const place of loop.changes.allocates || loop.changes.aims || exits.length > 0
      ? exit.differences(entry)
      : []) {
      if (place.kind === "unset" && !exit.read(place).only) exit.put(place, undefined);
      const cases = holdsStorage(place.entity) ? exit.casesOf(place) : [];
      const before = entry.read(place).cases.map(({ value }) => value);
      const since = tick();
      const settled = cases.map((own) => ({
        ...own,
        since,
        vague: cases.length > 1 && (before.includes(own.value) || !exit.isPlain(own)),
      }));
      if (cases.length > 0 && (cases.length > 1 || exit.read(place).cases.length > 1))
        exit.put(place, new Cell(settled));
    }
    exit.path = loop.changes.bypasses ? entry.path.and("test", anyFact()) : entry.path;
    loop.controls.forEach((control, index) => {
      const counter = this.counters[index];
      const isComplete = !loop.changes.leaves && entry.decide(counter.enters) !== false;
      setVariable(run, control, isComplete ? counter.final : undefined);
    });
  }
}

export function runLoop(run: Run, loop: Loop): void {
  const { allocates, aims, size } = loop.changes;
  const loopRun = new LoopRun(run, loop);
  const isWorthIt = allocates || ((aims || loop.condition !== undefined) && size <= MAX_SMALL_LOOP_SIZE);
  if (
    isWorthIt &&
    !loop.irregular &&
    run.unrolledLoops.length < MAX_UNROLLED_DEPTH &&
    run.summarisedLoops.length === 0
  ) {
    run.unrolledLoops.push(tick());
    loopRun.unroll();
    run.unrolledLoops.pop();
  } else loopRun.summarise();
  loopRun.finish();
}
