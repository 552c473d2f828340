import type { Location } from "../../source/source.js";

import type { Expression, Node } from "../nodes.js";

/** The text that has been printed so far, and the origin of each of its lines. */
export class Output {
  code = "";
  readonly origins: (Location | undefined)[] = [];
  /** The origin of the innermost statement that has one. */
  origin: Location | undefined;
  indent = "";

  /** Without `withTypes`, the text is JavaScript. */
  constructor(
    readonly withTypes: boolean,
    readonly substitutes?: ReadonlyMap<Node, Expression>,
  ) {}

  write(text: string): void {
    this.code += text;
  }

  startLine(): void {
    this.code += this.origins.push(this.origin) > 1 ? `\n${this.indent}` : this.indent;
  }

  blankLine(): void {
    if (this.origins.length === 0) return;
    this.origins.push(undefined);
    this.code += "\n";
  }

  /** Prints some items with a comma between each and the next. */
  separated<T>(items: readonly T[], print: (out: Output, item: T) => void): void {
    for (let index = 0; index < items.length; index++) {
      if (index > 0) this.code += ", ";
      print(this, items[index]);
    }
  }
}
