import type { Variable } from "../../../server/src/runner/session-protocol.js";
import { counted, formatBounds, formatBytes } from "../shared/wording.js";
import { ArrayViewer } from "./arrays/array-viewer.js";
import { type Column, element, fill, link, table } from "./dom.js";
import type { Inspector } from "./inspector.js";

/** The table of live variables, and under it the array that the user has opened. */
export class VariablesView {
  private readonly total = element("span", { class: "muted" });
  private readonly listing = element("div");
  private readonly detail = element("div");
  private open: { name: string; viewer: ArrayViewer } | undefined;
  readonly node = element(
    "section",
    { class: "variables", "aria-label": "Variables" },
    element("div", { class: "bar" }, element("h2", {}, "Variables"), this.total),
    this.listing,
    this.detail,
  );

  constructor(private readonly inspector: Inspector) {
    this.update([]);
  }

  update(variables: Variable[]): void {
    const columns: Column<Variable>[] = [
      { title: "Name", style: "code", content: (v) => (v.bounds ? link(v.name, () => this.toggle(v)) : v.name) },
      { title: "Type", style: "code", content: ({ type }) => type },
      { title: "Bounds", style: "code", content: formatBounds },
      { title: "Bytes", style: "number", content: ({ bytes }) => formatBytes(bytes) },
      { title: "Value", style: "code wide", content: ({ preview }) => element("span", { title: preview }, preview) },
    ];
    const none = variables.length === 0;
    const bytes = variables.reduce((sum, variable) => sum + variable.bytes, 0);
    this.total.textContent = none ? "" : `${counted(variables.length, "variable")}, ${formatBytes(bytes)}`;
    const hint = element("p", { class: "muted" }, "None yet. Run a cell, then choose an array here to look at it.");
    fill(this.listing, none ? hint : table("Live variables", columns, variables));

    const stillLive = variables.find(({ name, bounds }) => name === this.open?.name && bounds);
    if (stillLive) this.open?.viewer.update(stillLive);
    else this.close();
  }

  private toggle(variable: Variable): void {
    const wasOpen = this.open?.name === variable.name;
    this.close();
    if (wasOpen) return;
    const viewer = new ArrayViewer(variable, (request) => this.inspector.slice(request));
    this.open = { name: variable.name, viewer };
    fill(this.detail, viewer.node);
    viewer.node.scrollIntoView({ block: "nearest" });
  }

  private close(): void {
    this.open?.viewer.dispose();
    this.open = undefined;
    fill(this.detail);
  }
}
