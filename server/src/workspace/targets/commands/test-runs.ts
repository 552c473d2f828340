// Reads how CTest and Meson start a build's tests: with which arguments, and in which folder.
import type { FileSystem } from "../../file-system.js";
import { remembered } from "../../memo.js";
import { childPath } from "../../paths.js";
import type { TestRun } from "../target.js";
import { pathIn, textIfAny } from "./command.js";

type Started = TestRun & { executable: string };

const CMAKE_ARGUMENT = /\[(=*)\[(.*?)\]\1\]|"((?:[^"\\]|\\.)*)"|([^\s"]+)/gs;

function cmakeCalls(text: string, name: string): string[][] {
  return [...text.matchAll(new RegExp(`^\\s*${name}\\((.*)\\)\\s*$`, "gm"))].map(([, list]) =>
    [...list.matchAll(CMAKE_ARGUMENT)].map(([, , bracketed, quoted, bare]) => {
      return bracketed ?? quoted?.replace(/\\(.)/g, "$1") ?? bare;
    }),
  );
}

function ctestRuns(files: FileSystem, top: string): Started[] {
  const folders = new Set([top]);
  const runs: Started[] = [];
  for (const folder of folders) {
    const text = textIfAny(files, childPath(folder, "CTestTestfile.cmake")) ?? "";
    for (const [below] of cmakeCalls(text, "subdirs")) folders.add(pathIn(folder, below));
    const properties = new Map(cmakeCalls(text, "set_tests_properties").map((words) => [words[0], words]));
    for (const [name, executable, ...args] of cmakeCalls(text, "add_test")) {
      const own = properties.get(name) ?? [];
      const place = own.includes("WORKING_DIRECTORY") ? own[own.indexOf("WORKING_DIRECTORY") + 1] : ".";
      if (executable) runs.push({ executable: pathIn(folder, executable), args, folder: pathIn(folder, place) });
    }
  }
  return runs;
}

function mesonRuns(files: FileSystem, folder: string): Started[] {
  try {
    const text = textIfAny(files, childPath(folder, "meson-info/intro-tests.json")) ?? "[]";
    return (JSON.parse(text) as { cmd: string[]; workdir: string | null }[]).map(({ cmd, workdir }) => {
      return { executable: pathIn(folder, cmd[0]), args: cmd.slice(1), folder: pathIn(folder, workdir ?? ".") };
    });
  } catch {
    // Meson judges its own file. Without it, each test is run once with no arguments.
    return [];
  }
}

/** By the path of the executable. */
export function readTestRuns(files: FileSystem, buildFolder: string): Map<string, TestRun[]> {
  const runs = new Map<string, TestRun[]>();
  for (const { executable, ...run } of [...ctestRuns(files, buildFolder), ...mesonRuns(files, buildFolder)])
    remembered(runs, executable, () => []).push(run);
  return runs;
}
