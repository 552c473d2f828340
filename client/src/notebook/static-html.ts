// What viewers without Farport show of an array or a profile: plain HTML, with no script.
import type { Profile, ProfileEntry } from "../../../runtime/src/profiler/profile.js";
import type { ArrayOutput } from "../shared/messages.js";
import { profileFigures } from "../shared/profile-figures.js";
import { extentOf, sizeOf } from "../shared/slices.js";
import { counted, formatBounds, formatBytes, formatPlace } from "../shared/wording.js";

const MOST_ROWS = 20;
const MOST_COLUMNS = 10;
const [CHART_WIDTH, CHART_HEIGHT] = [480, 100];

function escaped(text: string | number): string {
  return String(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function table(caption: string, head: (string | number)[], rows: (string | number)[][]): string {
  const line = (cells: (string | number)[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join("")}</tr>\n`;
  const body = rows.map((cells) => line(cells, "td")).join("");
  return `<table>\n<caption>${escaped(caption)}</caption>\n${line(head, "th")}${body}</table>\n`;
}

/** The upper left corner of the first plane. */
export function arrayHtml({ variable, elements }: ArrayOutput): string {
  const declaration = `${variable.type} :: ${variable.name}${formatBounds(variable)}`;
  const { bounds = [] } = variable;
  const text = elements?.text;
  if (!text) return `<pre>${escaped(`${declaration}\n${variable.preview}`)}</pre>\n`;

  const [down, across = [1, 1]] = bounds;
  const offsets = (extent: number, most: number): number[] => [...Array(Math.min(extent, most)).keys()];
  const [rows, columns] = [offsets(extentOf(down), MOST_ROWS), offsets(extentOf(across), MOST_COLUMNS)];
  const shown = rows.length * columns.length;
  return table(
    shown < sizeOf(bounds) ? `${declaration}, ${shown} of ${counted(sizeOf(bounds), "element")}` : declaration,
    ["", ...columns.map((j) => (bounds.length > 1 ? across[0] + j : "value"))],
    rows.map((i) => [down[0] + i, ...columns.map((j) => text[i + j * extentOf(down)])]),
  );
}

function timelineSvg({ timeline: { events, bytes }, peakBytes }: Profile): string {
  const x = (event: number): number => Math.round((event / (events.at(-1) || 1)) * CHART_WIDTH);
  const y = (value: number): number => Math.round((1 - value / (peakBytes || 1)) * CHART_HEIGHT);
  const steps = events.map((event, i) => `H${x(event)}V${y(bytes[i])}`).join("");
  const size = `width="${CHART_WIDTH}" height="${CHART_HEIGHT}"`;
  const path = `<path d="M0 ${CHART_HEIGHT}${steps}V${CHART_HEIGHT}Z" fill="#3794ff" fill-opacity="0.5"/>`;
  return `<svg ${size} role="img" aria-label="Memory timeline">${path}</svg>\n`;
}

export function profileText(profile: Profile): string {
  return profileFigures(profile)
    .map(({ name, value }) => `${name}: ${value}`)
    .join("; ");
}

export function profileHtml(profile: Profile): string {
  const entries = (caption: string, list: ProfileEntry[]): string => {
    const rows = list.map(({ name, file, line, blocks, bytes }) => [
      name,
      formatPlace({ path: file, line }),
      blocks,
      formatBytes(bytes),
    ]);
    return rows.length === 0 ? "" : table(caption, ["Variable", "Allocated at", "Blocks", "Bytes"], rows);
  };
  const tables =
    entries("Lost blocks", profile.lost) + entries("Allocations by line", profile.sites.slice(0, MOST_ROWS));
  return `<p>${escaped(profileText(profile))}</p>\n${timelineSvg(profile)}${tables}`;
}
