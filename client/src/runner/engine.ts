import * as vscode from "vscode";
import type {
  CellLanguage,
  ComposedSelection,
  RunListener,
  RunRequest,
  RunResult,
  Session,
  SliceRequest,
  SourceText,
  Variable,
} from "../../../server/src/runner/session-protocol.js";
import type { Project } from "../language/project.js";
import type { ArrayOutput, Outcome, SliceAnswer } from "../shared/messages.js";
import { packSlice, sizeOf } from "../shared/slices.js";
import { messageOf } from "../shared/wording.js";
import { UNTRUSTED } from "../trust.js";
import { Places } from "./places.js";
import type { ProfileHints } from "./profile-hints.js";

/** An array with no more elements than this is kept whole in the output of its cell. */
const MOST_KEPT_ELEMENTS = 10_000;

export interface EngineServices {
  project: Project;
  hints: ProfileHints;
  openSession(): Promise<Session>;
}

export interface Job extends RunListener {
  /** A document, or the text of a cell under the name that messages give it. */
  source: vscode.Uri | (SourceText & { language: CellLanguage });
  /** The document whose project supplies modules, and whose folder holds the program's files. */
  near?: vscode.Uri;
  stdin: string;
  profile: boolean;
  started(): void;
}

function withoutRunning(status: RunResult["status"], error?: string): Outcome {
  const messages = error === undefined ? [] : [{ severity: "error" as const, message: error }];
  return { status, messages, stateLost: false, logs: [], seconds: 0 };
}

function workingDirectory(near: vscode.Uri | undefined): string | undefined {
  const onDisk =
    near?.scheme === "file" ? vscode.Uri.joinPath(near, "..") : vscode.workspace.workspaceFolders?.[0]?.uri;
  return onDisk?.scheme === "file" ? onDisk.fsPath : undefined;
}

/** One session and its queue of runs: what the runner panel and each notebook have in common. */
export class Engine implements vscode.Disposable {
  readonly places = new Places();
  /** As they were after the last run. */
  variables: Variable[] = [];
  private readonly variablesChanged = new vscode.EventEmitter<Variable[]>();
  readonly onDidChangeVariables = this.variablesChanged.event;
  private session: Promise<Session> | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private stops = 0;

  constructor(private readonly services: EngineServices) {}

  /** Never rejects. */
  run(job: Job): Promise<Outcome> {
    const stops = this.stops;
    const outcome = this.queue
      .then(() => this.perform(job, () => this.stops !== stops))
      .catch((error) => withoutRunning("refused", messageOf(error)));
    this.queue = outcome;
    return outcome;
  }

  /** Ends the current run, and those that wait. */
  stop(): void {
    this.stops++;
    this.withSession((session) => session.stop());
  }

  /** The next run opens a new session, with the limits that are set by then. */
  restart(): void {
    this.stop();
    this.withSession((session) => session.dispose());
    this.session = undefined;
    this.publish([]);
  }

  async composeSelection(document: vscode.TextDocument, range: vscode.Range): Promise<ComposedSelection> {
    const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
    const { file, context } = await this.sources(document.uri);
    // A session of its own, because ours may be busy with a long run.
    const session = await this.services.openSession();
    return session.composeSelection({ file, context, start, end }).finally(() => session.dispose());
  }

  async answerSlice(ticket: string, request: SliceRequest): Promise<SliceAnswer> {
    try {
      if (!this.session) throw new Error("Run the cell again to look at this array.");
      return { type: "slice", ticket, slice: packSlice(await (await this.session).slice(request)) };
    } catch (error) {
      return { type: "slice", ticket, error: messageOf(error) };
    }
  }

  /** A document, or loose text beside one, with the files that it needs. */
  async sources(uri: vscode.Uri | undefined, text?: string): Promise<{ file: SourceText; context: SourceText[] }> {
    const { file, context, uris } = await this.services.project.sources(uri, text);
    return { file: this.places.shorten(file, uris), context: context.map((each) => this.places.shorten(each, uris)) };
  }

  dispose(): void {
    this.restart();
    this.variablesChanged.dispose();
  }

  private async perform(job: Job, stopped: () => boolean): Promise<Outcome> {
    if (!vscode.workspace.isTrusted) return withoutRunning("refused", UNTRUSTED);
    if (stopped()) return withoutRunning("stopped");
    job.started();
    const opening = (this.session ??= this.open());
    const [session, request] = await Promise.all([opening, this.request(job)]);
    if (stopped()) return withoutRunning("stopped");

    const begun = performance.now();
    const result = await session.run(request, job);
    const seconds = (performance.now() - begun) / 1000;
    if (this.session !== opening) return withoutRunning("stopped");

    const array = result.value?.array && (await this.keep(session, result.value.array));
    if (result.profile) this.services.hints.show(result.profile, this.places);
    this.publish(await session.variables().catch(() => []));
    return { ...result, seconds, array };
  }

  private async request({ source, near, stdin, profile }: Job): Promise<RunRequest> {
    const home = source instanceof vscode.Uri ? source : near;
    const checks = vscode.workspace.getConfiguration("farport", home).get("runner.checks", true);
    const common = { stdin, profile, checks, directory: workingDirectory(home) };
    if (source instanceof vscode.Uri) {
      const { file, context } = await this.sources(source);
      return { ...common, language: "fortran", cell: file, context };
    }
    const { language, ...cell } = source;
    if (language === "typescript") return { ...common, language, cell };
    const { file, context } = await this.sources(near, cell.text);
    return { ...common, language, cell: { ...file, ...cell }, context };
  }

  private async keep(session: Session, variable: Variable): Promise<ArrayOutput | undefined> {
    const { name, bounds, element } = variable;
    if (!bounds || sizeOf(bounds) === 0) return undefined;
    if (sizeOf(bounds) > MOST_KEPT_ELEMENTS) return { version: 1, variable };
    const selectors = bounds.map(([first, last]) => ({ first, last }));
    const { text } = await session.slice({ name, selectors, as: "text" });
    const numeric = element !== "character" && element !== "object";
    const numbers = numeric ? await session.slice({ name, selectors, as: "numbers" }) : {};
    return { version: 1, variable, elements: packSlice({ ...numbers, text }) };
  }

  private open(): Promise<Session> {
    return this.services.openSession().catch((error) => {
      this.session = undefined;
      throw error;
    });
  }

  private withSession(action: (session: Session) => void): void {
    // A session that failed to open has been reported by the run that opened it.
    this.session?.then(action, () => {});
  }

  private publish(variables: Variable[]): void {
    this.variables = variables;
    this.variablesChanged.fire(variables);
  }
}
