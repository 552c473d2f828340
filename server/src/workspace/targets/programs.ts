// Tells which files hold a main program, reading as few of them as it can.
import type { Outline } from "../../syntax/index.js";
import { unlessUnreadable } from "../file-system.js";
import { stemOf } from "../paths.js";
import type { Reader } from "../reader.js";
import type { ProgramFinder } from "./target.js";

const PROGRAM_STATEMENT = /^[ \t]*program[ \t]+([a-z][\w$]*)[ \t]*(?:[!;]|$|[ \t]{8})/im;

export class Programs implements ProgramFinder {
  constructor(private readonly reader: Reader) {}

  /** A template is judged by its raw text, since expanding every one would take long. */
  hasProgram(path: string): boolean {
    if (this.reader.isTemplate(path)) return /^[ \t]*program[ \t]+[a-z$]/im.test(this.reader.textOf(path));
    return this.outlineOf(path)?.hasProgram ?? false;
  }

  mainAmong(paths: readonly string[]): string | undefined {
    const declared = paths.find((path) => PROGRAM_STATEMENT.test(this.reader.textOf(path)) && this.hasProgram(path));
    // A main program needs no `program` statement.
    return declared ?? paths.find((path) => this.hasProgram(path));
  }

  programName(path: string): string {
    return PROGRAM_STATEMENT.exec(this.reader.textOf(path))?.[1] ?? stemOf(path);
  }

  private outlineOf(path: string): Outline | undefined {
    return unlessUnreadable(() => this.reader.outline(path));
  }
}
