// The binary form of a module that exports `run`, and imports its memory and some functions from "k".
import type { Linked } from "./link.js";
import type { Label, Local, Node, Routine, Step, ValueType } from "./nodes.js";
import { OPCODES } from "./opcodes.js";

export interface FunctionType {
  parameters: ValueType[];
  result: ValueType;
}

const TYPE_CODES: Record<ValueType, number> = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b };
const OP = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  return: 0x0f,
  call: 0x10,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  getGlobal: 0x23,
  setGlobal: 0x24,
};
const MUTABLE = 1;
const CONSTANT = { i32: 0x41, i64: 0x42, f32: 0x43, f64: 0x44 };
const MEMORY_FILL = [0xfc, 0x0b, 0x00];
const NO_RESULT = 0x40;
const HEADER = [0x00, 0x61, 0x73, 0x6d, 0x01, 0x00, 0x00, 0x00];
const SECTION = { type: 1, import: 2, function: 3, global: 6, export: 7, code: 10 };

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: bigint): number[] {
  const low = Number(value & 0x7fn);
  return value >= -64n && value < 64n ? [low] : [low | 0x80, ...signed(value >> 7n)];
}

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const vector = (items: number[][]): number[] => unsigned(items.length).concat(...items);
const name = (text: string): number[] => sized(Array.from(text, (char) => char.charCodeAt(0)));

function constantBytes(type: ValueType, value: number | bigint): number[] {
  if (type === "i32" || type === "i64") return [CONSTANT[type], ...signed(BigInt(value))];
  const view = new DataView(new ArrayBuffer(type === "f32" ? 4 : 8));
  if (type === "f32") view.setFloat32(0, Number(value), true);
  else view.setFloat64(0, Number(value), true);
  return [type === "f32" ? CONSTANT.f32 : CONSTANT.f64, ...new Uint8Array(view.buffer)];
}

class CodeWriter {
  readonly bytes: number[] = [];
  private readonly open: (Label | undefined)[] = [];

  constructor(
    private readonly locals: ReadonlyMap<Local, number>,
    private readonly linked: Linked,
    private readonly importCount: number,
  ) {}

  /** Copies a variable from its global, if it has one. */
  fetch(local: Local): void {
    const [own, global] = [this.locals.get(local) as number, this.linked.globals.get(local)];
    if (global !== undefined) this.bytes.push(OP.getGlobal, ...unsigned(global), OP.set, ...unsigned(own));
  }

  private get(local: Local): void {
    const own = this.locals.get(local);
    this.bytes.push(
      own === undefined ? OP.getGlobal : OP.get,
      ...unsigned(own ?? (this.linked.globals.get(local) as number)),
    );
  }

  private set(local: Local): void {
    const [own, global] = [this.locals.get(local), this.linked.globals.get(local)];
    if (own !== undefined) this.bytes.push(global === undefined ? OP.set : OP.tee, ...unsigned(own));
    if (global !== undefined) this.bytes.push(OP.setGlobal, ...unsigned(global));
  }

  steps(steps: readonly Step[]): void {
    for (const step of steps) this.step(step);
  }

  private step(step: Step): void {
    const { bytes } = this;
    switch (step.kind) {
      case "set":
        this.node(step.value);
        return this.set(step.local);
      case "store":
        this.node(step.address);
        this.node(step.value);
        return this.access(step.instruction, step.offset);
      case "if":
        this.node(step.condition);
        return this.nested(OP.if, undefined, () => {
          this.steps(step.yes);
          if (step.no.length > 0) bytes.push(OP.else);
          this.steps(step.no);
        });
      case "block":
      case "loop":
        return this.nested(OP[step.kind], step.label, () => this.steps(step.body));
      case "branch":
        if (step.condition) this.node(step.condition);
        return void bytes.push(
          step.condition ? OP.brIf : OP.br,
          ...unsigned(this.open.length - 1 - this.open.lastIndexOf(step.label)),
        );
      case "zero":
        this.node(step.address);
        bytes.push(CONSTANT.i32, 0);
        this.node(step.bytes);
        return void bytes.push(...MEMORY_FILL);
      case "return":
        this.node(step.value);
        return void bytes.push(OP.return);
    }
  }

  private nested(opcode: number, label: Label | undefined, body: () => void): void {
    this.bytes.push(opcode, NO_RESULT);
    this.open.push(label);
    body();
    this.open.pop();
    this.bytes.push(OP.end);
  }

  private instruction(instruction: string): void {
    const opcode = OPCODES.get(instruction);
    if (!opcode) throw new Error(`no encoding for ${instruction}`);
    if (opcode.prefix === undefined) this.bytes.push(opcode.number);
    else this.bytes.push(opcode.prefix, ...unsigned(opcode.number));
  }

  /** No alignment is promised. */
  private access(instruction: string, offset: number): void {
    this.instruction(instruction);
    this.bytes.push(0, ...unsigned(offset));
  }

  private node(node: Node): void {
    const { bytes } = this;
    if (node.kind === "local") this.get(node);
    else if (node.kind === "const") bytes.push(...constantBytes(node.type, node.value));
    else if (node.kind === "load") {
      this.node(node.address);
      this.access(node.instruction, node.offset);
    } else {
      for (const arg of node.args) this.node(arg);
      if (node.kind === "apply") return this.instruction(node.instruction);
      const { callee } = node;
      const index = typeof callee === "number" ? callee : this.importCount + this.linked.routines.indexOf(callee);
      bytes.push(OP.call, ...unsigned(index));
    }
  }
}

function bodyOf(routine: Routine, linked: Linked, importCount: number): number[] {
  const locals = linked.locals.get(routine) as Map<Local, number>;
  const writer = new CodeWriter(locals, linked, importCount);
  // A steady value is fetched once in each call, where the engine can keep it in a register.
  if (routine !== linked.routines[0]) for (const local of locals.keys()) writer.fetch(local);
  writer.steps(routine.steps);
  const declared = [...locals.keys()].slice(routine.parameters.length);
  return sized(
    unsigned(declared.length).concat(
      declared.flatMap(({ type }) => [1, TYPE_CODES[type]]),
      writer.bytes,
      OP.end,
    ),
  );
}

function typeOf({ parameters, result }: FunctionType): number[] {
  return [0x60, ...sized(parameters.map((type) => TYPE_CODES[type])), 1, TYPE_CODES[result]];
}

function globalOf({ type }: Local): number[] {
  return [TYPE_CODES[type], MUTABLE, ...constantBytes(type, 0), OP.end];
}

export function encodeModule(linked: Linked, imports: readonly FunctionType[]): Uint8Array {
  const { routines, globals } = linked;
  const own = routines.map(({ parameters, result }) => ({ parameters: parameters.map(({ type }) => type), result }));
  const memory = [...name("k"), ...name("memory"), 0x02, 0x00, 0x01];
  const functions = imports.map((_, index) => [...name("k"), ...name(String(index)), 0x00, ...unsigned(index)]);
  const sections: [number, number[][]][] = [
    [SECTION.type, [...imports, ...own].map(typeOf)],
    [SECTION.import, [memory, ...functions]],
    [SECTION.function, routines.map((_, index) => unsigned(imports.length + index))],
    [SECTION.global, [...globals.keys()].map(globalOf)],
    [SECTION.export, [[...name("run"), 0x00, ...unsigned(imports.length)]]],
    [SECTION.code, routines.map((routine) => bodyOf(routine, linked, imports.length))],
  ];
  return new Uint8Array(HEADER.concat(...sections.map(([id, items]) => [id].concat(sized(vector(items))))));
}
