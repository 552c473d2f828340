// A glance at a file's raw text, fast enough for millions of lines. It may list too much: `outlineOf` has the last word.
import type { UnitKind } from "../semantics/index.js";

export interface Scan {
  /** What the file may define, each as `unitKey` spells it. */
  units: string[];
  /** The names of the files that it includes, in lower case and without their folders. */
  includes: string[];
  /** A name may be split or made by a macro, so `units` may lack something. */
  unsure: boolean;
  /** What `proceduresWithPlainDummies` says of it, once that has been asked. */
  plain?: string[];
}

export function unitKey(kind: UnitKind, name: string): string {
  // All submodules of a module share a key, so that they can be listed.
  return `${kind} ${kind === "submodule" ? name.split(":")[0] : name}`;
}

const KEYWORD = /subroutine|function|entry|module|interface|include/gi;
const LONGEST_PREFIX = 200;
const COMMENT_OR_CALL = /^(?:[c*](?!haracter|omplex|lass)|[^!'"]*[!'"]|\s*(?:call|use|if)\b)/i;
const PREFIX = /^[ \t]*(?:[a-z][\w \t*(),=:+]*)?$/i;
const NAME = /[ \t]*([a-z][\w$]*)[ \t]*(\(|bind\b|[!;]|(?:\r\n?|\n)(?! {5}[^\s0]|\t[1-9])|$)?/iy;
const ANCESTOR = /[ \t]*\([ \t]*(\w+)[ \t]*[:)]/y;
const INCLUDED = /[ \t]*["'<](?:[^"'>\r\n]*[/\\])?([^"'>\r\n]+)["'>]/y;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** The part of a line before an offset; nothing where that is too long to start a statement. */
function lineBefore(text: string, offset: number): string | undefined {
  for (let start = offset; offset - start < LONGEST_PREFIX; start--) {
    const code = text.charCodeAt(start - 1);
    if (start === 0 || code === 10 || code === 13 || code === 59) return text.slice(start, offset);
  }
  return undefined;
}

/** A copy that does not keep the whole text alive, as a slice of it would. */
function detached(name: string): string {
  return [...name].join("");
}

export function quickScan(text: string): Scan {
  const units = new Set<string>();
  const includes = new Set<string>();
  let unsure = false;
  let interfaces = 0;
  for (const { 0: word, index } of text.matchAll(KEYWORD)) {
    const before = lineBefore(text, index);
    if (before === undefined || COMMENT_OR_CALL.test(before)) continue;
    const keyword = word.toLowerCase();
    const lead = before.trim().toLowerCase();
    const after = index + word.length;
    if (keyword === "include") {
      const name = /^(?:#:?)?$/.test(lead) && matchAt(INCLUDED, text, after)?.[1];
      if (name) includes.add(name.toLowerCase());
    } else if (keyword === "interface") {
      if (lead === "end") interfaces = Math.max(0, interfaces - 1);
      else if (/^(abstract)?$/.test(lead) && /^(?!\w|\s*[=(%])/.test(text.slice(after, after + 20))) interfaces++;
    } else if (keyword === "module" && lead === "sub") {
      const ancestor = matchAt(ANCESTOR, text, after)?.[1];
      if (ancestor) units.add(unitKey("submodule", ancestor.toLowerCase()));
      else unsure = true;
    } else if (interfaces === 0 && !lead.startsWith("end") && (keyword === "module" ? !lead : PREFIX.test(before))) {
      const [, name, follower] = matchAt(NAME, text, after) ?? [];
      if (keyword === "module" && name && follower === undefined && /^(proc|subr|func|pure|elem)/i.test(name)) continue;
      if (follower !== undefined) units.add(unitKey(keyword === "module" ? "module" : "procedure", name.toLowerCase()));
      else if (!/\w/.test(text[index - 1] ?? "") && !/^(\w|\s*[=(%,)])/.test(text.slice(after, after + 20))) {
        unsure = true;
        // A line that is indented by five looks like a continuation, but in free form the name is whole.
        if (keyword === "module" && name) units.add(unitKey("module", name.toLowerCase()));
      }
    }
  }
  unsure ||= interfaces > 0 || units.size === 0;
  return { units: [...units].map(detached), includes: [...includes].map(detached), unsure };
}
