// As much of the WebAssembly binary format as it takes to replace one function.
export const SECTION = { custom: 0, type: 1, import: 2, export: 7, code: 10, data: 11 };
const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

export function unsigned(value) {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

/** Bytes with their number in front. */
export function sized(...parts) {
  const bytes = join(...parts);
  return join(unsigned(bytes.length), bytes);
}

export function join(...parts) {
  return Buffer.concat(parts.map((part) => (Buffer.isBuffer(part) ? part : Buffer.from(part))));
}

export class Reader {
  offset = 0;

  constructor(bytes) {
    this.bytes = bytes;
  }

  get done() {
    return this.offset >= this.bytes.length;
  }

  take(count = this.bytes.length - this.offset) {
    return this.bytes.subarray(this.offset, (this.offset += count));
  }

  unsigned() {
    const [byte] = this.take(1);
    return byte < 0x80 ? byte : (byte & 0x7f) + 0x80 * this.unsigned();
  }

  sized() {
    return this.take(this.unsigned());
  }
}

export function readSections(module) {
  const reader = new Reader(module.subarray(HEADER.length));
  const sections = [];
  while (!reader.done) sections.push({ id: reader.unsigned(), bytes: reader.sized() });
  return sections;
}

export function writeModule(sections) {
  return join(HEADER, ...sections.map(({ id, bytes }) => join([id], sized(bytes))));
}

/** A JavaScript function as one that a table can hold. It takes `arity` integers, and may return one. */
export function tableFunction(arity, returns, implementation) {
  const i32 = 0x7f;
  const bytes = writeModule([
    { id: SECTION.type, bytes: join([1, 0x60], sized(Array(arity).fill(i32)), sized(returns ? [i32] : [])) },
    { id: SECTION.import, bytes: join([1], sized("js"), sized("f"), [0, 0]) },
    { id: SECTION.export, bytes: join([1], sized("f"), [0, 0]) },
  ]);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { js: { f: implementation } }).exports.f;
}
