// The values that a loop takes from outside itself: what must be true of each before it runs, and where it finds them.
import {
  DESCRIPTOR,
  DESCRIPTOR_BYTES,
  FIRST_INPUT_AT,
  FIXED_ARRAYS,
  HIGHEST_RANK,
  MAILBOX,
} from "../../../../runtime/src/optimised/definition.js";
import type {
  ArrayClassName,
  ArrayNeed,
  Need,
  ObjectNeed,
  ScalarNeed,
} from "../../../../runtime/src/optimised/definition.js";
import type { Binding } from "../../tree/bindings.js";
import type { Guess } from "../guesses.js";
import type { Declared } from "../program.js";
import { add, apply, int, load, sameNode, select, type Node, type Step } from "../wasm/nodes.js";
import type { Compilation } from "./compilation.js";
import type { Representation } from "./decisions.js";
import { elementAt } from "./elements.js";
import { denseShape } from "./shapes.js";
import { unsuited, type ArrayValue, type ObjectValue, type Storable, type Shape, type Value } from "./values.js";
import {
  booleanPlace,
  constantPlace,
  refTo,
  fromMailbox,
  localCell,
  numberPlace,
  recordPlace,
  toMailbox,
  type Cell,
} from "./variables.js";

/** A variable that is declared outside the loop, or `this`. */
export type Root = Declared | "this";

/** The mailbox, or the record of one element of an array of objects. */
interface Area {
  /** The offset of so many bytes. The same key gets the same offset. */
  reserve(key: string, bytes: number): number;
  address(offset: number): Node;
  integer(offset: number): Node;
  cell(offset: number, type: Representation, noteWrite: () => void): Cell;
}

/** One value from outside. `id` is the same for all elements of an array. */
interface Path {
  id: string;
  /** How a message names it. */
  name: string;
  guess: Guess;
  area: Area;
  /** The root and the fields that lead to it, unless it lies in an array. */
  spelling?: { root: Root; fields: string[] };
}

class Offsets {
  private readonly known = new Map<string, number>();

  constructor(public top: number) {}

  reserve(key: string, bytes: number): number {
    if (!this.known.has(key)) this.known.set(key, (this.top += bytes) - bytes);
    return this.known.get(key) as number;
  }
}

const SCALAR_KINDS = { f64: "number", f32: "single", i32: "int", i64: "int" } as const;

export class Inputs {
  readonly roots = new Map<Binding | "this", { root: Root; need: Need; place: Storable }>();
  /** The methods that objects from outside must have. */
  readonly methods: { spelling: NonNullable<Path["spelling"]>; method: string; Class: Declared }[] = [];
  readonly prologue: Step[] = [];
  readonly epilogue: Step[] = [];
  /** The bytes that each element of an array of objects needs, by the array's id. */
  readonly records = new Map<string, Offsets>();
  private readonly needs = new Map<string, Need>();
  private readonly minima: { smaller: Node; local: Node }[] = [];
  private readonly mailbox: Area;

  constructor(private readonly k: Compilation) {
    const offsets = new Offsets(FIRST_INPUT_AT);
    const integers = new Map<number, Node>();
    const cells = new Map<number, Cell>();
    const address = (offset: number): Node =>
      MAILBOX + offset < FIXED_ARRAYS ? int(MAILBOX + offset) : unsuited("it uses too many variables");
    this.mailbox = {
      address,
      reserve: (key, bytes) => offsets.reserve(key, bytes),
      integer: (offset) =>
        integers.get(offset) ??
        (integers.set(offset, this.steady(load("i32.load", address(offset)))).get(offset) as Node),
      cell: (offset, type, noteWrite) =>
        cells.get(offset) ??
        (cells.set(offset, this.mailboxCell(address(offset), type, noteWrite)).get(offset) as Cell),
    };
  }

  placeOf(root: Root, guess: Guess): Storable {
    const key = root === "this" ? root : root.binding;
    const known = this.roots.get(key);
    if (known) return known.place;
    const id = root === "this" ? root : `#${this.k.world.program.idOf(root.binding)}`;
    const place = this.place({
      id,
      name: root === "this" ? root : root.binding.name,
      guess,
      area: this.mailbox,
      spelling: { root, fields: [] },
    });
    this.roots.set(key, { root, need: this.needs.get(id) as Need, place });
    return place;
  }

  get expectsSingles(): boolean {
    return [...this.needs.values()].some(({ kind }) => kind === "single");
  }

  /** A value that is computed once, before the loop. */
  steady(value: Node): Node {
    const local = { ...this.k.builder.local(value.type), steady: true };
    this.prologue.push({ kind: "set", local, value });
    return local;
  }

  /** The smaller of two counts, computed before the loop where both are known then. */
  smallerOf(a: Node, b: Node): Node {
    const smaller = select(apply("lt_u", a, b), a, b);
    if (![a, b].every((node) => node.kind === "const" || (node.kind === "local" && node.steady))) return smaller;
    const known = this.minima.find((each) => sameNode(each.smaller, smaller));
    return known?.local ?? this.minima[this.minima.push({ smaller, local: this.steady(smaller) }) - 1].local;
  }

  private mailboxCell(address: Node, type: Representation, noteWrite: () => void): Cell {
    const cell = localCell(this.k, type);
    let isWritten = false;
    this.prologue.push({ kind: "set", local: cell.local, value: fromMailbox(load("f64.load", address), type) });
    return {
      read: cell.read,
      write: (node) => {
        if (!isWritten)
          this.epilogue.push({
            kind: "store",
            instruction: "f64.store",
            address,
            offset: 0,
            value: toMailbox(cell.local),
          });
        isWritten = true;
        noteWrite();
        cell.write(node);
      },
    };
  }

  private recordArea(offsets: Offsets, base: Node): Area {
    const address = (offset: number): Node => add(base, int(offset));
    return {
      address,
      reserve: (key, bytes) => offsets.reserve(key, bytes),
      integer: (offset) => ({ ...load("i32.load", address(offset)), ofDescriptor: true }) as Node,
      cell: (offset, type, noteWrite) => ({
        read: () => fromMailbox(load("f64.load", address(offset)), type),
        write: (node) => {
          noteWrite();
          this.k.builder.store("f64.store", address(offset), toMailbox(node));
        },
      }),
    };
  }

  private needOf<N extends Need>({ id, guess, area }: Path, make: () => N): { need: N; absence?: Node } {
    if (!this.needs.has(id)) this.needs.set(id, make());
    const need = this.needs.get(id) as N;
    if (guess.mayBeAbsent) need.absenceAt = area.reserve(`${id}?`, 8);
    return { need, absence: need.absenceAt === undefined ? undefined : area.integer(need.absenceAt) };
  }

  private place(path: Path): Storable {
    const { guess, name } = path;
    if (guess.kind === "unknown") return unsuited(`it uses '${name}', ${guess.what}`);
    if (guess.kind === "cell") return constantPlace(this.cell(path, guess.type));
    if (guess.kind !== "array" && guess.kind !== "object") return this.scalar(path, guess.kind);
    const value = guess.kind === "array" ? this.array(path, guess) : this.object(path, guess);
    return { get: () => value, set: () => unsuited(`it assigns another ${guess.kind} to '${name}'`) };
  }

  private scalar(path: Path, kind: "number" | "boolean" | "complex" | "complex32"): Storable {
    const { k } = this;
    const { id, area } = path;
    const at = area.reserve(id, kind.startsWith("complex") ? 16 : 8);
    const representation = k.decisions.representationOf(id);
    const { need, absence } = this.needOf<ScalarNeed>(path, () => ({
      kind: kind === "number" ? SCALAR_KINDS[representation] : kind,
      at,
    }));
    const cell = (offset: number, type: Representation): Cell =>
      area.cell(at + offset, type, () => (need.written = true));
    if (kind === "number" || kind === "boolean") {
      if (!k.decisions.takesSingles) k.decisions.noteAssignment(id, { integer: [] });
      const place = kind === "number" ? numberPlace(k, id, (type) => cell(0, type)) : booleanPlace(cell(0, "i32"));
      return absence ? { ...place, get: () => ({ ...place.get(), absence }) as Value } : place;
    }
    if (absence) unsuited(`it uses '${path.name}', a complex number that may be absent`);
    // The parts of a complex number are never taken for integers, since nothing tests them before the loop.
    const part = (name: string, offset: number): [string, Storable] => {
      k.decisions.noteAssignment(`${id}.${name}`, { single: kind === "complex32" ? [] : undefined });
      return [name, numberPlace(k, `${id}.${name}`, (type) => cell(offset, type))];
    };
    return recordPlace(k, kind === "complex" ? "Complex" : "Complex32", new Map([part("re", 0), part("im", 8)]));
  }

  /** Other variables may share its bytes, so it is read and written in memory, as an array of one element. */
  private cell(path: Path, type: ArrayClassName): ObjectValue {
    const array = this.array(path, { kind: "array", type, extents: [1] });
    (this.needs.get(path.id) as ArrayNeed).isCell = true;
    return refTo(elementAt(this.k, array, int(0)));
  }

  private object(path: Path, guess: Guess & { kind: "object" }): ObjectValue {
    const { k } = this;
    const { id, area, spelling } = path;
    const { need, absence } = this.needOf<ObjectNeed>(path, () => ({ kind: "object", fields: {} }));
    const field = (name: string): Storable => {
      if (name === "__proto__") unsuited("it uses a prototype");
      if (absence)
        k.leaveIf(absence, (record) => ({ kind: "absent", absence: record(absence), field: name, sites: k.sites }));
      const inner = { id: `${id}.${name}`, name: `${path.name}.${name}`, guess: guess.field(name), area };
      const place = this.place({ ...inner, spelling: spelling && { ...spelling, fields: [...spelling.fields, name] } });
      need.fields[name] = this.needs.get(inner.id) as Need;
      return place;
    };
    const classFor = (method: string): Declared | undefined => {
      if (spelling && guess.Class && !absence) this.methods.push({ spelling, method, Class: guess.Class });
      return spelling && !absence ? guess.Class : undefined;
    };
    return { kind: "object", field, classFor, absence };
  }

  private array(path: Path, { type, element, extents }: Guess & { kind: "array" }): ArrayValue {
    const { id, area } = path;
    const at = area.reserve(id, extents ? 8 : DESCRIPTOR_BYTES);
    const { need, absence } = this.needOf<ArrayNeed>(path, () => ({ kind: "array", type, at, extents }));
    const read = (offset: number): Node => area.integer(at + offset);
    const shape = extents ? this.fixedShape(extents, need) : this.shape(path, need, read);
    const array: ArrayValue = {
      ...{ kind: "array", type, origin: area.address(at), isOutside: true, absence },
      shape,
      address: () => read(DESCRIPTOR.address),
      noteWrite: () => void (need.written = true),
      isAllocated: () => (extents ? int(1) : read(DESCRIPTOR.allocated)),
    };
    if (type !== "ObjectArray") return array;
    if (element?.kind !== "object")
      return unsuited(`it uses '${path.name}', an array of objects whose class the optimiser cannot tell`);
    const offsets = this.records.get(id) ?? (this.records.set(id, new Offsets(0)).get(id) as Offsets);
    const objectAt = (address: Node): ObjectValue =>
      this.object(
        { id: `${id}[]`, name: `${path.name}(...)`, guess: element, area: this.recordArea(offsets, address) },
        element,
      );
    objectAt(int(0));
    need.element = this.needs.get(`${id}[]`) as ObjectNeed;
    // The size of a record is known only when the whole loop has been compiled, so it is taken from the pass before.
    need.recordBytes = this.k.decisions.recordBytes.get(id) ?? 8;
    return { ...array, objects: { recordBytes: need.recordBytes, at: objectAt } };
  }

  private fixedShape(extents: number[], need: ArrayNeed): Shape {
    const shape = denseShape(extents.map((extent) => ({ lower: int(1), extent: int(extent) })));
    return { ...shape, capacity: (isAllUsed) => ((need.reachesEnd ||= isAllUsed || undefined), shape.size()) };
  }

  private shape({ name }: Path, need: ArrayNeed, read: (offset: number) => Node): Shape {
    const present = <T>(value: T): T => ((need.allocated = true), value);
    return {
      mayOverhang: true,
      rank: () => need.rank,
      requireRank: (rank) => {
        if ((need.rank ??= rank) !== rank || rank > HIGHEST_RANK) unsuited(`it gives '${name}' ${rank} subscripts`);
      },
      dimension: (index) => {
        need.leastRank = Math.max(need.leastRank ?? 1, index + 1);
        const start = DESCRIPTOR.dimensions + index * DESCRIPTOR.perDimension;
        return { lower: read(start), extent: read(start + 4), stride: index === 0 ? int(1) : read(start + 8) };
      },
      size: () => present(read(DESCRIPTOR.size)),
      requireContiguous: () => void (need.contiguous = present(true)),
      capacity: (isAllUsed) => ((need.reachesEnd ||= isAllUsed || undefined), read(DESCRIPTOR.capacity)),
    };
  }
}
