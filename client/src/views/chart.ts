import uPlot from "uplot";
import { element, type Part, themeColour } from "./dom.js";

export interface ChartSpec {
  label: string;
  height: number;
  x: { label: string; values: ArrayLike<number> };
  lines: { label: string; values: ArrayLike<number> }[];
  format(value: number): string;
  /** Draws a quantity that holds between the points, from zero upward. */
  steps?: boolean;
  /** What the legend adds about the point under the pointer, and what a click on it does. */
  points?: { describe(index: number): string; choose(index: number): void };
}

const LINE_COLOURS = ["charts-blue", "charts-red"];
const WHOLE_STEPS = Array.from({ length: 15 }, (_, power) => [1, 2, 5].map((digit) => digit * 10 ** power)).flat();
const BINARY_STEPS = Array.from({ length: 50 }, (_, power) => 2 ** power);

/** uPlot leaves a gap at null, and loses its scale at NaN or an infinity. */
function withGaps(values: ArrayLike<number>): (number | null)[] {
  return Array.from(values, (value) => (Number.isFinite(value) ? value : null));
}

function axis(options: uPlot.Axis): uPlot.Axis {
  const rule = { stroke: "rgba(128, 128, 128, 0.2)", width: 1 };
  const font = `11px ${getComputedStyle(document.body).fontFamily}`;
  return { stroke: () => themeColour("foreground"), grid: rule, ticks: rule, font, ...options };
}

function optionsOf({ height, x, lines, format, steps, points }: ChartSpec): uPlot.Options {
  const series = lines.map(({ label }, index): uPlot.Series => ({
    label,
    width: 1.5,
    stroke: () => themeColour(LINE_COLOURS[index]),
    dash: index > 0 && x.values.length < 2000 ? [6, 3] : undefined,
    value: (_, value, _line, index) =>
      value === null ? "–" : format(value) + (points && index !== null ? points.describe(index) : ""),
    ...(steps && {
      paths: uPlot.paths.stepped?.({ align: 1 }),
      fill: "rgba(55, 148, 255, 0.15)",
      points: { show: false },
    }),
  }));
  return {
    width: 300,
    height,
    scales: { x: { time: false }, y: steps ? { range: (_, _low, high) => [0, Math.max(1, high * 1.1)] } : {} },
    axes: [
      axis({ incrs: WHOLE_STEPS, size: 30, space: 70 }),
      axis({ size: 72, space: 22, values: (_, ticks) => ticks.map(format), ...(steps && { incrs: BINARY_STEPS }) }),
    ],
    series: [{ label: x.label, value: (_, value) => String(value ?? "–") }, ...series],
  };
}

/** A line chart that follows its width and the theme. Dragging zooms in, and a double click zooms out. */
export function chart(spec: ChartSpec): Part {
  const node = element("div", { class: "chart", role: "img", "aria-label": spec.label });
  const data: uPlot.AlignedData = [Array.from(spec.x.values), ...spec.lines.map(({ values }) => withGaps(values))];
  const plot = new uPlot(optionsOf(spec), data, node);
  const { points } = spec;
  if (points) {
    plot.over.classList.add("clickable");
    // uPlot swallows the click that ends a drag.
    plot.over.addEventListener("click", () => typeof plot.cursor.idx === "number" && points.choose(plot.cursor.idx));
  }
  const width = new ResizeObserver(() => {
    if (node.clientWidth > 0 && node.clientWidth !== plot.width) {
      plot.setSize({ width: node.clientWidth, height: spec.height });
    }
  });
  const theme = new MutationObserver(() => plot.redraw(false));
  width.observe(node);
  theme.observe(document.documentElement, { attributeFilter: ["style"] });
  return {
    node,
    dispose() {
      width.disconnect();
      theme.disconnect();
      plot.destroy();
    },
  };
}
