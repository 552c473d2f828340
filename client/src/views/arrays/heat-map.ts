import { element, type Part } from "../dom.js";
import { formatNumber, lengthOf, type Patch, type Plane, sampled } from "./plane.js";

const MOST_PIXELS = 1024;
/** From dark violet to yellow with rising lightness, so that it reads in either theme and without colour vision. */
const RAMP = [
  [64, 12, 88],
  [58, 84, 140],
  [34, 144, 140],
  [96, 200, 98],
  [250, 230, 40],
];

function magnitudes({ real = new Float64Array(), imaginary }: Patch): Float64Array {
  return imaginary ? real.map((value, i) => Math.hypot(value, imaginary[i])) : real;
}

function finiteRange(values: Float64Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [NaN, NaN];
}

/** Colours each pixel by a share from 0 to 1; one that is not finite stays transparent. */
function paint(width: number, height: number, shareAt: (row: number, column: number) => number): HTMLCanvasElement {
  const image = new ImageData(width, height);
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++, at += 4) {
      const place = shareAt(row, column) * (RAMP.length - 1);
      if (!Number.isFinite(place)) continue;
      const stop = Math.min(RAMP.length - 2, Math.floor(place));
      const [from, to] = [RAMP[stop], RAMP[stop + 1]];
      for (let c = 0; c < 3; c++) image.data[at + c] = from[c] + (to[c] - from[c]) * (place - stop);
      image.data[at + 3] = 255;
    }
  }
  const canvas = element("canvas", { width: String(width), height: String(height) });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function ends(style: string, texts: (string | number)[]): HTMLElement {
  return element("div", { class: `ends ${style}` }, ...texts.map((text) => element("span", {}, String(text))));
}

/** A plane as a picture, laid out as a matrix is written. A complex array shows its magnitudes. */
export async function heatMap(plane: Plane): Promise<Part> {
  const [rows, columns] = [sampled(plane.rows, MOST_PIXELS), sampled(plane.columns, MOST_PIXELS)];
  const [height, width] = [lengthOf(rows), lengthOf(columns)];
  const patch = await plane.read("numbers", rows, columns);
  const values = magnitudes(patch);
  const [low, high] = finiteRange(values);
  const spelled = (name: string): string => (patch.imaginary ? `abs(${name})` : name);

  const picture = paint(width, height, (i, j) => (values[patch.position(i, j)] - low) / (high - low || 1));
  const name = spelled(plane.designator(":", ":"));
  picture.className = "picture";
  picture.role = "img";
  picture.ariaLabel = `Heat map of ${name}, from ${formatNumber(low)} to ${formatNumber(high)}`;
  const scale = paint(1, 64, (row) => 1 - row / 63);
  scale.className = "scale";

  const sampling = rows.step * columns.step > 1 ? `: one row in ${rows.step}, one column in ${columns.step}` : "";
  const readout = element("p", { class: "muted code" }, name + sampling);
  picture.addEventListener("mouseleave", () => (readout.textContent = name + sampling));
  picture.addEventListener("mousemove", ({ offsetX, offsetY }) => {
    const i = Math.max(0, Math.min(height - 1, Math.floor((offsetY / picture.clientHeight) * height)));
    const j = Math.max(0, Math.min(width - 1, Math.floor((offsetX / picture.clientWidth) * width)));
    const place = plane.designator(rows.first + i * rows.step, columns.first + j * columns.step);
    readout.textContent = `${spelled(place)} = ${formatNumber(values[patch.position(i, j)])}`;
  });

  const legend = ends("down", [high, low].map(formatNumber));
  const parts = [ends("down", plane.rows), picture, scale, legend, ends("across", plane.columns)];
  return { node: element("div", {}, element("div", { class: "heat-map" }, ...parts), readout), dispose() {} };
}
