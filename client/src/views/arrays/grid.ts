import { extentOf, subscriptsOf } from "../../shared/slices.js";
import { element, fill, latestOnly, type Part } from "../dom.js";
import { formatNumber, type Plane, type Range } from "./plane.js";

const ROW_HEIGHT = 22;
const VISIBLE_ROWS = 12;
const HEADER_WIDTH = 72;
const SCROLL_BAR = 16;
/** Browsers limit an element's size, so beyond this the scroll bar is scaled. */
const LARGEST_SIDE = 15_000_000;
const EXACT_WIDTHS = { integer: 96, real: 190, complex: 380, logical: 64, character: 190, object: 380 };
const ROUNDED_WIDTHS = { ...EXACT_WIDTHS, real: 104, complex: 220 };
const LONG_INTEGER_WIDTH = 164;

function rounded(text: string): string {
  return text.replace(/\d+\.\d+(e[-+]?\d+)?/gi, (digits) => formatNumber(Number(digits)));
}

/** The subscripts to show, where `room` of them fit and the scroll bar has gone `offset` of `travel`. */
function visibleRange(bounds: [number, number], room: number, offset: number, travel: number): Range {
  const count = Math.min(extentOf(bounds), Math.max(1, room));
  const hidden = extentOf(bounds) - count;
  const first = bounds[0] + (travel > 0 ? Math.min(hidden, Math.round((offset / travel) * hidden)) : 0);
  return { first, last: first + count - 1 };
}

/** Elements with their Fortran subscripts. Only those in sight are fetched and drawn. */
export function grid(plane: Plane, exact: boolean, fail: (error: unknown) => void): Part {
  const [height, width] = [extentOf(plane.rows), extentOf(plane.columns)];
  const flat = plane.columnDimension === undefined;
  const sheet = element("table", { "aria-rowcount": String(height + 1), "aria-colcount": String(width + 1) });
  const canvas = element("div", {}, sheet);
  const label = `Elements of ${plane.designator(":", ":")}`;
  const node = element("div", { class: "grid", tabindex: "0", role: "region", "aria-label": label }, canvas);
  const visibleRows = Math.min(height, VISIBLE_ROWS);
  const { type, element: kind } = plane.variable;
  const widest = /^integer\((8|16)\)/.test(type) ? LONG_INTEGER_WIDTH : (exact ? EXACT_WIDTHS : ROUNDED_WIDTHS)[kind];

  const draw = async (): Promise<void> => {
    const columnWidth = Math.max(48, Math.min(widest, node.clientWidth - HEADER_WIDTH));
    canvas.style.width = `${Math.min(LARGEST_SIDE, HEADER_WIDTH + width * columnWidth)}px`;
    const room = Math.floor((node.clientWidth - HEADER_WIDTH) / columnWidth);
    const rows = visibleRange(plane.rows, visibleRows, node.scrollTop, node.scrollHeight - node.clientHeight);
    const columns = visibleRange(plane.columns, room, node.scrollLeft, node.scrollWidth - node.clientWidth);
    const patch = await plane.read("text", rows, columns);

    const across = subscriptsOf(columns);
    const heads = across.map((column) => element("th", { scope: "col" }, flat ? "value" : String(column)));
    const lines = subscriptsOf(rows).map((row, i) => {
      const cells = across.map((column, j) => {
        const text = patch.text?.[patch.position(i, j)] ?? "";
        return element("td", { title: `${plane.designator(row, column)} = ${text}` }, exact ? text : rounded(text));
      });
      const index = { "aria-rowindex": String(row - plane.rows[0] + 2) };
      return element("tr", index, element("th", { scope: "row" }, String(row)), ...cells);
    });
    sheet.style.width = `${HEADER_WIDTH + across.length * columnWidth}px`;
    fill(sheet, element("tr", { "aria-rowindex": "1" }, element("th", { class: "corner" }), ...heads), ...lines);
  };
  const redraw = latestOnly(() => draw().catch(fail));

  canvas.style.height = `${Math.min(LARGEST_SIDE, (height + 1) * ROW_HEIGHT)}px`;
  node.style.maxHeight = `${(visibleRows + 1) * ROW_HEIGHT + SCROLL_BAR}px`;
  node.addEventListener("scroll", redraw);
  const size = new ResizeObserver(() => node.clientWidth > 0 && redraw());
  size.observe(node);
  return { node, dispose: () => size.disconnect() };
}
