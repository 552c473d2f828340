import { spawn } from "node:child_process";
import { constants } from "node:os";
import { delimiter } from "node:path";
import type { Readable } from "node:stream";

export interface Captured {
  /** A signal counts as 128 and its number, as in a shell. */
  status: number;
  /** One code unit for each byte. */
  stdout: string;
  stderr: string;
  /** The program was stopped, since it ran or printed for too long. */
  wasStopped: boolean;
}

/** The name that a program is told it has, and a folder in which the shell finds it by that name. */
export interface Alias {
  name: string;
  folder: string;
}

const LONGEST_OUTPUT = 256 * 2 ** 20;

/** Runs programs one after another, and gives each the whole of one input. */
export class Capturer {
  private readonly input: Buffer[] = [];
  private inputEnded: boolean;

  /** Without a source, the input is empty. */
  constructor(private readonly source?: Readable) {
    this.inputEnded = source === undefined;
  }

  run([command, ...args]: string[], cwd: string, mostSeconds?: number, alias?: Alias): Promise<Captured> {
    const { source } = this;
    const path = alias && { PATH: `${process.env.PATH ?? ""}${delimiter}${alias.folder}` };
    const env = { ...process.env, ...path, OMP_NUM_THREADS: "1" };
    const child = spawn(command, args, { cwd, env, argv0: alias?.name });
    const output = { stdout: "", stderr: "", wasStopped: false };
    const stop = (): void => {
      output.wasStopped = true;
      child.kill("SIGKILL");
      // A process that the program has started may keep these open.
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
    };
    const timer = mostSeconds === undefined ? undefined : setTimeout(stop, Math.min(1000 * mostSeconds, 2 ** 31 - 1));
    for (const name of ["stdout", "stderr"] as const) {
      child[name].setEncoding(name === "stdout" ? "latin1" : "utf8").on("data", (text: string) => {
        if ((output[name] += text).length > LONGEST_OUTPUT) stop();
      });
    }
    // A program need not read all of its input.
    child.stdin.on("error", () => {});
    const record = (chunk: Buffer): number => this.input.push(chunk);
    const noteEnd = (): boolean => (this.inputEnded = true);
    for (const chunk of this.input) child.stdin.write(chunk);
    if (this.inputEnded) child.stdin.end();
    else source?.on("data", record).on("end", noteEnd).pipe(child.stdin);
    return new Promise((resolve, reject) => {
      child.on("error", reject).on("close", (code, signal) => {
        clearTimeout(timer);
        source?.unpipe(child.stdin).off("data", record).pause();
        resolve({ ...output, status: signal ? 128 + constants.signals[signal] : (code ?? 0) });
      });
    });
  }
}
