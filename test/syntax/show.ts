const PLACES = new Set(["start", "end", "header", "footer", "head", "contains"]);
const TRIVIA = new Set(["leading", "trailing", "blankBefore", "closingComments"]);

/** A tree as compact text, without positions, comments and the case of names. Every operation is in parentheses. */
export function show(node): string {
  if (node instanceof Map) return show(Object.fromEntries(node));
  if (Array.isArray(node)) return `[${node.map(show).join(", ")}]`;
  if (typeof node !== "object") return String(node);
  const kindSuffix = node.kindParameter ? `_${show(node.kindParameter)}` : "";
  switch (node.kind) {
    case "name":
      return node.key;
    case "integer":
    case "real":
      return node.text + kindSuffix;
    case "string":
      return JSON.stringify(node.value) + kindSuffix;
    case "logical":
      return `.${node.value}.${kindSuffix}`;
    case "unary":
      return `(${node.operator} ${show(node.operand)})`;
    case "binary":
      return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
    case "member":
      return `${show(node.base)}%${show(node.name)}`;
    case "apply":
      return `${show(node.base)}(${node.args.map(show).join(", ")})`;
    case "range":
      return [node.lower, node.upper, node.stride].map((part) => (part ? show(part) : "")).join(":");
    case "assignment":
      return `${node.label ? `${node.label} ` : ""}${show(node.target)} = ${show(node.value)}`;
  }
  const fields = Object.entries(node)
    .filter(
      ([key, value]) =>
        key !== "kind" && !TRIVIA.has(key) && (!PLACES.has(key) || !("start" in node)) && value !== undefined,
    )
    .filter(([key]) => key !== "header")
    .map(([key, value]) => [key, show(value)])
    .filter(([, text]) => text !== "[]" && text !== "{}" && text !== "false");
  if (!node.kind && fields.length === 1 && /^(value|name|statements)$/.test(fields[0][0])) return fields[0][1];
  return `${node.kind ?? ""}{${fields.map(([key, text]) => `${key}: ${text}`).join(", ")}}`;
}
