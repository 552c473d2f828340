import { formatPlace } from "../memory/position.js";
import { checkProfileVersion, type Profile, type ProfileEntry } from "./profile.js";

const UNITS = ["KiB", "MiB", "GiB", "TiB", "PiB"];

/** @internal Such as "512 B" or "1.5 MiB". */
export function formatBytes(bytes: number): string {
  if (Math.abs(bytes) < 1024) return `${bytes} B`;
  let unit = 0;
  for (bytes /= 1024; Math.abs(bytes) >= 1023.95 && unit < UNITS.length - 1; bytes /= 1024) unit++;
  return `${bytes.toFixed(1)} ${UNITS[unit]}`;
}

/** Such as "1,000,000". */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Such as "1.5 MiB in 3 blocks", or "nothing". */
export function formatAmount(entries: readonly ProfileEntry[]): string {
  if (entries.length === 0) return "nothing";
  const sum = (field: "blocks" | "bytes"): number => entries.reduce((total, entry) => total + entry[field], 0);
  return `${formatBytes(sum("bytes"))} in ${counted(sum("blocks"), "block")}`;
}

const MOST_ROWS = 10;

function section<T>(title: string, items: readonly T[], rows: (shown: readonly T[]) => string[]): string[] {
  if (items.length === 0) return [];
  const more = items.length > MOST_ROWS ? [`and ${counted(items.length - MOST_ROWS, "more line")}`] : [];
  return ["", title, ...[...rows(items.slice(0, MOST_ROWS)), ...more].map((row) => `  ${row}`)];
}

function entryRows(entries: readonly ProfileEntry[]): string[] {
  const width = (cell: (entry: ProfileEntry) => string): number =>
    Math.max(...entries.map((entry) => cell(entry).length));
  const blocks = (entry: ProfileEntry): string => counted(entry.blocks, "block").padEnd(entry.blocks === 1 ? 8 : 0);
  const [blocksWidth, nameWidth] = [width(blocks), width((entry) => entry.name)];
  return entries.map((entry) =>
    [
      formatBytes(entry.bytes).padStart(10),
      blocks(entry).padStart(blocksWidth),
      entry.name.padEnd(nameWidth),
      formatPlace(entry),
    ].join("  "),
  );
}

/** A summary for a terminal, ending in a newline. */
export function formatProfile(profile: Profile): string {
  checkProfileVersion(profile);
  const { lost, liveAtExit, liveAtPeak, advice } = profile;
  const copying = ` (${counted(profile.resizes, "resize")}, copying ${formatBytes(profile.copiedBytes)})`;
  const lines = [
    "Memory profile",
    `  peak          ${formatAmount(liveAtPeak)}`,
    `  allocations   ${formatCount(profile.allocations)}${profile.resizes > 0 ? copying : ""}`,
    `  releases      ${formatCount(profile.deallocations)}`,
    `  lost          ${formatAmount(lost)}`,
    `  live at exit  ${formatAmount(liveAtExit)}`,
    ...section("Live at the peak", liveAtPeak, entryRows),
    ...section("Lost, by the line that allocated it", lost, entryRows),
    ...section("Live at exit", liveAtExit, entryRows),
    ...section("Worth a look", advice, (shown) =>
      shown.map((item) => `${formatPlace(item)}: '${item.name}': ${item.message} (farport explain ${item.rule})`),
    ),
  ];
  // A file's name must not steer the terminal.
  return lines.map((line) => `${line.replace(/\p{Cc}/gu, "?")}\n`).join("");
}
