import type { Comment, Location } from "../../source/source.js";

export interface Line {
  text: string;
  depth: number;
  origin: Location | undefined;
  /** The top-level name that it declares, which may turn out to need an `export`. */
  declares?: string;
}

/** Collects indented lines, and hands out names for temporaries that are unique within their blocks. */
export class Writer {
  lines: Line[] = [];
  origin: Location | undefined;
  /** Comments that have gone into some documentation, and are not written where they stand. */
  readonly moved = new Set<Comment>();
  private depth = 0;
  private readonly scopes: Set<string>[] = [new Set()];

  constructor(private readonly isTaken: (name: string) => boolean) {}

  line(text: string): Line {
    const line = { text, depth: this.depth, origin: this.origin };
    this.lines.push(line);
    return line;
  }

  /** One empty line, but none at the start of a block. */
  blank(): void {
    const last = this.lines.at(-1);
    if (last && last.text !== "" && !last.text.endsWith("{")) this.line("");
  }

  indented<T>(body: () => T): T {
    const { origin } = this;
    this.depth++;
    this.scopes.push(new Set());
    try {
      return body();
    } finally {
      this.scopes.pop();
      this.depth--;
      this.origin = origin;
    }
  }

  /** `header { body }`. The header's line is passed on, so that it can be given a label later. */
  block(header: string, body: (header: Line) => void, footer = "}"): Line {
    const line = this.line(header === "" ? "{" : `${header} {`);
    this.indented(() => body(line));
    this.line(footer);
    return line;
  }

  /** The next clause of the block that has just ended, such as `else`. */
  nextClause(header: string, body: () => void): void {
    this.lines.pop();
    this.block(`} ${header}`, body);
  }

  /** Takes what `body` writes out of the text, to be placed later. */
  capture<T>(body: () => T): { value: T; lines: Line[] } {
    const [outer, depth] = [this.lines, this.depth];
    this.lines = [];
    this.depth = 0;
    try {
      return { value: body(), lines: this.lines };
    } finally {
      this.lines = outer;
      this.depth = depth;
    }
  }

  place(lines: Line[]): void {
    for (const line of lines) {
      line.depth += this.depth;
      this.lines.push(line);
    }
  }

  fresh(base: string): string {
    let name = base;
    for (let n = 2; this.isTaken(name) || this.scopes.some((scope) => scope.has(name)); n++) {
      name = /\d$/.test(base) ? `${base}_${n}` : base + n;
    }
    this.scopes[this.scopes.length - 1].add(name);
    return name;
  }
}
