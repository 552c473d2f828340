import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import layers from "./scripts/lint/layers.mjs";

const nodeFree = { group: ["node:*"], message: "This code also runs in a browser: go through the host interface." };
const ownerlessTable = {
  selector:
    ":matches(Program, ExportNamedDeclaration) > VariableDeclaration > * > NewExpression[callee.name=/^Weak(Map|Set)$/]",
  message:
    "Give this table an owner: make it a field, or use the memo of the file, scope or program that it describes.",
};

export default typescript.config(
  { ignores: ["dist", "out", "**/node_modules", "**/fixtures"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: ["grammars/tree-sitter/grammar.js"],
    languageOptions: {
      globals: Object.fromEntries(
        ["grammar", "seq", "choice", "optional", "repeat", "repeat1"].map((name) => [name, "readonly"]),
      ),
    },
  },
  {
    files: ["{server,runtime,client}/src/**/*.ts"],
    plugins: { farport: { rules: { layers } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "farport/layers": "error",
    },
  },
  {
    files: ["server/src/**/*.ts"],
    ignores: ["server/src/translate/kernels/**"],
    rules: { "no-restricted-syntax": ["error", ownerlessTable] },
  },
  {
    files: [
      "server/src/{source,syntax,semantics,analysis,rules,tree,optimise,translate,runner,migrate,verify,workspace}/**/*.ts",
    ],
    ignores: ["**/node/**"],
    rules: { "no-restricted-imports": ["error", { patterns: [nodeFree] }] },
  },
  {
    files: ["runtime/src/**/*.ts"],
    ignores: ["runtime/src/node.ts", "**/node/**"],
    rules: { "no-restricted-imports": ["error", { patterns: [nodeFree] }] },
  },
);
