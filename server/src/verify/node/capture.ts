import { spawn } from "node:child_process";
import { constants } from "node:os";

export interface Captured {
  /** A signal counts as 128 and its number, as in a shell. */
  status: number;
  /** One code unit for each byte. */
  stdout: string;
  stderr: string;
}

/** Runs programs one after another, and gives each the whole of this process's standard input. */
export class Capturer {
  private readonly input: Buffer[] = [];
  private inputEnded = false;

  run([command, ...args]: string[], cwd: string): Promise<Captured> {
    const child = spawn(command, args, { cwd, env: { ...process.env, OMP_NUM_THREADS: "1" } });
    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("latin1").on("data", (text: string) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => (output.stderr += text));
    // A program need not read all of its input.
    child.stdin.on("error", () => {});
    const record = (chunk: Buffer): number => this.input.push(chunk);
    const noteEnd = (): boolean => (this.inputEnded = true);
    for (const chunk of this.input) child.stdin.write(chunk);
    if (this.inputEnded) child.stdin.end();
    else process.stdin.on("data", record).on("end", noteEnd).pipe(child.stdin);
    return new Promise((resolve, reject) => {
      child.on("error", reject).on("close", (code, signal) => {
        process.stdin.unpipe(child.stdin).off("data", record).pause();
        resolve({ ...output, status: signal ? 128 + constants.signals[signal] : (code ?? 0) });
      });
    });
  }
}
