import { formatBytes } from "../../profiler/format.js";
import { formatPlace } from "../../memory/position.js";
import type { GroupTotals, ProfileEntry, SiteTotals } from "../../profiler/profile.js";
import { lineKey, type ReportData } from "../report-data.js";
import { type Child, section, tag } from "./dom.js";
import { type Column, sortableTable } from "./table.js";

function bytesColumn<Row>(title: string, key: (row: Row) => number): Column<Row> {
  return { title, key, show: (row) => formatBytes(key(row)) };
}

function placeColumns({ excerpts }: ReportData): Column<ProfileEntry>[] {
  const place = (entry: ProfileEntry): Child => {
    const excerpt = excerpts[lineKey(entry)] as string | undefined;
    return tag("div", "place", formatPlace(entry), excerpt && tag("code", "excerpt", excerpt));
  };
  return [
    { title: "Variable", key: ({ name }) => name, show: ({ name }) => tag("code", "", name) },
    { title: "Allocated at", key: formatPlace, show: place },
  ];
}

/** Blocks that were allocated at some moment; nothing if there were none. */
export function entrySection(
  data: ReportData,
  id: string,
  title: string,
  note: string,
  entries: ProfileEntry[],
): Child {
  if (entries.length === 0) return undefined;
  const columns: Column<ProfileEntry>[] = [
    ...placeColumns(data),
    { title: "Blocks", key: ({ blocks }) => blocks },
    bytesColumn("Bytes", ({ bytes }) => bytes),
  ];
  return section(id, title, note, sortableTable(columns, entries, "Bytes"));
}

const TOTALS: Column<GroupTotals>[] = [
  { title: "Blocks", key: ({ blocks }) => blocks },
  bytesColumn("In all", ({ bytes }) => bytes),
  bytesColumn("At the peak", ({ bytesAtPeak }) => bytesAtPeak),
];

export function lineSection(data: ReportData): Child {
  const columns: Column<SiteTotals>[] = [
    ...placeColumns(data),
    { title: "Routine", key: ({ routine }) => routine },
    ...TOTALS,
    { title: "Resizes", key: ({ resizes }) => resizes },
    bytesColumn("Copied", ({ copiedBytes }) => copiedBytes),
    { title: "Short-lived", key: ({ shortLived }) => shortLived },
  ];
  const note = "Copied is what exact-size resizes copy. A short-lived block is released within eight allocations.";
  return section("lines", "By line", note, sortableTable(columns, data.profile.sites, "At the peak"));
}

export function groupSection(kind: "Routine" | "Module", groups: GroupTotals[]): Child {
  if (groups.every(({ name }) => name === "")) return undefined;
  const noun = kind.toLowerCase();
  const name: Column<GroupTotals> = { title: kind, key: (group) => group.name || `(in no ${noun})` };
  const table = sortableTable([name, ...TOTALS], groups, "At the peak");
  return section(`${noun}s`, `By ${noun}`, `What the lines of each ${noun} allocated, without its calls.`, table);
}
