/** farport/report: a memory profile as one HTML page that needs no other file. */
import { checkProfileVersion, type Profile } from "../profiler/profile.js";
import { lineKey, type ReportData } from "./report-data.js";

/** The page's bundled code, which the build puts here. */
declare const REPORT_PAGE: { script: string; scriptHash: string; style: string };

export interface ReportOptions {
  /** What was profiled, such as the name of the program. */
  title?: string;
  /** Gives the text of a line, counted from 1, which the report shows beside its figures. */
  sourceLine?(file: string, line: number): string | undefined;
}

const LONGEST_EXCERPT = 200;

function excerptsOf(profile: Profile, { sourceLine }: ReportOptions): ReportData["excerpts"] {
  const excerpts: ReportData["excerpts"] = {};
  for (const site of profile.sites) {
    const text = site.line > 0 ? sourceLine?.(site.file, site.line) : undefined;
    if (text !== undefined) excerpts[lineKey(site)] = text.trim().slice(0, LONGEST_EXCERPT);
  }
  return excerpts;
}

/** The whole page: figures, a timeline, a flame graph at the peak and sortable tables. */
export function profileReport(profile: Profile, options: ReportOptions = {}): string {
  checkProfileVersion(profile);
  const data: ReportData = { profile, title: options.title ?? "", excerpts: excerptsOf(profile, options) };
  // The user's text reaches the page only through this JSON, in which nothing can close the element.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src '${REPORT_PAGE.scriptHash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Memory profile</title>
<style>${REPORT_PAGE.style}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="data">${json}</script>
<script>${REPORT_PAGE.script}</script>
</body>
</html>
`;
}
