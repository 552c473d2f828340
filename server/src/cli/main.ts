#!/usr/bin/env node
// The entry of `farport`. Each command is a bundle of its own in dist/cli/, so that none pays for another's code.
import { join } from "node:path";
import { version } from "../../../package.json";
import { needsRelaunch } from "../runner/node/address-space.js";
import { didYouMean } from "../workspace/spelling.js";
import { loadBundle } from "./code-cache.js";
import type { Command } from "./command.js";
import { EXIT } from "./exit.js";
import { relaunch } from "./relaunch.js";

const COMMANDS: Record<string, string> = {
  check: "Report allocation faults and patterns",
  fix: "Apply the safe fixes in place",
  targets: "List the programs, tests, examples and libraries of a project",
  run: "Translate a program and run it, with no compiler",
  migrate: "Write a stand-alone TypeScript project",
  verify: "Compare a program's output under gfortran and Farport",
  modules: "Write the Fortran modules that fixed code uses",
  explain: "Show a rule's page",
  lsp: "Start the language server",
};

const HELP = `Usage: farport COMMAND [ARGUMENT...]

Finds and fixes Fortran allocation faults, translates Fortran to TypeScript, and runs it.

Commands:
${Object.entries(COMMANDS)
  .map(([name, summary]) => `  ${name.padEnd(9)}${summary}`)
  .join("\n")}

Options:
  -h, --help     Show this help; "farport COMMAND --help" describes one command
  -v, --version  Show the version

Exit status:
  0  success
  1  check found an error or a warning, or verify a difference
  2  bad usage, an unreadable file or a run-time error
  3  the source has a syntax error, is past a limit or uses something unsupported,
     or the program calls a procedure that no file defines
`;

async function main([name, ...argv]: string[]): Promise<number> {
  if (name === undefined) {
    process.stderr.write(HELP);
    return EXIT.failure;
  }
  if (name === "help" && argv.length > 0) return main([argv[0], "--help"]);
  if (["help", "--help", "-h", "--version", "-v"].includes(name)) {
    process.stdout.write(name.includes("v") ? `${version}\n` : HELP);
    return EXIT.success;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    const hint = didYouMean(name, Object.keys(COMMANDS)) || ' "farport --help" lists the commands.';
    process.stderr.write(`farport: unknown ${name.startsWith("-") ? "option" : "command"} "${name}".${hint}\n`);
    return EXIT.failure;
  }
  if (needsRelaunch()) return relaunch();
  const command = loadBundle(join(__dirname, "cli", `${name}.cjs`)) as { default: Command };
  return command.default(argv);
}

function reportCrash(error: unknown): void {
  // The reader of a pipe, such as `head`, has gone: there is nobody left to tell.
  if ((error as NodeJS.ErrnoException | undefined)?.code === "EPIPE") process.exit();
  const detail = error instanceof Error ? (process.env.FARPORT_DEBUG ? error.stack : error.message) : String(error);
  process.stderr.write(`farport: internal error: ${detail}\nSet FARPORT_DEBUG=1 for details to report.\n`);
  process.exit(EXIT.failure);
}

async function exitWhenWritten(status: number): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
  }
  process.exit(status);
}

process.on("uncaughtException", reportCrash);
// With nothing in its event loop, Node 20 waits for V8's background jobs, which may in turn be waiting for it.
setInterval(() => {}, 2 ** 30);
main(process.argv.slice(2)).then(exitWhenWritten, reportCrash);
