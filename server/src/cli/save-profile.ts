import { extname } from "node:path";
import { newerProfileFault, type Profile } from "../../../runtime/src/profiler/profile.js";
import type * as Report from "../../../runtime/src/report/index.js";
import { InputError } from "../workspace/file-system.js";
import { disk, workspacePath } from "../workspace/node/disk.js";
import { writeFileAtomically } from "../workspace/node/write-file.js";
import { loadBundle } from "./code-cache.js";
import { UsageError } from "./exit.js";
import { distFile } from "./installation.js";

const REPORT_DATA = /<title>Memory profile<\/title>[^]*<script type="application\/json" id="data">(.*)<\/script>/;

function formatOf(path: string): "json" | "html" {
  const extension = extname(path).toLowerCase();
  if (extension === ".json") return "json";
  if (extension === ".html" || extension === ".htm") return "html";
  throw new UsageError(`--profile takes a file that ends in .json or .html, not '${path}'`);
}

/** What a file of either format holds, if that is a profile of any version. */
function profileIn(text: string): Partial<Profile> | undefined {
  try {
    const data = REPORT_DATA.exec(text)?.[1];
    const found = (data ? JSON.parse(data).profile : JSON.parse(text)) as Partial<Profile>;
    return "version" in found && "peakBytes" in found ? found : undefined;
  } catch {
    return undefined;
  }
}

/** Call it before the run too: a slip such as `--profile farport.json` must cost neither the run nor that file. */
export function checkProfilePath(path: string): void {
  formatOf(path);
  const full = workspacePath(path);
  const status = disk.status(full);
  if (status?.isFolder) throw new InputError(full, "is a folder, so no profile can be written to it.");
  const text = status?.isFile ? new TextDecoder().decode(disk.read(full)) : "";
  if (text.trim() === "") return;
  const profile = profileIn(text);
  const fault = profile ? newerProfileFault(profile) : "not a profile";
  if (fault) throw new InputError(full, `is ${fault}. It was kept: give --profile another name.`);
}

/** Writes a profile as JSON or as a report, by the file's extension. */
export function saveProfile(path: string, profile: Profile, options: Report.ReportOptions): void {
  // The program itself may have written a file of that name.
  checkProfilePath(path);
  if (formatOf(path) === "json") return writeFileAtomically(path, `${JSON.stringify(profile, undefined, 2)}\n`);
  const { profileReport } = loadBundle(distFile("report.cjs")) as typeof Report;
  writeFileAtomically(path, profileReport(profile, options));
}
