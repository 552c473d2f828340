// The state that every feature of the server shares: the open documents, and the workspaces that they lie in.
import { ErrorCodes, ResponseError, type ClientCapabilities, type Connection } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { SourceForm } from "../source/source.js";
import type { Parser } from "../syntax/index.js";
import { CONFIGURATION_FILES } from "../workspace/configuration/configuration.js";
import { mergeSettings } from "../workspace/configuration/settings.js";
import type { InputError } from "../workspace/file-system.js";
import { KNOWN_RULES } from "../workspace/findings.js";
import { extensionOf, folderOf, isWithin, nameOf } from "../workspace/paths.js";
import type { Scan } from "../workspace/quick-scan.js";
import type { ReaderOptions } from "../workspace/reader.js";
import { BUILD_FILES } from "../workspace/targets/builds.js";
import { Workspace } from "../workspace/workspace.js";
import { settingsFromEditor } from "./editor-settings.js";
import type { FileChange, ServerHost } from "./host.js";
import type { InitializationOptions, ServerSettings } from "./protocol.js";
import { isCell, pathOf, uriOf } from "./uris.js";

const FORMS: Partial<Record<string, SourceForm>> = { FortranFreeForm: "free", FortranFixedForm: "fixed" };
const WALK_FILES: readonly string[] = [...CONFIGURATION_FILES, ...BUILD_FILES, ".gitignore"];
/** A build makes many of these, and none can matter. */
const BUILD_PRODUCTS = /^(o|obj|mod|smod|a|so|lib|dll|exe|d|log|tmp|swp|pyc|lock)$/;
/** How much source text stays parsed. */
const HELD_CHARACTERS = 8_000_000;

export interface Client {
  connection: Connection;
  capabilities: ClientCapabilities;
  options: InitializationOptions;
}

export class Context {
  /** By path. */
  readonly documents = new Map<string, TextDocument>();
  /** Why a configuration file or a baseline is not used, by its path. */
  readonly badFiles = new Map<string, InputError>();
  readonly checking: Workspace;
  readonly translating: Workspace;
  /** Counts the changes that may alter any file's findings: all but edits to open documents. */
  epoch = 0;
  /** Resolves when the client's settings are known. */
  configured = Promise.resolve();
  /** Counts every change. */
  revision = 0;
  private readonly folderPaths: string[] = [];
  private settings = new Map<string, ServerSettings>();
  private readonly scans = new Map<string, Scan>();
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly client: Client,
    readonly host: ServerHost,
    private readonly parser: Parser,
  ) {
    this.checking = new Workspace(this.workspaceOptions("check"));
    this.checking.units.waitsForIndex = false;
    this.translating = new Workspace(this.workspaceOptions("translate"));
  }

  get folders(): readonly string[] {
    return this.folderPaths;
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** A workspace of its own, with the open documents as they are now. */
  snapshot(): Workspace {
    const workspace = new Workspace({ ...this.workspaceOptions("translate"), scans: new Map(this.scans) });
    for (const path of this.documents.keys()) workspace.setOverlay(path, this.checking.reader.texts.overlayOf(path));
    return workspace;
  }

  /** As the client spells it, where it has the document open. */
  uriOf(path: string): string {
    return this.documents.get(path)?.uri ?? uriOf(path);
  }

  /** The path of a document that is open or on disk. */
  pathOf(uri: unknown): string {
    if (typeof uri !== "string") throw new ResponseError(ErrorCodes.InvalidParams, "A document's URI is needed.");
    return pathOf(uri);
  }

  /** The innermost workspace folder that holds a path, or else the first. */
  folderFor(path: string): string | undefined {
    const holding = this.folders.filter((folder) => isWithin(path, folder));
    return holding.sort((a, b) => b.length - a.length)[0] ?? this.folders[0];
  }

  editorSettings(path: string): ServerSettings {
    return this.settings.get(this.folderFor(path) ?? "") ?? {};
  }

  /** `settings` is by folder; with no folder, those under "" hold. */
  configure(folders: readonly string[], settings: Map<string, ServerSettings>): void {
    this.folderPaths.splice(0, Infinity, ...folders);
    this.settings = settings;
    this.scans.clear();
    this.reset();
  }

  grantTrust(): void {
    this.client.options.trusted = true;
    this.scans.clear();
    this.reset();
  }

  update(document: TextDocument): void {
    const path = pathOf(document.uri);
    const cell = isCell(document.uri);
    const form = FORMS[document.languageId] ?? (cell ? "free" : undefined);
    const text = document.getText().replace(/^\ufeff/, " ");
    this.documents.set(path, document);
    for (const workspace of this.workspaces) {
      workspace.setOverlay(path, { text, form, fragment: cell || undefined, isPrivate: cell });
    }
    this.changed(false);
  }

  close({ uri }: TextDocument): void {
    const path = pathOf(uri);
    this.documents.delete(path);
    for (const workspace of this.workspaces) workspace.setOverlay(path, undefined);
    this.changed(false);
  }

  filesChanged(changes: readonly FileChange[]): void {
    for (const { path } of changes) this.host.changed?.(path);
    const relevant = changes.filter(
      ({ path, structural }) => this.mayMatter(path) && (structural || this.hasRead(path)),
    );
    for (const { path } of relevant) this.scans.delete(path);
    if (relevant.some(({ path, structural }) => structural || WALK_FILES.includes(nameOf(path)))) return this.reset();
    const closed = relevant.filter(({ path }) => !this.documents.has(path));
    for (const { path } of closed) for (const workspace of this.workspaces) workspace.fileChanged(path);
    if (closed.length > 0) this.conclusionsChanged();
  }

  /** What was found from the files may no longer hold, though the files have been read well. */
  conclusionsChanged(): void {
    for (const workspace of this.workspaces) workspace.restartProgram();
    this.changed(true);
  }

  /** Does some work with all the files that it asks for, however late the host delivers them. */
  async withFiles<T>(work: () => T): Promise<T> {
    for (;;) {
      try {
        const result = work();
        if (!(await this.fetchMissed())) return result;
      } catch (error) {
        if (!(await this.fetchMissed())) throw error;
      }
    }
  }

  async fetchMissed(): Promise<boolean> {
    if (!(await this.host.fetchMissed?.())) return false;
    this.scans.clear();
    this.reset();
    return true;
  }

  /** Work on the side has left the checked files stale, so an analysis that is under way has to start again. */
  disturbed(): void {
    this.changed(false);
  }

  trim(): void {
    for (const workspace of this.workspaces) workspace.trim(HELD_CHARACTERS);
  }

  private get workspaces(): Workspace[] {
    return [this.checking, this.translating];
  }

  /** Or may have: a JSON file may be a baseline. */
  private hasRead(path: string): boolean {
    if (this.scans.has(path) || WALK_FILES.includes(nameOf(path)) || extensionOf(path) === "json") return true;
    return this.workspaces.some(({ reader }) => reader.readings.has(path) || reader.texts.isIncluded(path));
  }

  private mayMatter(path: string): boolean {
    const below = path.slice(isWithin(path, this.folderFor(path) ?? "\0") ? this.folderFor(path)?.length : 0);
    if (/\/(\.git|node_modules)\//.test(below) || BUILD_PRODUCTS.test(extensionOf(path))) return false;
    return WALK_FILES.includes(nameOf(path)) || !/^\.|~$/.test(nameOf(path));
  }

  private reset(): void {
    this.badFiles.clear();
    for (const workspace of this.workspaces) workspace.reset();
    this.changed(true);
  }

  private changed(widely: boolean): void {
    this.revision++;
    if (widely) this.epoch++;
    for (const listener of this.listeners) listener();
  }

  private workspaceOptions(purpose: ReaderOptions["purpose"]): ReaderOptions {
    return {
      purpose,
      files: this.host.files,
      parser: this.parser,
      scans: this.scans,
      folders: this.folderPaths,
      ruleNames: KNOWN_RULES,
      isCommonGround: this.host.isCommonGround,
      build: this.host.build,
      expandTemplate: (request) => {
        if (!this.host.expandTemplate) return { unavailable: "fypp cannot run in a browser" };
        if (this.client.options.trusted) return this.host.expandTemplate(request);
        return { unavailable: "fypp runs only in a workspace that you trust" };
      },
      settings: (path) => {
        const editor = settingsFromEditor(this.editorSettings(path), this.folderFor(path) ?? folderOf(path));
        return mergeSettings(editor, this.host.settings ?? {});
      },
      onBadConfiguration: (error) => this.badFiles.set(error.path, error),
    };
  }
}
