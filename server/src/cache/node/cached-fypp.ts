// Keeps what fypp makes of each template, since the targets of a project share most of theirs.
import { fyppVersion, runFypp } from "../../workspace/node/fypp.js";
import type { TemplateRequest, TemplateResult } from "../../workspace/templates.js";
import { digestOf } from "./store.js";
import { userStore } from "./user-store.js";

export function runFyppCached(request: TemplateRequest): TemplateResult {
  const { template, options, includes } = request;
  const version = fyppVersion();
  if (version === null) return runFypp(request);
  const key = digestOf(
    "fypp",
    version,
    ...options,
    ...[template, ...includes].flatMap(({ path, text }) => [path, text]),
  );
  const store = userStore();
  const text = store.get(key);
  if (typeof text === "string") return { text };
  const result = runFypp(request);
  if ("text" in result) store.put(key, result.text);
  return result;
}
