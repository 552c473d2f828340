import { hierarchy, type HierarchyRectangularNode, partition } from "d3-hierarchy";
import { formatBytes } from "../../profiler/format.js";
import { formatPlace } from "../../memory/position.js";
import type { PeakFrame, Profile } from "../../profiler/profile.js";
import { button, tag } from "./dom.js";

type Frame = HierarchyRectangularNode<PeakFrame>;

const ROW_HEIGHT = 26;
/** Frames narrower than this part of the width appear only after a zoom. */
const NARROWEST = 0.002;

function labelOf({ data, children, parent }: Frame): string {
  return children && parent && data.line > 0 ? `${data.name}:${data.line}` : data.name;
}

function describe({ data, parent }: Frame, total: number): string {
  const share = `${formatBytes(data.bytes)}, ${((100 * data.bytes) / total).toFixed(1)}% of the peak`;
  return parent ? `${data.name} at ${formatPlace(data)}: ${share}` : `Everything: ${formatBytes(total)}`;
}

/** Callers above their callees, and variables at the bottom. A click fills the width with a frame. */
export function flameGraph({ peakStacks, peakBytes }: Profile): HTMLElement {
  const whole: PeakFrame = { name: "all", file: "", line: 0, bytes: peakBytes, children: peakStacks };
  const root = partition<PeakFrame>()(hierarchy(whole).sum(({ children, bytes }) => (children.length > 0 ? 0 : bytes)));
  const graph = tag("div", "flame");
  const caption = tag("figcaption", "", describe(root, peakBytes));

  function bar(frame: Frame, left: number, width: number): HTMLElement {
    const text = describe(frame, peakBytes);
    const parts = [labelOf(frame), tag("span", "", formatBytes(frame.data.bytes))];
    const node = button(frame.children ? "call" : "variable", () => draw(frame)?.focus(), ...parts);
    node.title = text;
    Object.assign(node.style, {
      left: `${100 * left}%`,
      width: `${100 * width}%`,
      top: `${frame.depth * ROW_HEIGHT}px`,
    });
    for (const event of ["focus", "pointerenter"]) node.addEventListener(event, () => (caption.textContent = text));
    return node;
  }

  /** Returns the bar of the frame in focus. */
  function draw(focus: Frame): HTMLElement | undefined {
    const span = focus.x1 - focus.x0;
    const shown = focus.descendants().filter(({ x0, x1 }) => (x1 - x0) / span >= NARROWEST);
    const callers = focus.ancestors().slice(1).reverse();
    const bars = shown.map((frame) => bar(frame, (frame.x0 - focus.x0) / span, (frame.x1 - frame.x0) / span));
    graph.replaceChildren(...callers.map((frame) => bar(frame, 0, 1)), ...bars);
    graph.style.height = `${(shown[shown.length - 1].depth + 1) * ROW_HEIGHT}px`;
    return bars[0];
  }

  draw(root);
  return tag("figure", "", graph, caption);
}
