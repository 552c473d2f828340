// Reads JSON that people write: comments and trailing commas are allowed, and each fault is reported at its place.
import { getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import type { TextFile } from "../../source/source.js";
import { InputError } from "../file-system.js";
import { didYouMean } from "../spelling.js";

export class JsonValue {
  private constructor(
    private readonly file: TextFile,
    private readonly node: Node,
    private readonly label: string,
    private readonly keyNode?: Node,
  ) {}

  /** Nothing for an empty file. */
  static parse(file: TextFile): JsonValue | undefined {
    const errors: ParseError[] = [];
    const root = parseTree(file.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length === 0) return root && new JsonValue(file, root, "the file");
    const cause = printParseErrorCode(errors[0].error).replace(/(?<=.)[A-Z]/g, " $&");
    throw new InputError(file.path, `invalid JSON: ${cause.toLowerCase()}.`, file.positionAt(errors[0].offset));
  }

  get raw(): unknown {
    return getNodeValue(this.node);
  }

  /** Fails with a sentence about this value, such as "must be a string". */
  refuse(predicate: string): never {
    throw new InputError(this.file.path, `${this.label} ${predicate}`, this.file.positionAt(this.node.offset));
  }

  refuseKey(reason: string): never {
    throw new InputError(this.file.path, reason, this.file.positionAt((this.keyNode ?? this.node).offset));
  }

  entries(): [string, JsonValue][] {
    if (this.node.type !== "object") this.refuse("must be an object.");
    return (this.node.children ?? []).map(({ children: [key, value] = [] }) => {
      const name = key.value as string;
      return [name, new JsonValue(this.file, value, `"${name}"`, key)];
    });
  }

  /** The members of an object that may have no others. */
  fields<const Key extends string>(keys: readonly Key[]): Partial<Record<Key, JsonValue>> {
    const entries = this.entries();
    for (const [key, value] of entries) {
      if (!keys.includes(key as Key)) value.refuseKey(`unknown setting "${key}".${didYouMean(key, keys)}`);
    }
    return Object.fromEntries(entries) as Partial<Record<Key, JsonValue>>;
  }

  items(): JsonValue[] {
    if (this.node.type !== "array") this.refuse("must be an array.");
    return (this.node.children ?? []).map((item) => new JsonValue(this.file, item, `each item of ${this.label}`));
  }

  string(): string {
    return typeof this.raw === "string" && this.raw !== "" ? this.raw : this.refuse("must be a string, and not empty.");
  }

  strings(): string[] {
    return this.items().map((item) => item.string());
  }

  integer(least: number, most: number): number {
    const { raw } = this;
    if (typeof raw === "number" && Number.isInteger(raw) && raw >= least && raw <= most) return raw;
    return this.refuse(`must be a whole number from ${least} to ${most}.`);
  }

  oneOf<const Choice extends string>(choices: readonly Choice[]): Choice {
    if (choices.includes(this.raw as Choice)) return this.raw as Choice;
    return this.refuse(`must be one of ${choices.map((choice) => `"${choice}"`).join(", ")}.`);
  }

  /** For the `version` of a stored format. */
  /** Call it on a file's root before its fields are read, because a newer file may have fields that are not known. */
  requireVersion(supported: number): void {
    const version = this.entries().find(([key]) => key === "version")?.[1];
    if (!version || version.raw === supported) return;
    if (typeof version.raw !== "number" || version.raw < supported) version.refuse(`must be ${supported}.`);
    version.refuse(
      `is ${version.raw}: this file is from a newer release of Farport. This one reads version ${supported}.`,
    );
  }
}
