import { subscriptsOf } from "../../shared/slices.js";
import { chart } from "../chart.js";
import { element, type Part } from "../dom.js";
import { formatNumber, type Plane, sampled } from "./plane.js";

const MOST_POINTS = 2 ** 20;

/** The elements along one dimension; a complex array has a line for each part. */
export async function linePlot(plane: Plane): Promise<Part> {
  const range = sampled(plane.rows, MOST_POINTS);
  const { real = [], imaginary } = await plane.read("numbers", range);
  const name = plane.designator(":");
  const lines = imaginary
    ? [
        { label: "real part", values: real },
        { label: "imaginary part", values: imaginary },
      ]
    : [{ label: name, values: real }];
  const x = { label: "subscript", values: subscriptsOf(range) };
  const plot = chart({ label: `Plot of ${name}`, height: 220, x, lines, format: formatNumber });
  const note = range.step > 1 && element("p", { class: "muted" }, `One element in ${range.step} is shown.`);
  return { node: element("div", {}, plot.node, note), dispose: plot.dispose };
}
