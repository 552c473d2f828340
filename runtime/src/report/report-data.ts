import type { Profile } from "../profiler/profile.js";

/** What a report embeds for its script. */
export interface ReportData {
  profile: Profile;
  title: string;
  /** The text of each line that allocated, by `lineKey`. */
  excerpts: Record<string, string>;
}

export function lineKey({ file, line }: { file: string; line: number }): string {
  return `${line}:${file}`;
}
