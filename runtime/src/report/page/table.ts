import { formatCount } from "../../profiler/format.js";
import { button, type Child, tag } from "./dom.js";

export interface Column<Row> {
  title: string;
  /** What the column sorts by. Numbers start with the largest. */
  key(row: Row): number | string;
  /** By default, the key. */
  show?(row: Row): Child;
}

const FIRST_ROWS = 12;
const collator = new Intl.Collator("en", { numeric: true });

function compare(a: number | string, b: number | string): number {
  return typeof a === "number" ? a - (b as number) : collator.compare(a, b as string);
}

/** A table of at least one row, which a click on a heading sorts. It starts sorted by the column named `first`. */
export function sortableTable<Row>(columns: Column<Row>[], rows: Row[], first: string): HTMLElement {
  const isNumeric = (column: Column<Row>): boolean => typeof column.key(rows[0]) === "number";
  const styleOf = (column: Column<Row>): string => (isNumeric(column) ? "number" : "");
  let sorted = columns.find(({ title }) => title === first) ?? columns[0];
  let descending = isNumeric(sorted);
  let limit = FIRST_ROWS;

  const sortBy = (column: Column<Row>): void => {
    descending = column === sorted ? !descending : isNumeric(column);
    sorted = column;
    draw();
  };
  const showAll = (): void => {
    limit = rows.length;
    draw();
  };
  const cell = (column: Column<Row>, row: Row): HTMLElement => {
    const key = column.key(row);
    return tag(
      "td",
      styleOf(column),
      column.show ? column.show(row) : typeof key === "number" ? formatCount(key) : key,
    );
  };
  const headings = columns.map((column) =>
    tag(
      "th",
      styleOf(column),
      button("", () => sortBy(column), column.title),
    ),
  );
  const body = tag("tbody", "");
  const more = button("more", showAll, `Show all ${formatCount(rows.length)} rows`);

  function draw(): void {
    const ordered = rows.toSorted((a, b) => (descending ? -1 : 1) * compare(sorted.key(a), sorted.key(b)));
    body.replaceChildren();
    for (const row of ordered.slice(0, limit))
      body.append(tag("tr", "", ...columns.map((column) => cell(column, row))));
    headings.forEach((heading, i) => {
      heading.setAttribute("aria-sort", columns[i] !== sorted ? "none" : descending ? "descending" : "ascending");
    });
    more.hidden = rows.length <= limit;
  }

  draw();
  return tag("div", "scroll", tag("table", "", tag("thead", "", tag("tr", "", ...headings)), body), more);
}
