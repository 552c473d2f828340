import { position, UNTRACED } from "../memory/position.js";
import { callSites } from "./trace.js";

/** The blocks of one variable that one statement allocated under one call stack. */
export class Account {
  blocks = 0;
  bytes = 0;
  liveBlocks = 0;
  liveBytes = 0;
  shortLived = 0;
  resizes = 0;
  appends = 0;
  copiedBytes = 0;
  /** How many blocks were as large as the one before, and how many were larger and took its place. */
  repeats = 0;
  growths = 0;
  lastBytes = -1;
  private lastChange = 0;
  private blocksAtPeak = 0;
  private bytesAtPeak = 0;

  constructor(
    readonly statement: CallNode,
    readonly name: string,
  ) {}

  /** What it held at the peak is noted only when it first changes after it, so that a new peak costs nothing. */
  change(blocks: number, bytes: number, event: number, peakEvent: number): void {
    if (this.lastChange <= peakEvent) {
      this.blocksAtPeak = this.liveBlocks;
      this.bytesAtPeak = this.liveBytes;
    }
    this.lastChange = event;
    this.liveBlocks += blocks;
    this.liveBytes += bytes;
  }

  atPeak(peakEvent: number): { blocks: number; bytes: number } {
    if (this.lastChange <= peakEvent) return { blocks: this.liveBlocks, bytes: this.liveBytes };
    return { blocks: this.blocksAtPeak, bytes: this.bytesAtPeak };
  }
}

/** A statement, reached through the calls that its ancestors are. */
export class CallNode {
  readonly next = new Map<number, CallNode>();
  readonly accounts = new Map<string, Account>();

  constructor(
    readonly site: number,
    readonly parent: CallNode | undefined,
  ) {}
}

/** Beyond so many stacks, a new one is filed under its last statement alone. */
const MOST_NODES = 50_000;

/** Every call stack that has allocated. A recursion is folded into its first pass. */
export class CallTree {
  readonly accounts: Account[] = [];
  private readonly root = new CallNode(UNTRACED, undefined);
  /** The node of the stack at each depth. */
  private readonly path = [this.root];
  private nodes = 0;

  constructor() {
    position.unchanged = 0;
  }

  /** The account of a variable at the statement that is running. */
  current(name: string): Account {
    const { depth } = position;
    for (let d = position.unchanged; d < depth; d++) this.path[d + 1] = this.step(this.path[d], callSites[d]);
    position.unchanged = depth;
    const statement = this.step(this.path[depth], position.site);
    let account = statement.accounts.get(name);
    if (!account) {
      account = new Account(statement, name);
      statement.accounts.set(name, account);
      this.accounts.push(account);
    }
    return account;
  }

  private step(from: CallNode, site: number): CallNode {
    const known = from.next.get(site);
    if (known) return known;
    let node: CallNode | undefined = from;
    while (node && node.site !== site) node = node.parent;
    if (!node && this.nodes >= MOST_NODES && from !== this.root) return this.step(this.root, site);
    if (!node) this.nodes++;
    node ??= new CallNode(site, from);
    from.next.set(site, node);
    return node;
  }
}
