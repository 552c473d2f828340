// The editor's side of a session. It holds no state of the program, so it survives whatever ends the worker.
import type * as protocol from "../session-protocol.js";
import type { Call, FromWorker, ToWorker } from "./messages.js";

const DEFAULT_OUTPUT_BYTES = 1 << 20;
const INTERRUPT_EVERY_MS = 100;
const MOST_INTERRUPTS = 10;

export interface WorkerEvents {
  message(message: FromWorker): void;
  /** The worker has died by itself. */
  ended(outOfMemory: boolean, reason: string): void;
}

export interface WorkerHandle {
  send(message: ToWorker): void;
  /** Asks the worker to break off its run. Absent where only `kill` can end one. */
  interrupt?(): void;
  kill(): void;
}

/** The worker went during a call. */
class WorkerLost extends Error {
  constructor(
    readonly status: protocol.RunResult["status"],
    message: string,
  ) {
    super(message);
  }
}

interface Pending {
  call: Call;
  listener?: protocol.RunListener;
  resolve(value: unknown): void;
  reject(error: Error): void;
}

export class SessionClient implements protocol.Session {
  private worker: WorkerHandle | undefined;
  /** The first is with the worker. */
  private readonly queue: Pending[] = [];
  private interrupter: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly options: protocol.SessionOptions,
    private readonly startWorker: (events: WorkerEvents) => WorkerHandle,
  ) {}

  async run(request: protocol.RunRequest, listener: protocol.RunListener): Promise<protocol.RunResult> {
    try {
      return await this.call({ method: "run", request }, listener);
    } catch (error) {
      const stateLost = error instanceof WorkerLost;
      const status = stateLost ? error.status : "failed";
      const message = `${stateLost ? "" : "internal error: "}${(error as Error).message}`;
      return { status, messages: status === "stopped" ? [] : [{ severity: "error", message }], stateLost, logs: [] };
    }
  }

  stop(): void {
    if (this.queue[0]?.call.method !== "run" || this.interrupter) return;
    const { worker } = this;
    if (!worker?.interrupt) return this.lose(new WorkerLost("stopped", "stopped"));
    // The worker hears it only while the program itself runs, and not while it translates.
    let tries = 0;
    this.interrupter = setInterval(() => {
      if (++tries < MOST_INTERRUPTS) worker.interrupt?.();
      else this.lose(new WorkerLost("stopped", "stopped"));
    }, INTERRUPT_EVERY_MS);
    worker.interrupt();
  }

  restart(): void {
    const waiting = this.queue.splice(1);
    const reason = new WorkerLost("stopped", "the session was restarted");
    this.lose(reason);
    for (const { reject } of waiting) reject(reason);
  }

  variables(): Promise<protocol.Variable[]> {
    if (!this.worker) return Promise.resolve([]);
    return this.call<protocol.Variable[]>({ method: "variables" }).catch((error: unknown) => {
      if (error instanceof WorkerLost) return [];
      throw error;
    });
  }

  slice(request: protocol.SliceRequest): Promise<protocol.Slice> {
    return this.call({ method: "slice", request });
  }

  composeSelection(request: protocol.SelectionRequest): Promise<protocol.ComposedSelection> {
    return this.call({ method: "composeSelection", request });
  }

  dispose(): void {
    this.restart();
  }

  private call<T>(call: Call, listener?: protocol.RunListener): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.queue.push({ call, listener, resolve, reject }) === 1) this.sendNext();
    });
  }

  private sendNext(): void {
    try {
      if (this.queue.length > 0) (this.worker ??= this.start()).send(this.queue[0].call);
    } catch (error) {
      this.lose(new WorkerLost("failed", `the runner could not be started: ${(error as Error).message}`));
    }
  }

  private start(): WorkerHandle {
    const worker = this.startWorker({
      message: (message) => void (worker === this.worker && this.receive(message)),
      ended: (outOfMemory, reason) => {
        if (worker !== this.worker) return;
        if (this.interrupter) this.lose(new WorkerLost("stopped", "stopped"));
        else
          this.lose(
            outOfMemory
              ? new WorkerLost("out-of-memory", "out of memory")
              : new WorkerLost("failed", `the runner ended: ${reason}`),
          );
      },
    });
    const { wasm, maxOutputBytes = DEFAULT_OUTPUT_BYTES } = this.options;
    worker.send({ method: "start", wasm, maxOutputBytes });
    return worker;
  }

  private receive(message: FromWorker): void {
    if (message.kind === "output") this.queue[0]?.listener?.output(message.stream, message.text);
    else if (message.kind === "answer") this.finish()?.resolve(message.value);
    else this.finish()?.reject(new Error(message.message));
  }

  private lose(reason: WorkerLost): void {
    this.worker?.kill();
    this.worker = undefined;
    this.finish()?.reject(reason);
  }

  /** Takes the current call off the queue, and starts the next. */
  private finish(): Pending | undefined {
    clearInterval(this.interrupter);
    this.interrupter = undefined;
    const done = this.queue.shift();
    this.sendNext();
    return done;
  }
}
