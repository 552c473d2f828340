// The session's side inside its worker.
import { bytesOfString } from "../../../../runtime/src/host/bytes.js";
import { setHost } from "../../../../runtime/src/host/current.js";
import type { Host, OutputStream } from "../../../../runtime/src/host/host.js";
import { OutputPacer } from "../../../../runtime/src/host/output-pacer.js";
import { ProgramExit } from "../../../../runtime/src/io/program.js";
import { closeAllUnits, flushAllUnits, restartInput } from "../../../../runtime/src/io/units/table.js";
import { onProfilerLog } from "../../../../runtime/src/profiler/mem-profiler.js";
import { startProfiler } from "../../../../runtime/src/profiler/profiler.js";
import { resetTrace } from "../../../../runtime/src/profiler/trace.js";
import type { Problem } from "../../source/source.js";
import type { Parser } from "../../syntax/index.js";
import { lineOf } from "../executable.js";
import { failureOf } from "../failures.js";
import { isWarning } from "../refusals.js";
import { composeSelection } from "../selection/compose.js";
import type * as protocol from "../session-protocol.js";
import type { Binding } from "./bindings.js";
import { FortranCell } from "./fortran-cell.js";
import { asArray } from "./fortran-values.js";
import { describeVariable, sliceOf, textOf } from "./inspect.js";
import { FortranPreparation } from "./prepare-fortran.js";
import { State } from "./state.js";
import { TypeScriptCell } from "./typescript-cell.js";

/** What differs between Node and a browser. */
export interface Platform {
  /** Its files last from one run to the next. */
  hostFor(request: protocol.RunRequest): Host;
  /** Throws `Stopped` where the platform can interrupt the work and keep the worker. */
  stoppably<T>(work: () => T): T;
}

export class Stopped extends Error {}
class OutputFlood extends Error {}

const PROMPT_WRITES = 100;
const MOST_LOG_CHARACTERS = 1 << 20;

const messageOf = (problem: Problem): protocol.RunMessage => ({
  severity: isWarning(problem) ? "warning" : "error",
  message: problem.message,
  at: lineOf(problem.location),
});

function endOf(error: unknown, maxOutputBytes: number): [protocol.RunResult["status"], protocol.RunMessage?] {
  if (error instanceof Stopped) return ["stopped"];
  if (error instanceof ProgramExit && error.status === 0) return ["done"];
  const failure = failureOf(error);
  if (error instanceof ProgramExit) return ["failed", { ...failure, message: error.message }];
  if (error instanceof OutputFlood) {
    return ["too-much-output", { ...failure, message: `the run was ended after ${maxOutputBytes} bytes of output` }];
  }
  return [/^out of memory/.test(failure.message) ? "out-of-memory" : "failed", failure];
}

export class Engine {
  private readonly state = new State();

  constructor(
    private readonly parser: Parser,
    private readonly platform: Platform,
    private readonly maxOutputBytes: number,
    private readonly output: protocol.RunListener["output"],
  ) {}

  async run(request: protocol.RunRequest): Promise<protocol.RunResult> {
    const result: protocol.RunResult = { status: "done", messages: [], stateLost: false, logs: [] };
    const work =
      request.language === "fortran" ? this.fortranWork(request, result) : this.typeScriptWork(request, result);
    if (!work) return { ...result, status: "refused" };

    const host = this.hostFor(request);
    setHost(host);
    restartInput();
    const logs = new Map<string, string>();
    const endLogs = onProfilerLog((row, name = "log") => {
      const text = logs.get(name) ?? "";
      if (text.length < MOST_LOG_CHARACTERS) logs.set(name, `${text}${row}\n`);
    });
    resetTrace();
    const profiler = request.profile ? startProfiler() : undefined;
    try {
      await work();
    } catch (error) {
      const [status, message] = endOf(error, this.maxOutputBytes);
      result.status = status;
      if (message) result.messages.unshift(message);
    }
    result.profile = profiler?.stop({ roots: this.state.bindings.all().map(({ holder }) => holder?.value) });
    endLogs();
    host.flushOutput();
    return { ...result, logs: [...logs].map(([name, text]) => ({ name, text })) };
  }

  variables(): protocol.Variable[] {
    return this.state.bindings
      .all()
      .filter(({ isData, holder }) => isData && holder)
      .map(describeVariable);
  }

  slice(request: protocol.SliceRequest): protocol.Slice {
    return sliceOf(this.state.valueNamed(request.name), request);
  }

  composeSelection(request: protocol.SelectionRequest): protocol.ComposedSelection {
    return composeSelection(request, this.parser);
  }

  private fortranWork(request: protocol.RunRequest, result: protocol.RunResult): (() => void) | undefined {
    const prepared = new FortranPreparation(this.state, this.parser).prepare(request);
    const cell = new FortranCell(this.state, prepared, request);
    result.messages.push(...new Map(cell.problems.map(messageOf).map((each) => [JSON.stringify(each), each])).values());
    if (!cell.problems.every(isWarning)) return undefined;
    return () => {
      try {
        this.platform.stoppably(() => cell.run());
        result.value = cell.value && this.shown(cell.value, request);
      } finally {
        const lost = cell.lost
          .filter(({ name, isData }) => isData && !this.state.bindings.named(name))
          .map(({ name }) => name);
        if (lost.length > 0) {
          result.messages.push({
            severity: "warning",
            message: `forgotten with the module that was replaced: ${lost.join(", ")}`,
          });
        }
        if (prepared.isWholeProgram) closeAllUnits();
        else flushAllUnits();
      }
    };
  }

  private typeScriptWork(request: protocol.RunRequest, result: protocol.RunResult): (() => Promise<void>) | undefined {
    const cell = new TypeScriptCell(this.state, request.cell);
    if (cell.refusal) return void result.messages.push(cell.refusal);
    return async () => {
      try {
        const value = await this.platform.stoppably(() => cell.run());
        const binding: Binding = {
          name: "",
          holder: { value },
          isData: true,
          isAssignable: false,
          language: "typescript",
        };
        if (value !== undefined) result.value = this.shown(binding, request);
      } finally {
        cell.keepDeclared();
        flushAllUnits();
      }
    };
  }

  /** A cell that ends in the name of an array shows that array, with its own bounds. */
  private shown(binding: Binding, { cell, language }: protocol.RunRequest): protocol.RunResult["value"] {
    const text = textOf(binding.holder?.value, binding.type);
    const value = asArray(binding.holder?.value, "value");
    if (!value || value.absence || value.rank === 0) return { text };
    const last = /(?:^|[\n;])\s*(\w+);?\s*$/.exec(cell.text)?.[1] ?? "";
    const { bindings } = this.state;
    const named =
      language === "fortran"
        ? bindings.forFortran().find(({ name }) => name.toLowerCase() === last.toLowerCase())
        : bindings.named(last);
    const isNamed = named && asArray(named.holder?.value, last);
    return { text, array: describeVariable(isNamed ? named : { ...binding, name: this.state.keepResult(value) }) };
  }

  /** The platform's host, with the request's input, and with output that goes to the editor. */
  private hostFor(request: protocol.RunRequest): Host {
    let input = new TextEncoder().encode(request.stdin ?? "");
    let written = 0;
    const decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
    const deliver = (stream: OutputStream, bytes: string): void =>
      this.output(stream, decoders[stream].decode(bytesOfString(bytes), { stream: true }));
    const pacer = new OutputPacer(deliver, PROMPT_WRITES);
    const streams: Partial<Host> = {
      readInput(target) {
        const found = input.subarray(0, target.length);
        target.set(found);
        input = input.subarray(found.length);
        return found.length;
      },
      writeOutput: (stream, bytes) => {
        const room = this.maxOutputBytes - written;
        written += bytes.length;
        if (room > 0) pacer.write(stream, bytes.slice(0, room));
        if (bytes.length > room) throw new OutputFlood();
      },
      flushOutput: () => pacer.flush(),
    };
    return Object.assign(this.platform.hostFor(request), streams);
  }
}
