import { type CharacterType, characterType } from "../values/element-type.js";
import { blanks, fit } from "../values/strings.js";
import { FortranArray, type Shape } from "./fortran-array.js";
import { lastOf, Layout } from "./layout.js";
import { plainStorage, type Storage } from "./storage.js";

const NO_STRINGS: string[] = [];

/** An array of strings of one length. A string that is stored is cut or padded with blanks. */
export class CharacterArray extends FortranArray<string> {
  declare data: Storage<string>;
  declare type: CharacterType;
  /** Declared with `len=:`, so that it takes the length of what is assigned to it. */
  readonly deferredLength: boolean;

  constructor(length: number | ":" | CharacterType, shape: Shape, name?: string) {
    super(typeof length === "object" ? length : characterType(length === ":" ? 0 : length), shape, name);
    this.deferredLength = length === ":";
  }

  /** A rank-1 array of these strings, by default as long as the longest. */
  static from(
    values: readonly string[],
    length = values.reduce((most, text) => Math.max(most, text.length), 0),
  ): CharacterArray {
    return new CharacterArray(length, [values.length]).setAll(values);
  }

  /** The length of each string. */
  get length(): number {
    return this.type.length;
  }

  get(i: number, j?: number, k?: number, ...more: number[]): string {
    return this.load(this.layout.index(this, i, j, k, more));
  }

  set(...subscriptsAndValue: [number, ...number[], string]): void;
  set(i: number, j?: unknown, k?: unknown, l?: unknown, ...rest: unknown[]): void {
    if (k === undefined) this.store(this.layout.index1(this, i), j as string);
    else if (l === undefined) this.store(this.layout.index2(this, i, j as number), k as string);
    else this.store(this.layout.targetIndex(this, i, j, k, l, rest), lastOf(l, rest) as string);
  }

  load(index: number): string {
    return this.data[index] ?? this.outsideStorage();
  }

  store(index: number, value: string): void {
    this.data[index] = fit(value, this.type.length);
  }

  like(shape: Shape, name?: string): this {
    return new CharacterArray(this.type, shape, name) as this;
  }

  /** Marks it as of another character kind. */
  ofKind(kind: number): this {
    this.type = characterType(this.length, kind);
    return this;
  }

  /** Sets the length that the next `allocate` uses. An allocated array keeps its own. */
  withLength(length: number): this {
    if (this.absence || this.role === "pointer") this.type = characterType(length, this.type.kind);
    return this;
  }

  /** The same characters in sequence, divided into strings of another length. */
  divided(length: number): CharacterArray {
    if (length === this.length || length <= 0 || this.length === 0) return this;
    const source = this.shaped("*");
    const [width, first] = [source.length, source.offset];
    const count = Math.floor((source.size * width) / length);
    const pieces = (index: number): { start: number; end: number; skip: number; text: string } => {
      const start = Math.floor((index * length) / width);
      const end = Math.ceil(((index + 1) * length) / width);
      let text = "";
      for (let at = start; at < end; at++) text += source.load(first + at);
      return { start, end, skip: index * length - start * width, text };
    };
    const read = (index: number): string => {
      const { skip, text } = pieces(index);
      return text.slice(skip, skip + length);
    };
    const write = (index: number, value: string): void => {
      const { start, end, skip, text } = pieces(index);
      const joined = text.slice(0, skip) + value + text.slice(skip + length);
      for (let at = start; at < end; at++)
        source.store(first + at, joined.slice((at - start) * width, (at - start + 1) * width));
    };
    const view = source.view(0, Layout.vector(count), this.projection(this.data, count, read, write));
    view.type = characterType(length, this.type.kind);
    return view;
  }

  override adoptType(source: FortranArray<string>): void {
    if (this.deferredLength || this.role === "pointer") super.adoptType(source);
  }

  newStorage(length: number): Storage {
    const blank = blanks(this.type.length);
    return plainStorage(length, () => blank);
  }

  protected noStorage(): Storage {
    return NO_STRINGS;
  }
}
