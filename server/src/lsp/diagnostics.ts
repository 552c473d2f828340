// Keeps the diagnostics of the open documents current, and gets them to the client by push or by pull.
import { MessageType, ShowMessageNotification, type Diagnostic } from "vscode-languageserver";
import { unknownFlagWarning } from "../workspace/configuration/flags.js";
import { remembered } from "../workspace/memo.js";
import { analyse, reanalyse, type Analysis } from "./analysis.js";
import type { Context } from "./context.js";
import type { Indexer } from "./indexer.js";
import { diagnosticOf, FindingFilter, plainDiagnostic } from "./shown-findings.js";
import { pause, within } from "./slices.js";

/** In a document of this many characters, an edit is first answered for its own procedure alone. */
const LARGE_DOCUMENT = 60_000;
/** After this long without a change, every open document is checked afresh. */
const QUIET_MS = 150;
/** A client that can pull is given this long to do so. VS Code does not for a notebook's cells. */
const PULL_PATIENCE_MS = 700;

interface Entry {
  analysis?: Analysis;
  version: number;
  epoch: number;
  /** The revision of the context that it is exact for, if any. */
  exactFor?: number;
  /** By path: the document's own, and those of the files that it includes. */
  diagnostics: Map<string, Diagnostic[]>;
}

export class Diagnostics {
  private readonly flagsWarnedOf = new Set<string>();
  private readonly entries = new Map<string, Entry>();
  /** What the client was last told of each path, as JSON. */
  private readonly pushed = new Map<string, { uri: string; json: string; version?: number }>();
  private readonly pulled = new Map<string, string>();
  private readonly filter: FindingFilter;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The revision for which the program holds no conclusions from older texts. */
  private freshFor = -1;

  constructor(
    private readonly context: Context,
    private readonly indexer: Indexer,
  ) {
    this.filter = new FindingFilter(context);
    context.onChange(() => this.later(0, () => this.answerEdits()));
  }

  async pull(path: string): Promise<Diagnostic[]> {
    const { context } = this;
    const items = await context.withFiles(() => {
      if (!context.documents.has(path)) return this.ofClosedFile(path);
      if (!this.answerEdit(path)) this.finish(path);
      return this.merged(path);
    });
    if (context.documents.has(path)) this.pulled.set(path, JSON.stringify(items));
    if (this.pushed.has(path)) this.push(path, []);
    return items;
  }

  closed(path: string): void {
    this.entries.delete(path);
    this.pulled.delete(path);
    this.publish(false);
  }

  private get clientPulls(): boolean {
    return this.context.client.capabilities.textDocument?.diagnostic !== undefined;
  }

  private later(milliseconds: number, work: () => void | Promise<void>): void {
    clearTimeout(this.timer);
    const report = (error: unknown): void => this.context.client.connection.console.error(String(error));
    this.timer = setTimeout(() => void this.context.configured.then(work).catch(report), milliseconds);
  }

  private async answerEdits(): Promise<void> {
    const { context } = this;
    const { documents, revision } = context;
    for (const [path, { version }] of this.clientPulls ? [] : documents) {
      if (this.entries.get(path)?.version === version) continue;
      if (!this.answerEdit(path)) await this.inSlices(path);
      if ((await context.fetchMissed()) || context.revision !== revision) return;
    }
    this.publish(false);
    this.later(QUIET_MS, () => this.review());
  }

  /** Brings every document up to date, the one opened last first, unless something changes meanwhile. */
  private async review(): Promise<void> {
    const { context } = this;
    const { revision } = context;
    for (const path of [...context.documents.keys()].reverse()) {
      await this.inSlices(path);
      if ((await context.fetchMissed()) || context.revision !== revision) return;
      this.publish(false);
    }
    context.trim();
    this.publish(false);
    const { connection, capabilities } = context.client;
    const outdated = [...this.pulled].some(([path, json]) => json !== JSON.stringify(this.merged(path)));
    if (outdated && capabilities.workspace?.diagnostics?.refreshSupport) {
      Promise.resolve(connection.languages.diagnostics.refresh()).catch(() => {});
    }
    if (this.clientPulls) this.later(PULL_PATIENCE_MS, () => this.publish(true));
  }

  /** The quick answer to an edit of a large document. Tells whether that was the case. */
  private answerEdit(path: string): boolean {
    const { checking, documents, epoch } = this.context;
    const { analysis, version, epoch: known } = this.entries.get(path) ?? {};
    const isEdited = version !== documents.get(path)?.version && known === epoch;
    if (!analysis || !isEdited || analysis.file.text.length < LARGE_DOCUMENT) return false;
    try {
      const isIndexed = this.indexer.hurry(path);
      this.record(path, reanalyse(checking, path, analysis), isIndexed, undefined);
      return true;
    } catch {
      return false;
    }
  }

  private finish(path: string): void {
    Array.from(this.steps(path));
  }

  private async inSlices(path: string): Promise<void> {
    const { revision } = this.context;
    const steps = this.steps(path);
    for (let goOn = within(); !steps.next().done;) {
      if (goOn()) continue;
      await pause();
      if (this.context.revision !== revision) return;
      goOn = within();
    }
  }

  /** Never throws: a document that cannot be checked gets a diagnostic that says so. */
  private *steps(path: string): Generator<void, void> {
    const { checking, revision, client } = this.context;
    if (this.entries.get(path)?.exactFor === revision) return;
    try {
      const isIndexed = this.indexer.hurry(path);
      // What is known of a procedure may rest on a file that has since been edited.
      if (this.freshFor !== revision) checking.restartProgram();
      this.freshFor = revision;
      this.record(path, yield* analyse(checking, path), isIndexed, revision);
      this.warnOfUnknownFlags(path);
    } catch (error) {
      checking.restartProgram();
      client.connection.console.error(`${path}: ${(error as Error).stack}`);
      const entry = this.record(path, undefined, false, revision);
      entry.diagnostics.set(path, [plainDiagnostic(`Farport could not check this file: ${(error as Error).message}`)]);
    }
  }

  private warnOfUnknownFlags(path: string): void {
    const { checking, client } = this.context;
    for (const flag of checking.reader.projects.settingsFor(path).unknownFlags ?? []) {
      if (this.flagsWarnedOf.has(flag)) continue;
      this.flagsWarnedOf.add(flag);
      const warning = { type: MessageType.Warning, message: `Farport: ${unknownFlagWarning(flag)}` } as const;
      void client.connection.sendNotification(ShowMessageNotification.type, warning);
    }
  }

  private record(
    path: string,
    analysis: Analysis | undefined,
    isIndexed: boolean,
    exactFor: number | undefined,
  ): Entry {
    const { context } = this;
    const diagnostics = new Map<string, Diagnostic[]>([[path, []]]);
    for (const finding of this.filter.shown(path, analysis?.findings, isIndexed)) {
      remembered(diagnostics, finding.location.file.path, () => []).push(diagnosticOf(context, finding));
    }
    const version = context.documents.get(path)?.version ?? -1;
    const entry = { analysis, version, epoch: context.epoch, exactFor, diagnostics };
    this.entries.set(path, entry);
    return entry;
  }

  private ofClosedFile(path: string): Diagnostic[] {
    if (!this.context.host.files.status(path)?.isFile) return [];
    this.finish(path);
    const items = this.merged(path);
    this.entries.delete(path);
    return items;
  }

  private merged(path: string): Diagnostic[] {
    const bad = this.context.badFiles.get(path);
    const all = [...this.entries.values()].flatMap(({ diagnostics }) => diagnostics.get(path) ?? []);
    if (bad) all.push(plainDiagnostic(`Farport does not use this file: ${bad.reason}`, bad.position));
    const keyOf = ({ range: { start }, code, message }: Diagnostic): string =>
      [start.line, start.character, code, message].join();
    return [...new Map(all.map((each) => [keyOf(each), each])).values()];
  }

  /** Pushes what has changed, for the files that the client does not pull. */
  private publish(evenIfPullable: boolean): void {
    const { documents, badFiles } = this.context;
    const reported = [...this.entries.values()].flatMap(({ diagnostics }) => [...diagnostics.keys()]);
    for (const path of new Set([...reported, ...badFiles.keys(), ...this.pushed.keys()])) {
      const document = documents.get(path);
      const waits = this.clientPulls && document && !this.pushed.has(path) && !evenIfPullable;
      const isCurrent = !document || this.entries.get(path)?.version === document.version;
      if (isCurrent && !waits && !(this.clientPulls && this.pulled.has(path))) this.push(path, this.merged(path));
    }
  }

  private push(path: string, diagnostics: Diagnostic[]): void {
    const { context } = this;
    const document = context.documents.get(path);
    const last = this.pushed.get(path);
    const now = {
      uri: document?.uri ?? last?.uri ?? context.uriOf(path),
      json: JSON.stringify(diagnostics),
      version: document?.version,
    };
    if (last?.json === now.json && last.version === now.version) return;
    if (diagnostics.length > 0 || (document && !this.pulled.has(path))) this.pushed.set(path, now);
    else this.pushed.delete(path);
    context.client.connection.sendDiagnostics({ uri: now.uri, version: now.version, diagnostics }).catch(() => {});
  }
}
