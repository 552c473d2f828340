import { type Block, type MemoryObserver, observeMemory } from "../memory/block.js";
import { position, type Site, sites, UNTRACED } from "../memory/position.js";
import { type Account, CallTree } from "./accounts.js";
import { type Profile, PROFILE_VERSION, type ProfileEntry } from "./profile.js";
import { notePool, reachableBlocks } from "./reachability.js";
import { adviceOf, entriesOf, groupTotals, keyOf, merged, peakStacks, placeOf, siteTotals } from "./tallies.js";
import { TimelineRecorder } from "./timeline.js";
import { tracedRoots } from "./trace.js";

/** What a listener is told. */
export interface MemoryEvent {
  kind: "allocate" | "resize" | "release";
  /** The variable that the block was allocated as. */
  name: string;
  /** The size of the block; after a resize, its new size. */
  bytes: number;
  /** The bytes in use after the event. */
  currentBytes: number;
  /** The statement that is running. */
  site: Site;
}

/** @internal */
export type MemoryListener = (event: MemoryEvent) => void;

/** What is allocated at one moment. */
export interface Snapshot {
  bytes: number;
  live: ProfileEntry[];
}

export interface ProfileOptions {
  /** The values that hand-written code still holds. Without them, none of its blocks counts as lost. */
  roots?: unknown[];
}

/** Records every allocation, resize and release from `startProfiler` until `stop`. */
export interface Profiler {
  readonly currentBytes: number;
  readonly peakBytes: number;
  /** Calls a listener at each event, until the function that it returns is called. */
  listen(listener: MemoryListener): () => void;
  snapshot(): Snapshot;
  /** The profile so far. */
  profile(options?: ProfileOptions): Profile;
  /** Ends the recording, and gives the profile. */
  stop(options?: ProfileOptions): Profile;
}

/** A block that is released within so many allocations is short-lived. */
const SHORT_LIFE = 8;

/** Hangs on a block, and dies with it: the profiler itself keeps only totals. */
class BlockRecord {
  constructor(
    readonly recorder: Recorder,
    public account: Account,
    public born: number,
  ) {}
}

class Recorder implements Profiler, MemoryObserver {
  currentBytes = 0;
  peakBytes = 0;
  private allocations = 0;
  private deallocations = 0;
  private events = 0;
  private peakEvent = 0;
  private stopped = false;
  private listeners: MemoryListener[] = [];
  private readonly calls = new CallTree();
  private readonly timeline = new TimelineRecorder();
  private readonly previous = observeMemory(this);

  allocated(block: Block, storage?: object): void {
    const account = this.calls.current(block.name);
    block.record = new BlockRecord(this, account, this.allocations);
    if (storage && block.throughPointer) notePool(block, storage);
    this.open(account, block.bytes);
    this.notify("allocate", block);
  }

  /** Compiled Fortran holds the old block and the new while it copies, so the peak counts both. */
  resized(block: Block, oldBytes: number, copiedBytes: number, appended: boolean): void {
    const record = this.recordOf(block);
    if (!record) return this.previous?.resized(block, oldBytes, copiedBytes, appended);
    const before = record.account;
    const account = (record.account = this.calls.current(block.name));
    record.born = this.allocations;
    account.resizes++;
    account.copiedBytes += copiedBytes;
    if (appended) account.appends++;
    if (copiedBytes === 0) this.close(before, oldBytes);
    this.open(account, block.bytes);
    if (copiedBytes > 0) this.close(before, oldBytes);
    this.notify("resize", block);
  }

  released(block: Block): void {
    const record = this.recordOf(block);
    if (!record) return this.previous?.released(block);
    if (this.allocations - record.born <= SHORT_LIFE + 1) record.account.shortLived++;
    this.close(record.account, block.bytes);
    this.notify("release", block);
  }

  listen(listener: MemoryListener): () => void {
    this.listeners = [...this.listeners, listener];
    return () => void (this.listeners = this.listeners.filter((other) => other !== listener));
  }

  snapshot(): Snapshot {
    const live = entriesOf(this.calls.accounts, (account) => ({
      blocks: account.liveBlocks,
      bytes: account.liveBytes,
    }));
    return { bytes: this.currentBytes, live };
  }

  profile({ roots }: ProfileOptions = {}): Profile {
    const { accounts } = this.calls;
    const { peakBytes, peakEvent, allocations, deallocations, currentBytes } = this;
    const lines = siteTotals(accounts, peakEvent);
    const liveAtExit = this.reachable(roots);
    const indices = new Map(lines.map((line, index) => [keyOf(line), index]));
    const points = this.timeline.all();
    return {
      version: PROFILE_VERSION,
      peakBytes,
      allocations,
      deallocations,
      sites: lines,
      lost: difference(liveAtExit, this.snapshot().live),
      liveAtExit,
      currentBytes,
      resizes: lines.reduce((sum, line) => sum + line.resizes, 0),
      copiedBytes: lines.reduce((sum, line) => sum + line.copiedBytes, 0),
      peakEvent,
      liveAtPeak: entriesOf(accounts, (account) => account.atPeak(peakEvent)),
      peakStacks: peakStacks(accounts, peakEvent),
      routines: groupTotals(lines, ({ module, routine }) => (module ? `${module}::${routine}` : routine)),
      modules: groupTotals(lines, (line) => line.module),
      timeline: {
        events: points.map((point) => point.event),
        bytes: points.map((point) => point.bytes),
        sites: points.map(({ account }) => (account && indices.get(keyOf(placeOf(account)))) ?? -1),
      },
      advice: adviceOf(accounts),
    };
  }

  stop(options?: ProfileOptions): Profile {
    if (!this.stopped) {
      this.stopped = true;
      const active = observeMemory(
        this.previous instanceof Recorder && this.previous.stopped ? undefined : this.previous,
      );
      if (active !== this) observeMemory(active);
      position.unchanged = 0;
    }
    return this.profile(options);
  }

  private reachable(roots: unknown[] | undefined): ProfileEntry[] {
    const found = new Map<Account, { blocks: number; bytes: number }>();
    for (const block of this.allocations > this.deallocations ? reachableBlocks([tracedRoots(), roots]) : []) {
      const account = this.recordOf(block)?.account;
      if (!account) continue;
      const { blocks, bytes } = found.get(account) ?? { blocks: 0, bytes: 0 };
      found.set(account, { blocks: blocks + 1, bytes: bytes + block.bytes });
    }
    return entriesOf(this.calls.accounts, (account) =>
      account.statement.site === UNTRACED && !roots
        ? { blocks: account.liveBlocks, bytes: account.liveBytes }
        : (found.get(account) ?? { blocks: 0, bytes: 0 }),
    );
  }

  private recordOf({ record }: Block): BlockRecord | undefined {
    return record instanceof BlockRecord && record.recorder === this ? record : undefined;
  }

  private open(account: Account, bytes: number): void {
    this.allocations++;
    account.blocks++;
    account.bytes += bytes;
    if (bytes === account.lastBytes) account.repeats++;
    else if (bytes > account.lastBytes && account.liveBlocks > 0) account.growths++;
    account.lastBytes = bytes;
    this.change(account, 1, bytes);
  }

  private close(account: Account, bytes: number): void {
    this.deallocations++;
    this.change(account, -1, -bytes);
  }

  private change(account: Account, blocks: number, bytes: number): void {
    account.change(blocks, bytes, ++this.events, this.peakEvent);
    this.currentBytes += bytes;
    if (this.currentBytes > this.peakBytes) {
      this.peakBytes = this.currentBytes;
      this.peakEvent = this.events;
    }
    this.timeline.add(this.events, this.currentBytes, account);
  }

  private notify(kind: MemoryEvent["kind"], { name, bytes }: Block): void {
    if (this.listeners.length === 0) return;
    const event = { kind, name, bytes, currentBytes: this.currentBytes, site: sites[position.site] };
    for (const listener of this.listeners) listener(event);
  }
}

/** Starts to record. A profiler that was recording sees no new blocks until this one stops. */
export function startProfiler(): Profiler {
  return new Recorder();
}

function difference(before: ProfileEntry[], after: ProfileEntry[]): ProfileEntry[] {
  return merged([...after, ...before.map((entry) => ({ ...entry, blocks: -entry.blocks, bytes: -entry.bytes }))]);
}

/** What each variable and line gained from one snapshot to a later one; what it gave up is negative. */
export function compareSnapshots(before: Snapshot, after: Snapshot): ProfileEntry[] {
  return difference(before.live, after.live);
}
