import type { Comment, Location } from "../../source/source.js";
import type { Commented, Expression, Member, Statement, StatementOf } from "../../tree/nodes.js";

export type Written = Statement | Member;

const BLANK = "";

function commentsOf(lines: readonly string[]): Commented {
  const leading = lines[0] === BLANK ? lines.slice(1) : [...lines];
  return { ...(lines[0] === BLANK && { blankBefore: true }), ...(leading.length > 0 && { leading }) };
}

/** Collects lists of statements, and hands out names for temporaries that are unique within their blocks. */
export class Writer {
  /** The list that is being written. It holds members while the body of a class is written. */
  written: Written[] = [];
  origin: Location | undefined;
  /** Comments that have gone into some documentation, and are not written where they stand. */
  readonly moved = new Set<Comment>();
  /** The comments and blank lines that wait for the next statement. */
  private waiting: string[] = [];
  private readonly scopes: Set<string>[] = [new Set()];

  constructor(private readonly isTaken: (name: string) => boolean = () => false) {}

  /** Adds a statement or a member, which gets the current origin and the comments that wait. */
  add<T extends Written>(node: T): T {
    if (this.origin) node.origin ??= this.origin;
    this.place([node]);
    return node;
  }

  /** Adds what `capture` has taken. */
  place(nodes: readonly Written[]): void {
    for (const node of nodes) {
      if (node.blankBefore) this.blank();
      for (const comment of node.leading ?? []) this.waiting.push(comment);
      if (node.kind === "empty") continue;
      if (node.blankBefore) delete node.blankBefore;
      if (this.waiting.length > 0) Object.assign(node, commentsOf(this.waiting.splice(0)));
      this.written.push(node);
    }
  }

  comment(text: string): void {
    this.waiting.push(text);
  }

  /** One empty line, but none at the start of a block. */
  blank(): void {
    if (this.waiting.length > 0 ? this.waiting.at(-1) !== BLANK : this.written.length > 0) this.waiting.push(BLANK);
  }

  /** Takes back the last statement, but keeps the comments above it. */
  dropLast(): void {
    const { blankBefore, leading = [] } = this.written.pop() as Written;
    this.waiting.unshift(...(blankBefore ? [BLANK] : []), ...leading);
  }

  /** Runs `body` with a scope of its own for temporaries. */
  scoped<T>(body: () => T): T {
    const { origin } = this;
    this.scopes.push(new Set());
    try {
      return body();
    } finally {
      this.scopes.pop();
      this.origin = origin;
    }
  }

  /** Takes what `body` writes out of the current list, to be placed later. */
  capture<T>(body: () => T): { value: T; statements: Statement[] } {
    const { written, waiting } = this;
    this.written = [];
    this.waiting = [];
    try {
      return { value: body(), statements: this.taken() };
    } finally {
      this.written = written;
      this.waiting = waiting;
    }
  }

  /** Gives all that has been written, and starts afresh. */
  taken(): Statement[] {
    const statements = this.written.splice(0) as Statement[];
    if (this.waiting.length > 0) statements.push({ kind: "empty", ...commentsOf(this.waiting.splice(0)) });
    return statements;
  }

  /** The statements that `body` writes, as the inside of a block. */
  nested(body: () => void): Statement[] {
    return this.capture(() => {
      this.scoped(body);
      if (this.waiting.at(-1) === BLANK) this.waiting.pop();
    }).statements;
  }

  /** The members that `body` writes, as the inside of a class. */
  members(body: () => void): Member[] {
    return (this.nested(body) as Written[]).filter(({ kind }) => kind !== "empty") as Member[];
  }

  /** Writes an `if` with braces. */
  when(test: Expression, body: () => void): StatementOf<"if"> {
    return this.add({ kind: "if", test, yes: this.nested(body) });
  }

  /** Writes a bare block. */
  block(body: () => void): void {
    this.add({ kind: "block", body: this.nested(body) });
  }

  isFree(name: string): boolean {
    return !this.isTaken(name) && !this.scopes.some((scope) => scope.has(name));
  }

  fresh(base: string): string {
    let name = base;
    for (let n = 2; !this.isFree(name); n++) {
      name = /\d$/.test(base) ? `${base}_${n}` : base + n;
    }
    this.scopes[this.scopes.length - 1].add(name);
    return name;
  }
}
