import uPlot from "uplot";
import { formatBytes, formatCount } from "../../profiler/format.js";
import { formatPlace } from "../../memory/position.js";
import type { Profile } from "../../profiler/profile.js";
import { tag } from "./dom.js";

const HEIGHT = 260;
const BYTE_STEPS = Array.from({ length: 50 }, (_, power) => 2 ** power);
const EVENT_STEPS = Array.from({ length: 15 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

/** Read at each drawing, so that the chart follows the colour scheme. */
function colour(name: string): () => string {
  return () => getComputedStyle(document.body).getPropertyValue(`--${name}`);
}

function axis(incrs: number[], format: (value: number) => string): uPlot.Axis {
  const rule = { stroke: colour("rule"), width: 1 };
  return { incrs, stroke: colour("muted"), grid: rule, ticks: rule, values: (_, splits) => splits.map(format) };
}

function describe({ timeline, sites, peakEvent }: Profile, point: number): string {
  const event = timeline.events[point];
  const site = sites[timeline.sites[point]];
  const cause = site ? `, after a change to '${site.name}' from ${formatPlace(site)}` : "";
  const moment = `${event === peakEvent ? "Peak, at event" : "Event"} ${formatCount(event)}`;
  return `${moment}: ${formatBytes(timeline.bytes[point])} in use${cause}`;
}

export function timelineChart(profile: Profile): HTMLElement {
  const { events, bytes } = profile.timeline;
  const peak = Math.max(0, events.indexOf(profile.peakEvent));
  const caption = tag("figcaption", "", describe(profile, peak));
  const holder = tag("div", "chart");
  holder.setAttribute("role", "img");
  holder.setAttribute("aria-label", `Bytes in use over time, with a peak of ${formatBytes(profile.peakBytes)}`);
  const options: uPlot.Options = {
    width: 0,
    height: HEIGHT,
    padding: [12, 32, 0, 0],
    legend: { show: false },
    cursor: { y: false },
    scales: { x: { time: false }, y: { range: (_, __, most) => [0, Math.max(1, 1.05 * most)] } },
    axes: [
      { ...axis(EVENT_STEPS, formatCount), space: 100, size: 32 },
      { ...axis(BYTE_STEPS, formatBytes), size: 84 },
    ],
    series: [
      {},
      {
        stroke: colour("accent"),
        fill: colour("area"),
        width: 1.5,
        paths: uPlot.paths.stepped?.({ align: 1 }),
        points: { show: false, filter: [peak], size: 9, fill: colour("accent") },
      },
    ],
    hooks: { setCursor: [({ cursor }) => void (caption.textContent = describe(profile, cursor.idx ?? peak))] },
  };
  const chart = new uPlot(options, [events, bytes], holder);
  new ResizeObserver(() => chart.setSize({ width: holder.clientWidth, height: HEIGHT })).observe(holder);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => chart.redraw(false, true));
  return tag("figure", "", holder, caption);
}
