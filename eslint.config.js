import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const nodeFree = { group: ["node:*"], message: "This code also runs in a browser: go through the host interface." };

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
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["server/src/{source,syntax,semantics,rules,translate,runner,migrate,verify,workspace}/**/*.ts"],
    ignores: ["**/node/**"],
    rules: { "no-restricted-imports": ["error", { patterns: [nodeFree] }] },
  },
  {
    files: ["runtime/src/**/*.ts"],
    ignores: ["runtime/src/node.ts", "**/node/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [nodeFree, { group: ["**/server/**"], message: "The runtime stands alone." }] },
      ],
    },
  },
);
