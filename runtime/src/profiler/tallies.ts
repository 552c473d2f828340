// From accounts, which are by call stack, to the lists of a profile, which are by line.
import { sites } from "../memory/position.js";
import type { Account, CallNode } from "./accounts.js";
import { formatBytes, formatCount } from "./format.js";
import type { Advice, GroupTotals, PeakFrame, ProfileEntry, SiteTotals } from "./profile.js";

type AllocationSite = Pick<ProfileEntry, "name" | "file" | "line">;
type Amount = Pick<ProfileEntry, "blocks" | "bytes">;

export function placeOf({ name, statement }: Account): AllocationSite {
  const { file, line } = sites[statement.site];
  return { name, file, line };
}

export function keyOf({ name, file, line }: AllocationSite): string {
  return JSON.stringify([name, file, line]);
}

function groupBy<T>(items: readonly T[], key: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(key(item));
    if (group) group.push(item);
    else groups.set(key(item), [item]);
  }
  return [...groups.values()];
}

function total<T>(items: readonly T[], part: (item: T) => number): number {
  return items.reduce((sum, item) => sum + part(item), 0);
}

function largestFirst<T extends { bytes: number }>(items: T[]): T[] {
  return items.sort((a, b) => b.bytes - a.bytes);
}

/** One entry for each variable and line, without those that come to nothing. */
export function merged(entries: readonly ProfileEntry[]): ProfileEntry[] {
  const sums = groupBy(entries, keyOf).map((group) => ({
    ...group[0],
    blocks: total(group, (entry) => entry.blocks),
    bytes: total(group, (entry) => entry.bytes),
  }));
  return largestFirst(sums.filter((entry) => entry.blocks !== 0 || entry.bytes !== 0));
}

export function entriesOf(accounts: readonly Account[], amount: (account: Account) => Amount): ProfileEntry[] {
  return merged(accounts.map((account) => ({ ...placeOf(account), ...amount(account) })));
}

function byLine(accounts: readonly Account[]): Account[][] {
  return groupBy(accounts, (account) => keyOf(placeOf(account)));
}

export function siteTotals(accounts: readonly Account[], peakEvent: number): SiteTotals[] {
  const totals = byLine(accounts).map((group) => {
    const { routine, module } = sites[group[0].statement.site];
    return {
      ...placeOf(group[0]),
      blocks: total(group, (account) => account.blocks),
      bytes: total(group, (account) => account.bytes),
      routine,
      module,
      bytesAtPeak: total(group, (account) => account.atPeak(peakEvent).bytes),
      resizes: total(group, (account) => account.resizes),
      copiedBytes: total(group, (account) => account.copiedBytes),
      shortLived: total(group, (account) => account.shortLived),
    };
  });
  return largestFirst(totals);
}

export function groupTotals(lines: readonly SiteTotals[], nameOf: (site: SiteTotals) => string): GroupTotals[] {
  const totals = groupBy(lines, nameOf).map((group) => ({
    name: nameOf(group[0]),
    blocks: total(group, (site) => site.blocks),
    bytes: total(group, (site) => site.bytes),
    bytesAtPeak: total(group, (site) => site.bytesAtPeak),
  }));
  return largestFirst(totals);
}

export function peakStacks(accounts: readonly Account[], peakEvent: number): PeakFrame[] {
  const top: PeakFrame[] = [];
  const frames = new Map<CallNode, PeakFrame>();
  for (const account of accounts) {
    const { bytes } = account.atPeak(peakEvent);
    if (bytes === 0) continue;
    let added: PeakFrame | undefined = { ...placeOf(account), bytes, children: [] };
    for (let node: CallNode = account.statement; node.parent; node = node.parent) {
      const { routine, file, line } = sites[node.site];
      const frame: PeakFrame = frames.get(node) ?? { name: routine, file, line, bytes: 0, children: [] };
      frame.bytes += bytes;
      if (added) frame.children.push(added);
      added = frames.has(node) ? undefined : frame;
      frames.set(node, frame);
    }
    if (added) top.push(added);
  }
  for (const frame of frames.values()) largestFirst(frame.children);
  return largestFirst(top);
}

/** A line is worth advice once it has done a thing this often. */
const OFTEN = 50;
/** Resizes are wasteful once they have copied the array this many times over; doubling copies it about twice. */
const WASTEFUL = 8;

function adviceFor(group: Account[]): Pick<Advice, "rule" | "message"> | undefined {
  const sum = (
    field: "blocks" | "bytes" | "resizes" | "appends" | "copiedBytes" | "shortLived" | "repeats" | "growths",
  ): number => total(group, (account) => account[field]);
  const finalBytes = Math.max(...group.map((account) => account.lastBytes));
  if (sum("resizes") >= OFTEN && sum("copiedBytes") > WASTEFUL * finalBytes) {
    const message = `${formatCount(sum("resizes"))} resizes copy ${formatBytes(sum("copiedBytes"))} in compiled Fortran`;
    return { rule: sum("appends") > 0 ? "append-in-loop" : "manual-resize", message };
  }
  if (sum("shortLived") < OFTEN) return undefined;
  const blocks = formatCount(sum("shortLived"));
  if (sum("growths") > 0.9 * sum("blocks")) {
    return { rule: "append-in-loop", message: `${blocks} short-lived blocks, each larger than the last` };
  }
  if (sum("repeats") > 0.9 * sum("blocks")) {
    return { rule: "allocate-in-loop", message: `${blocks} short-lived blocks of one size` };
  }
  return undefined;
}

export function adviceOf(accounts: readonly Account[]): Advice[] {
  const costliest = byLine(accounts).map((group) => ({ group, bytes: total(group, (account) => account.bytes) }));
  return largestFirst(costliest).flatMap(({ group }) => {
    const advice = adviceFor(group);
    return advice ? [{ ...placeOf(group[0]), ...advice }] : [];
  });
}
