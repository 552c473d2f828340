// An ESLint rule that holds the layers of docs/architecture.md: each part of the source imports only the parts listed for it.
import { dirname, relative, resolve, sep } from "node:path";
import { root } from "../paths.mjs";

const FRONT_END = ["source", "syntax", "semantics", "analysis"];
const BACK_END = ["tree", "optimise", "translate", "runtime"];
const CORE = [...FRONT_END, ...BACK_END, "rules", "workspace", "cache", "runner", "migrate", "verify"];

/** A part is a folder of server/src/, or all of runtime/ or of client/. */
const MAY_IMPORT = {
  runtime: [],
  source: [],
  syntax: ["source"],
  // Constants are folded with the runtime's own arithmetic.
  semantics: ["source", "syntax", "runtime"],
  analysis: ["source", "syntax", "semantics"],
  rules: FRONT_END,
  tree: [],
  optimise: ["tree", "runtime"],
  translate: [...FRONT_END, ...BACK_END],
  workspace: [...FRONT_END, "rules"],
  cache: ["source", "workspace"],
  runner: [...FRONT_END, ...BACK_END],
  migrate: [...FRONT_END, ...BACK_END, "workspace", "runner"],
  verify: [...FRONT_END, "runtime", "rules", "workspace"],
  lsp: CORE,
  cli: [...CORE, "lsp"],
  client: ["lsp", "runner", "runtime"],
};

/** A node of the tree carries its origin as data. These parts may name its type, but run no code that knows Fortran. */
const MAY_IMPORT_TYPES = { tree: ["source"], optimise: ["source"] };

function partOf(path) {
  const [top, folder, part] = relative(root, path).split(sep);
  if (folder !== "src") return undefined;
  return top === "server" ? part : top;
}

export default {
  meta: { type: "problem", schema: [] },
  create(context) {
    const own = partOf(context.filename);
    const check = (node) => {
      const specifier = node.source?.value;
      if (typeof specifier !== "string" || !specifier.startsWith(".")) return;
      const other = partOf(resolve(dirname(context.filename), specifier));
      if (other === undefined || other === own || MAY_IMPORT[own]?.includes(other)) return;
      if ((node.importKind ?? node.exportKind) === "type" && MAY_IMPORT_TYPES[own]?.includes(other)) return;
      context.report({
        node,
        message: `${own}/ must not import ${other}/. The layers are in scripts/lint/layers.mjs.`,
      });
    };
    return { "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration": check };
  },
};
