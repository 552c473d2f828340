// What the analysis knows things about: variables, their parts, and storage that pointers lead to.
import type { DerivedTypeSymbol, Scope, Type, Variable } from "../../../semantics/model/index.js";
import { allComponents } from "../../../semantics/types.js";
import { GivenUp, MAX_SLOTS } from "../limits.js";
import { ageOf, keyOf, type Quantity, tick } from "./quantities.js";
import type { Cell, Site } from "./values.js";

/**
 * Notes on a place. `contents` stands for all its parts that have no value of their own, `elements` lists the
 * elements that have, `unset` is what a resize left undefined, and `stat` is a status that nothing has read.
 */
export type Note = "contents" | "elements" | "unset" | "stat";

/** `object` is storage that has no name. `original` is what a pointer or an allocatable held on entry. */
export type PlaceKind = "variable" | "object" | "original" | "component" | "element" | Note;

export class Place {
  /** The variable, object or original that it is a part of, which may be itself. */
  readonly home: Place;
  readonly depth: number;
  readonly inElement: boolean;
  /** When the newest object or subscript in it came to be. */
  age: number;
  /** Its index in a state, from the first time that it is written. */
  slot = -1;
  /** Its components and notes that have been written, or that hold something which has. */
  written?: Set<Place>;
  /** Its value in a new object. */
  initial?: Cell;
  subscripts?: Quantity[];

  // The rest is set on a home only.
  /** It lives no longer than the procedure. */
  local = false;
  /** Procedures that are not handed it can reach it. */
  global = false;
  /** Pointers that the analysis does not follow may lead into it. */
  aliased = false;
  /** Such a pointer may keep it. */
  captured = false;
  /** For an object: where it was allocated. */
  birth?: Site;
  /** For an object: it stands for all that several passes of a loop allocated. */
  many = false;
  /** The pointers that have been aimed into it. */
  referrers?: Set<Place>;
  private parts?: Map<Variable | string, Place>;

  constructor(
    readonly kind: PlaceKind,
    readonly parent?: Place,
    /** The variable or the component. */
    readonly entity?: Variable,
  ) {
    this.home = parent && kind !== "original" ? parent.home : this;
    this.depth = parent ? parent.depth + 1 : 0;
    this.inElement = kind === "element" || (parent?.inElement ?? false);
    this.age = kind === "object" ? tick() : (parent?.age ?? 0);
    this.aliased = kind === "original";
  }

  private part(key: Variable | string, kind: PlaceKind, entity?: Variable): Place {
    let part = (this.parts ??= new Map<Variable | string, Place>()).get(key);
    if (!part) this.parts.set(key, (part = new Place(kind, this, entity)));
    return part;
  }

  component(component: Variable): Place {
    return component.isParent ? this : this.part(component, "component", component);
  }

  element(subscripts: Quantity[]): Place {
    const element = this.part(subscripts.map(keyOf).join(), "element");
    element.subscripts = subscripts;
    element.age = Math.max(this.age, ...subscripts.map(ageOf));
    return element;
  }

  note(kind: Note | "original"): Place {
    return this.part(kind, kind);
  }

  /** The note, if it has ever been written. */
  existingNote(kind: Note): Place | undefined {
    return this.written && this.parts?.get(kind);
  }

  /** The variable or object from which it is reached. */
  get root(): Place {
    return this.parent?.root ?? this;
  }

  /** Every reference to it is known, so that losing the last is a leak. */
  get owned(): boolean {
    return this.birth !== undefined && !this.captured;
  }

  isWithin(other: Place): boolean {
    return this === other || (this.home !== this && this.parent!.isWithin(other));
  }

  /** As a designator, with `names` for the places that have one already. Undefined where it cannot be written. */
  spelled(names?: Map<Place, string>): string | undefined {
    const name = names?.get(this);
    if (name !== undefined || this.kind === "variable") return name ?? this.entity!.name;
    const base = this.parent?.spelled(names);
    if (base === undefined || this.kind === "original") return base;
    if (this.kind === "component") return `${base}%${this.entity!.name}`;
    const subscripts = this.subscripts?.map(({ constant, terms }) => (terms.length === 0 ? constant : undefined));
    return !subscripts || subscripts.includes(undefined) ? undefined : `${base}(${subscripts.join(", ")})`;
  }
}

/** The scope itself, or the one in whose `block` it lies. */
export const unitOf = (scope: Scope): Scope => (scope.kind === "block" ? unitOf(scope.parent!) : scope);

/** The places of one procedure. */
export class Places {
  readonly slots: Place[] = [];
  /** A procedure that it contains may run at any call. */
  exposed = false;
  /** The variables that may hold, or lead to, something that a pointer elsewhere keeps. */
  readonly captured = new Set<Place>();
  /** For each component, those of its places that have been written and that a pointer may also lead to. */
  readonly aliasedComponents = new Map<Variable, Set<Place>>();
  private readonly variables = new Map<Variable, Place>();

  constructor(readonly scope: Scope) {}

  of(variable: Variable): Place {
    let place = this.variables.get(variable);
    if (place) return place;
    this.variables.set(variable, (place = new Place("variable", undefined, variable)));
    const own = unitOf(variable.scope) === this.scope;
    const lasting = variable.saved || variable.scope.kind === "program";
    place.local = own && !variable.common && (variable.role === "local" ? !lasting : variable.value === true);
    place.global = !own || variable.common !== undefined || (variable.saved === true && this.scope.kind !== "program");
    place.aliased = variable.target === true;
    return place;
  }

  slotOf(place: Place): number {
    if (place.slot >= 0) return place.slot;
    if (this.slots.length === MAX_SLOTS) throw new GivenUp();
    for (let part = place; part !== part.home; part = part.parent!) {
      part.parent!.written ??= new Set();
      if (part.kind !== "element") part.parent!.written.add(part);
    }
    return (place.slot = this.slots.push(place) - 1);
  }

  /** A procedure that we cannot see may change it. */
  isShared(place: Place): boolean {
    const { home } = place;
    return (
      place.kind !== "stat" &&
      (home.global || (home.aliased && home !== place) || (this.exposed && home.kind === "variable"))
    );
  }
}

export const holdsStorage = (entity: Variable | undefined): boolean =>
  entity !== undefined &&
  (entity.allocatable === true || entity.pointer === true) &&
  entity.type.category !== "procedure";

const noAnswers = (): Map<DerivedTypeSymbol, boolean> => new Map();

/** Whether a type has allocatable or pointer components, at any depth. */
export function hasStorageParts(type: Type): boolean {
  if (type.category !== "derived") return false;
  const withStorage = type.symbol.scope.memo.get(noAnswers);
  let answer = withStorage.get(type.symbol);
  if (answer === undefined) {
    // A faulty type may contain itself.
    withStorage.set(type.symbol, false);
    answer = allComponents(type.symbol).some((part) => holdsStorage(part) || hasStorageParts(part.type));
    withStorage.set(type.symbol, answer);
  }
  return answer;
}

/** A final procedure may run when a value of this type goes away. */
export function mayBeFinalised(type: Type): boolean {
  if (type.category !== "derived") return type.category === "unlimited" || type.category === "unknown";
  let { symbol } = type;
  while (symbol.finals.length === 0 && symbol.parent) symbol = symbol.parent;
  return type.polymorphic || symbol.finals.length > 0;
}
