// One pass of the analysis over one procedure.
import type { Span } from "../../source/source.js";
import type { Expr, ProcedureSymbol, Scope, Statement, Variable } from "../../semantics/model/index.js";
import type { Need, Summary } from "./summary.js";
import type { Changes } from "./control/changes.js";
import { decide, type Fact } from "./domain/facts.js";
import { Derivations, type Quantity } from "./domain/quantities.js";
import { capture } from "./domain/memory.js";
import type { Path } from "./domain/path.js";
import { Place, Places } from "./domain/places.js";
import { State } from "./domain/state.js";
import { type Bound, Cell, type Site, UNKNOWN } from "./domain/values.js";
import type { Fault } from "./faults.js";
import { watch } from "./limits.js";

/** What an associate name, or the index of a `forall` or an implied do, stands for. */
export interface Alias {
  /** The storage, where it is a whole variable, component or element. */
  place?: Place;
  /** Otherwise the storage that it is some part of. */
  container?: Place;
  bounds?: Bound[];
  number?: Quantity;
}

export interface Sighting {
  fault: Fault;
  path: Path;
  /** The newest branch that the fault depends on. */
  branch?: Path;
  /** Faults with the same cause are reported only where no earlier one is in the way. */
  cause?: object;
}

export class Run {
  readonly places: Places;
  readonly derivations = new Derivations();
  readonly entry: State;
  /** Where `reachable` is false it is the last state that there was. */
  state: State;
  reachable = true;
  site: Site;
  readonly aliases = new Map<Variable, Alias>();
  readonly declaredBounds = new Map<Variable, Bound[] | undefined>();
  /** For each dimension, the last subscript that was found within its bounds. */
  readonly rightSubscripts: { path: Path; value: Quantity; bound: Bound }[] = [];
  /** The enclosing loops that are visited once for all their passes. */
  readonly summarisedLoops: { changes: Changes; time: number }[] = [];
  /** When each enclosing loop that is followed pass by pass began. */
  readonly unrolledLoops: number[] = [];
  /** Inside `where`, `forall` and the like, only some elements are touched. */
  masked = false;
  /** The mask of the enclosing `where`. */
  mask?: Expr;

  sightings: Sighting[] = [];
  readonly needs = new Map<Place, Need[]>();
  /** The `allocate` statements with `stat=` that have been reached. One `isLost` where it is surely overwritten unread. */
  readonly statuses = new Map<Statement, { site: Site; read: boolean; isLost: boolean; overwritten?: Site }>();
  /** The dummy arrays of which every element is read on every call. */
  readonly readInFull = new Set<Variable>();
  mayStop = false;

  // Short lists, so that no exit or call has to search the whole state.
  readonly objects = new Set<Place>();
  readonly localAllocations = new Set<Place>();
  readonly localTargets = new Set<Place>();
  readonly unsetArrays = new Set<Place>();
  readonly statHolders = new Set<Place>();

  constructor(
    readonly scope: Scope,
    /** Undefined for a procedure that is not seen. `worthLoading` lets it look in other files for an external one. */
    readonly summaryOf: (procedure: ProcedureSymbol, worthLoading: boolean) => Summary | undefined,
  ) {
    this.places = new Places(scope);
    this.entry = new State(this.places);
    this.state = this.entry.fork();
    this.site = { scope, span: scope.header ?? scope.footer };
  }

  at(statement: Statement | undefined, span: Span): void {
    this.site = { scope: this.scope, span, statement };
  }

  resume(state: State | undefined): void {
    this.reachable = state !== undefined;
    if (state) this.state = state;
  }

  /** Ends the current path here, and returns its state. */
  leave(): State | undefined {
    const state = this.reachable ? this.state : undefined;
    this.reachable = false;
    return state;
  }

  /** The program ends here. */
  stop(): void {
    this.mayStop = true;
    this.reachable = false;
  }

  report(fault: Fault, guard: readonly Fact[] = [], cause?: object): void {
    const { path } = this.state;
    let test = path.lastTest;
    while (test && guard.length > 0 && decide(test.fact, guard)) test = test.parent?.lastTest;
    this.sightings.push({ fault, path, branch: test, cause });
  }

  /** Storage that the current statement allocates. */
  newObject(): Place {
    const object = new Place("object");
    object.birth = this.site;
    const dropped = watch(this.objects, object);
    if (dropped) capture(this.state, dropped);
    return object;
  }

  /** A procedure that is not seen has run, and may have changed all that is shared. */
  clobber(): void {
    const { state, places } = this;
    for (const object of this.objects) {
      if (!object.owned) this.objects.delete(object);
      else if ([...(object.referrers ?? [])].some((pointer) => places.isShared(pointer) && state.stored(pointer))) {
        capture(state, object);
      }
    }
    state.epoch = Cell.of(UNKNOWN);
  }

  textOf({ start, end }: Expr): string {
    return this.scope.source.text.slice(start, end);
  }
}
