/**
 * The strongly connected components of a graph: nodes that reach one another are mapped to the same one of them.
 * This is Kosaraju's algorithm, with no recursion, since a chain can be thousands of nodes long.
 */
export function componentsOf<Node>(nodes: readonly Node[], successorsOf: (node: Node) => Node[]): Map<Node, Node> {
  const predecessors = new Map(nodes.map((node): [Node, Node[]] => [node, []]));
  const finished: Node[] = [];
  const seen = new Set<Node>();
  const path: { node: Node; left: Node[] }[] = [];
  const enter = (node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    const left = [...new Set(successorsOf(node))];
    for (const next of left) predecessors.get(next)?.push(node);
    path.push({ node, left });
  };
  for (const start of nodes) {
    enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.left.length > 0) enter(top.left.pop() as Node);
      else finished.push((path.pop() as typeof top).node);
    }
  }
  const components = new Map<Node, Node>();
  for (const leader of finished.reverse()) {
    const pending = [leader];
    for (const node of pending) {
      if (components.has(node)) continue;
      components.set(node, leader);
      for (const earlier of predecessors.get(node) ?? []) pending.push(earlier);
    }
  }
  return components;
}
