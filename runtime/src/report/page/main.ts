import { counted, formatAmount, formatBytes, formatCount } from "../../profiler/format.js";
import { formatPlace } from "../../memory/position.js";
import type { Profile } from "../../profiler/profile.js";
import type { ReportData } from "../report-data.js";
import { type Child, section, tag } from "./dom.js";
import { flameGraph } from "./flame.js";
import { entrySection, groupSection, lineSection } from "./tables.js";
import { timelineChart } from "./timeline.js";

function figures({ peakBytes, allocations, copiedBytes, lost, liveAtExit }: Profile): HTMLElement {
  const figure = (name: string, value: string, style = ""): HTMLElement =>
    tag("div", style, tag("dt", "", name), tag("dd", "", value));
  return tag(
    "dl",
    "figures",
    figure("Peak", formatBytes(peakBytes)),
    figure("Allocations", formatCount(allocations)),
    figure("Copied by resizes", formatBytes(copiedBytes)),
    figure("Live at exit", formatAmount(liveAtExit)),
    figure("Lost", formatAmount(lost), lost.length > 0 ? "alarming" : ""),
  );
}

function adviceSection({ advice }: Profile): Child {
  if (advice.length === 0) return undefined;
  const items = advice.map((item) => {
    const command = tag("code", "", `farport explain ${item.rule}`);
    return tag("li", "", tag("code", "", item.name), ` at ${formatPlace(item)}: ${item.message}. See `, command, ".");
  });
  return section(
    "advice",
    "Worth a look",
    "Costly habits, and the rule whose fix removes each.",
    tag("ul", "", ...items),
  );
}

function sections(data: ReportData): Child[] {
  const { profile } = data;
  if (profile.allocations === 0) return [tag("p", "note", "The run allocated nothing.")];
  const events = counted(profile.allocations + profile.deallocations, "event");
  const time = `Time counts allocations and releases: ${events}. Drag to zoom in, and double-click to zoom out.`;
  const flame = "Each call above those that it made, down to the variables. Click a bar to zoom.";
  return [
    section("timeline", "Bytes in use", time, timelineChart(profile)),
    profile.peakBytes > 0 ? section("peak", "At the peak", flame, flameGraph(profile)) : undefined,
    entrySection(data, "lost", "Lost", "Never released, and no variable leads to it any more.", profile.lost),
    adviceSection(profile),
    lineSection(data),
    tag("div", "pair", groupSection("Routine", profile.routines), groupSection("Module", profile.modules)),
    entrySection(data, "live", "Live at exit", "Not released, but still within reach: no leak.", profile.liveAtExit),
  ];
}

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as ReportData;
if (data.title) document.title = `${data.title}: memory profile`;
const heading = tag("h1", "", "Memory profile", data.title ? tag("span", "", data.title) : undefined);
document.body.append(tag("main", "", heading, figures(data.profile), ...sections(data)));
