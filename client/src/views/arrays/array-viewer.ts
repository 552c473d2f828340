import type { Variable } from "../../../../server/src/runner/session-protocol.js";
import type { ArrayOutput } from "../../shared/messages.js";
import { cutSlice, sizeOf, unpackSlice } from "../../shared/slices.js";
import { formatBounds, messageOf } from "../../shared/wording.js";
import { button, type Child, element, fill, latestOnly, type Part, select } from "../dom.js";
import type { Inspector } from "../inspector.js";
import { grid } from "./grid.js";
import { heatMap } from "./heat-map.js";
import { linePlot } from "./line-plot.js";
import { Plane, type SliceReader } from "./plane.js";

type Mode = "Grid" | "Plot" | "Heat map";

function modesOf({ element, rank }: Variable): Mode[] {
  if (element === "character" || element === "object") return ["Grid"];
  return rank > 1 ? ["Grid", "Plot", "Heat map"] : ["Grid", "Plot"];
}

/** One array as a grid, a plot or a heat map, with the controls that choose a slice of it. */
export class ArrayViewer implements Part {
  readonly node = element("div", { class: "array" });
  private readonly controls = element("div", { class: "controls" });
  private readonly stage = element("div", { class: "stage" });
  private mode: Mode = "Grid";
  private allDigits = false;
  private plane: Plane;
  private shown: Part | undefined;
  private disposed = false;
  private readonly redraw = latestOnly(() => this.draw().catch((error) => this.fail(error)));

  constructor(
    variable: Variable,
    private readonly reader: SliceReader,
  ) {
    this.plane = new Plane(variable, variable.bounds ?? [], reader);
    this.layOut();
  }

  /** Shows the array after a run, from the same angle where its bounds and type still allow that. */
  update(variable: Variable): void {
    const old = this.plane.variable;
    if (formatBounds(old) === formatBounds(variable) && old.type === variable.type) return this.redraw();
    this.plane = new Plane(variable, variable.bounds ?? [], this.reader);
    if (!modesOf(variable).includes(this.mode)) this.mode = "Grid";
    this.layOut();
  }

  dispose(): void {
    this.disposed = true;
    this.shown?.dispose();
  }

  private get hasFractions(): boolean {
    return ["real", "complex"].includes(this.plane.variable.element);
  }

  private layOut(): void {
    const { variable } = this.plane;
    const tabs = modesOf(variable).map((mode) => {
      const choose = (): void => {
        this.mode = mode;
        for (const tab of tabs) tab.ariaPressed = String(tab.textContent === mode);
        this.showControls();
      };
      return button({ class: "tab", "aria-pressed": String(mode === this.mode) }, choose, mode);
    });
    const title = element("span", { class: "code" }, `${variable.type} :: ${variable.name}${formatBounds(variable)}`);
    const group = element("div", { class: "tabs", role: "group", "aria-label": `View of ${variable.name}` }, ...tabs);
    fill(this.node, element("div", { class: "bar" }, title, group), this.controls, this.stage);
    this.showControls();
  }

  private showControls(focused?: string): void {
    const { bounds, rowDimension, columnDimension } = this.plane;
    const line = this.mode === "Plot";
    const axes = line ? [rowDimension] : [rowDimension, columnDimension];
    fill(
      this.controls,
      bounds.length > (line ? 1 : 2) && this.axisChoice(line ? "Along" : "Rows", "rowDimension"),
      bounds.length > 2 && !line && this.axisChoice("Columns", "columnDimension"),
      ...bounds.map((_, dimension) => !axes.includes(dimension) && this.subscriptChoice(dimension)),
      this.mode === "Grid" && this.hasFractions && this.digitsChoice(),
    );
    if (focused) this.controls.querySelector<HTMLElement>(`[aria-label="${focused}"]`)?.focus();
    this.redraw();
  }

  private axisChoice(label: string, axis: "rowDimension" | "columnDimension"): Child {
    const options = this.plane.bounds.map((_, d): [string, string] => [String(d), `dimension ${d + 1}`]);
    const choice = select(label, options, String(this.plane[axis]), (value) => {
      this.plane.show(axis, Number(value));
      this.showControls(label);
    });
    return element("label", {}, label, choice);
  }

  private subscriptChoice(dimension: number): Child {
    const [lower, upper] = this.plane.bounds[dimension];
    const value = String(this.plane.subscripts[dimension]);
    const input = element("input", { type: "number", min: String(lower), max: String(upper), value, required: "" });
    input.addEventListener("input", () => {
      if (!input.validity.valid) return;
      this.plane.subscripts[dimension] = input.valueAsNumber;
      this.redraw();
    });
    return element("label", {}, `Subscript ${dimension + 1}`, input);
  }

  private digitsChoice(): Child {
    const box = element("input", { type: "checkbox" });
    box.checked = this.allDigits;
    box.addEventListener("change", () => {
      this.allDigits = box.checked;
      this.redraw();
    });
    return element("label", { class: "muted" }, box, "All digits");
  }

  private async draw(): Promise<void> {
    const { plane, mode } = this;
    if (sizeOf(plane.bounds) === 0) return this.fail("The array has no elements.");
    if (mode === "Grid")
      return this.present(grid(plane, this.allDigits || !this.hasFractions, (error) => this.fail(error)));
    this.present(await (mode === "Plot" ? linePlot(plane) : heatMap(plane)));
  }

  private present(part: Part): void {
    if (this.disposed) return part.dispose();
    this.shown?.dispose();
    this.shown = part;
    fill(this.stage, part.node);
  }

  private fail(error: unknown): void {
    this.present({ node: element("p", { class: "muted" }, messageOf(error)), dispose() {} });
  }
}

/** The result of a cell: from its own elements where it carries them, and else from the session. */
export function arrayOutput({ variable, elements }: ArrayOutput, inspector: Inspector): Part {
  if (!elements) return new ArrayViewer(variable, (request) => inspector.slice(request));
  const whole = unpackSlice(elements);
  return new ArrayViewer(variable, async ({ selectors }) => cutSlice(whole, variable.bounds ?? [], selectors));
}
