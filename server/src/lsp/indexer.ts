import type { WorkDoneProgressServerReporter } from "vscode-languageserver";
import { childPath } from "../workspace/paths.js";
import type { ProjectIndex } from "../workspace/project-index.js";
import type { Context } from "./context.js";
import { pause, within } from "./slices.js";

/** How long a document's first diagnostics wait for the index. That is enough for all but large projects. */
const PATIENCE_MS = 500;

/** Finds out in the background what each file of the workspace defines. */
export class Indexer {
  private running: Promise<void> | undefined;
  /** Something was checked against a part of the index. */
  private wasHurried = false;

  constructor(private readonly context: Context) {}

  /** Resolves when the workspace folders, and the projects of the open documents, are indexed. */
  complete(): Promise<void> {
    return (this.running ??= this.run().finally(() => (this.running = undefined)));
  }

  /** Indexes the project of a file if that is quick, and tells whether it is indexed. */
  hurry(path: string): boolean {
    const indexes = this.context.checking.reader.projects.indexesFor(path);
    const goOn = within(this.wasHurried ? 0 : PATIENCE_MS);
    if (indexes.every((index) => index.scan(goOn))) return true;
    this.wasHurried = true;
    void this.complete();
    return false;
  }

  private unfinished(): ProjectIndex[] {
    const { checking, folders, documents } = this.context;
    const { projects } = checking.reader;
    for (const path of [...folders.map((folder) => childPath(folder, "_")), ...documents.keys()])
      projects.indexesFor(path);
    return projects.known.filter(({ progress }) => progress.done < progress.total);
  }

  private async run(): Promise<void> {
    const { context } = this;
    let reporter: Promise<WorkDoneProgressServerReporter | undefined> | undefined;
    let shown: WorkDoneProgressServerReporter | undefined;
    try {
      do {
        for (let [index] = this.unfinished(); index; [index] = this.unfinished()) {
          const { done, total } = index.progress;
          // Not awaited: a client that is slow to answer must not hold up the work.
          if (total - done > 1) reporter ??= this.showProgress().then((created) => (shown = created));
          shown?.report(Math.floor((100 * done) / total), `${done} of ${total} files`);
          index.scan(within());
          await pause();
        }
      } while (await context.fetchMissed());
    } finally {
      void reporter?.then((created) => created?.done());
    }
    if (this.wasHurried) context.conclusionsChanged();
    this.wasHurried = false;
  }

  private async showProgress(): Promise<WorkDoneProgressServerReporter | undefined> {
    const reporter = await this.context.client.connection.window.createWorkDoneProgress().catch(() => undefined);
    reporter?.begin("Indexing Fortran", 0);
    return reporter;
  }
}
