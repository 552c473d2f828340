import { extname } from "node:path";
import type { Profile } from "../../../runtime/src/profiler/profile.js";
import type * as Report from "../../../runtime/src/report/index.js";
import { writeFileAtomically } from "../workspace/node/write-file.js";
import { loadBundle } from "./code-cache.js";
import { UsageError } from "./exit.js";
import { distFile } from "./installation.js";

/** Call it before the run: a slip such as `--profile main.f90` must cost neither the run nor that file. */
export function profileFormatOf(path: string): "json" | "html" {
  const extension = extname(path).toLowerCase();
  if (extension === ".json") return "json";
  if (extension === ".html" || extension === ".htm") return "html";
  throw new UsageError(`--profile takes a file that ends in .json or .html, not '${path}'`);
}

/** Writes a profile as JSON or as a report, by the file's extension. */
export function saveProfile(path: string, profile: Profile, options: Report.ReportOptions): void {
  if (profileFormatOf(path) === "json") return writeFileAtomically(path, `${JSON.stringify(profile, undefined, 2)}\n`);
  const { profileReport } = loadBundle(distFile("report.cjs")) as typeof Report;
  writeFileAtomically(path, profileReport(profile, options));
}
