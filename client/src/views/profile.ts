import {
  newerProfileFault,
  type Profile,
  type ProfileEntry,
  type SiteTotals,
} from "../../../runtime/src/profiler/profile.js";
import { profileFigures } from "../shared/profile-figures.js";
import { formatBytes, formatPlace } from "../shared/wording.js";
import { chart, type ChartSpec } from "./chart.js";
import { type Child, type Column, element, type Part, table } from "./dom.js";
import type { Inspector } from "./inspector.js";

const MOST_ROWS = 100;

function section<Row>(title: string, columns: Column<Row>[], rows: Row[]): Child {
  if (rows.length === 0) return undefined;
  const heading = rows.length > MOST_ROWS ? `${title} (the largest ${MOST_ROWS} of ${rows.length})` : title;
  return element("div", {}, element("h3", {}, heading), table(title, columns, rows.slice(0, MOST_ROWS)));
}

/** Each point of the timeline leads to the line that allocated its block. */
function timelinePoints({ sites, timeline }: Profile, inspector: Inspector): ChartSpec["points"] {
  const siteAt = (index: number): SiteTotals | undefined => {
    const site: SiteTotals | undefined = sites[timeline.sites[index]];
    return site?.line ? site : undefined;
  };
  return {
    describe(index) {
      const site = siteAt(index);
      return site ? `; ${site.name}, ${formatPlace({ path: site.file, line: site.line })}` : "";
    },
    choose(index) {
      const site = siteAt(index);
      if (site) inspector.reveal({ path: site.file, line: site.line });
    },
  };
}

/** The figures, the timeline, the lost blocks and the allocating lines of a profiled run. */
export function profileView(profile: Profile, inspector: Inspector): Part {
  const fault = newerProfileFault(profile);
  if (fault) return { node: element("p", { class: "message warning" }, `This is ${fault}.`), dispose: () => {} };
  const place = ({ file, line }: { file: string; line: number }): Child =>
    line > 0 ? inspector.linkTo({ path: file, line }) : "TypeScript";
  const columns: Column<ProfileEntry>[] = [
    { title: "Variable", style: "code", content: ({ name }) => name },
    { title: "Allocated at", content: place },
    { title: "Blocks", style: "number", content: ({ blocks }) => blocks.toLocaleString("en-US") },
    { title: "Bytes", style: "number", content: ({ bytes }) => formatBytes(bytes) },
  ];
  const atPeak: Column<SiteTotals> = { title: "At peak", style: "number", content: (s) => formatBytes(s.bytesAtPeak) };

  const figures = profileFigures(profile).map(({ name, value, alarming }) =>
    element("div", { class: alarming ? "alarming" : "" }, element("dt", {}, name), element("dd", {}, value)),
  );
  const timeline = chart({
    label: `Memory timeline, with a peak of ${formatBytes(profile.peakBytes)}`,
    height: 130,
    x: { label: "event", values: profile.timeline.events },
    lines: [{ label: "in use", values: profile.timeline.bytes }],
    format: (bytes) => formatBytes(bytes).replace(".0 ", " "),
    steps: true,
    points: timelinePoints(profile, inspector),
  });
  const advice = profile.advice.map((item) => element("p", { class: "message warning" }, place(item), item.message));
  const node = element(
    "section",
    { class: "profile", "aria-label": "Memory profile" },
    element("dl", { class: "figures" }, ...figures),
    profile.allocations > 0 ? timeline.node : element("p", { class: "muted" }, "The run allocated nothing."),
    section("Lost blocks", columns, profile.lost),
    section("Allocations by line", [...columns, atPeak], profile.sites),
    ...advice,
  );
  return { node, dispose: timeline.dispose };
}
