export type Child = Node | string | false | undefined;

/** Builds an element. Children that are strings become text, never markup. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  fill(node, ...children);
  return node;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function icon(name: string): HTMLElement {
  return element("span", { class: `codicon codicon-${name}`, "aria-hidden": "true" });
}

export function button(
  attributes: Record<string, string>,
  action: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const node = element("button", { type: "button", ...attributes }, ...children);
  node.addEventListener("click", action);
  return node;
}

export function iconButton(name: string, label: string, action: () => void, text?: string): HTMLButtonElement {
  return button({ class: "tool", title: label, "aria-label": label }, action, icon(name), text);
}

export function link(text: string, action: () => void): HTMLButtonElement {
  return button({ class: "link" }, action, text);
}

export function select(
  label: string,
  options: [value: string, text: string][],
  chosen: string,
  change: (value: string) => void,
): HTMLSelectElement {
  const items = options.map(([value, text]) => element("option", { value }, text));
  const node = element("select", { "aria-label": label }, ...items);
  node.value = chosen;
  node.addEventListener("change", () => change(node.value));
  return node;
}

export interface Column<Row> {
  title: string;
  style?: "number" | "code" | "code wide";
  content(row: Row): Child;
}

export function table<Row>(label: string, columns: Column<Row>[], rows: Row[]): HTMLElement {
  const head = columns.map(({ title, style = "" }) => element("th", { scope: "col", class: style }, title));
  const line = (row: Row): HTMLElement =>
    element("tr", {}, ...columns.map((column) => element("td", { class: column.style ?? "" }, column.content(row))));
  const parts = [element("thead", {}, element("tr", {}, ...head)), element("tbody", {}, ...rows.map(line))];
  return element("div", { class: "listing" }, element("table", { "aria-label": label }, ...parts));
}

/** The current value of a theme colour, for a canvas. */
export function themeColour(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(`--vscode-${name}`).trim() || "gray";
}

/** A piece of a view that holds observers. */
export interface Part {
  readonly node: HTMLElement;
  dispose(): void;
}

/** Keeps one request in flight, and of those made meanwhile only the last, so that scrolling never builds a queue. */
export function latestOnly(work: () => Promise<void>): () => void {
  let busy = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (busy) return;
    busy = true;
    try {
      while (wanted) {
        wanted = false;
        await work();
      }
    } finally {
      busy = false;
    }
  };
}
