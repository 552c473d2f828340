export type Child = Node | string | undefined;

/** Strings become text nodes, so that no name from the source is ever read as markup. */
export function tag<K extends keyof HTMLElementTagNameMap>(
  name: K,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(name);
  if (className) node.className = className;
  node.append(...children.filter((child) => child !== undefined));
  return node;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const node = tag("button", className, ...children);
  node.addEventListener("click", onClick);
  return node;
}

export function section(id: string, title: string, note: string, ...content: Child[]): HTMLElement {
  const node = tag("section", "", tag("h2", "", title), tag("p", "note", note), ...content);
  node.id = id;
  return node;
}
