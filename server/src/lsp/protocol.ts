// What Farport adds to the Language Server Protocol. Types and constants only: the extension bundles this file too.
import type { Range } from "vscode-languageserver";
import type { SourceText } from "../runner/session-protocol.js";

/**
 * The commands that code actions and lenses name. The server carries them out for a plain client. A client that sets
 * `clientCommands` registers them itself, and the server then leaves them out of its capabilities.
 */
export const COMMANDS = {
  /** Arguments: a document's URI. */
  run: "farport.run",
  /** Arguments: a document's URI. Offered only with `clientCommands`. */
  profile: "farport.profile",
  /** Arguments: a document's URI and a range. Offered only with `clientCommands`. */
  runSelection: "farport.runSelection",
  /** Arguments: a document's URI and, for less than the whole file, a range. */
  translate: "farport.translate",
  /** Arguments: the URI of the document that needs the modules. */
  writeModules: "farport.writeModules",
} as const;

export const FIX_ALL_KIND = "source.fixAll.farport";

/** The `farport.*` settings that the server reads. They win over `farport.json`. */
export interface ServerSettings {
  /** Searched before those of the project; relative to the workspace folder. */
  includeDirs?: string[];
  defines?: Record<string, string>;
  /** For a file whose language id does not give the form. */
  form?: "auto" | "free" | "fixed";
  /** The last column of fixed form; 0 or null leaves it to the project. */
  lineLength?: number | null;
  preprocess?: "auto" | "always" | "never";
  /** The name of a preset, or "". */
  preset?: string;
  rules?: Record<string, "error" | "warning" | "note" | "hint" | "off">;
  /** Shows "Run in Farport" above programs, unless false. */
  codeLens?: boolean;
}

export interface InitializationOptions {
  clientCommands?: boolean;
  /** The user trusts the workspace, so fypp may run the Python in its templates. */
  trusted?: boolean;
  /** For clients that do not answer `workspace/configuration`. */
  settings?: ServerSettings;
  /** In a browser: the URLs of the two WebAssembly files. The rest of dist/ is looked for beside the grammar. */
  wasm?: { runtime: string; grammar: string };
}

export interface DocumentProblem {
  severity: "error" | "warning";
  message: string;
  uri: string;
  range: Range;
}

export interface OutputFile {
  /** Relative, with forward slashes. */
  path: string;
  text: string;
}

export interface SourcesParams {
  /** The document, or with `text` any place in the project whose modules the text may use. */
  uri?: string;
  /** Loose free-form text, such as a cell, to take instead of the document's. */
  text?: string;
}

export interface SourcesResult {
  file: SourceText;
  /** The files that hold the modules, submodules and external procedures which `file` needs, directly or not. */
  context: SourceText[];
  /** The URI of each `path` above, included files too. */
  uris: Record<string, string>;
}

export interface TranslateParams {
  uri: string;
  /** Statements or a procedure; the whole file where absent. */
  range?: Range;
}

export interface TranslateResult {
  /** Formatted TypeScript. */
  code: string;
  /** For each line of `code`, the line of the document that it came from, both counted from 0, or null. */
  lineMap: (number | null)[];
  problems: DocumentProblem[];
}

export interface MigrateParams {
  folderUri: string;
  /** Where the files will be written, for the project's name and its source maps. "typescript" in the folder by default. */
  outUri?: string;
  /** Of several main programs, the URI of the file to keep; null keeps none, for a library. */
  program?: string | null;
  checks?: boolean;
  /** Procedures that cannot be translated throw when called. True unless given. */
  keepGoing?: boolean;
  /** Progress goes to this token. */
  workDoneToken?: number | string;
}

export interface MigrateResult {
  /** Empty where a problem stopped the translation. */
  files: OutputFile[];
  /** Where nothing was migrated because there are several main programs: the URIs of their files. */
  programs?: string[];
  /** Markdown. */
  report: string;
  problems: DocumentProblem[];
}

export interface ModulesParams {
  /** The document that needs the modules. */
  uri?: string;
}

export interface ModulesResult {
  /** Without the modules that the document's project has already. */
  files: OutputFile[];
}

export const REQUESTS = {
  sources: "farport/sources",
  translate: "farport/translate",
  migrate: "farport/migrate",
  modules: "farport/modules",
} as const;

/** The client sends this when the user comes to trust the workspace. */
export const TRUSTED_NOTIFICATION = "farport/trusted";

/** What a server without a disk asks of its client. */
export const CLIENT_REQUESTS = {
  /** `{uri}` gives the bytes in base64, or null. */
  readFile: "farport/readFile",
  /** `{uri}` gives `DirectoryListing`, or null. */
  readDirectory: "farport/readDirectory",
} as const;

export type DirectoryListing = [name: string, isDirectory: boolean][];
