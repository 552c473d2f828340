import { diffArrays } from "diff";
import type { WorkspaceEdit } from "vscode-languageserver";
import type { TextEdit } from "../rules/index.js";
import type { TextFile } from "../source/source.js";
import type { Context } from "./context.js";
import { rangeOf } from "./ranges.js";

/** With the document's version where the client can check it, so that a late edit is refused. */
export function workspaceEdit(context: Context, file: TextFile, changes: readonly TextEdit[]): WorkspaceEdit {
  const uri = context.uriOf(file.path);
  const edits = changes.map((edit) => ({ range: rangeOf(file, edit), newText: edit.text }));
  if (!context.client.capabilities.workspace?.workspaceEdit?.documentChanges) return { changes: { [uri]: edits } };
  const version = context.documents.get(file.path)?.version ?? null;
  return { documentChanges: [{ textDocument: { uri, version }, edits }] };
}

const MOST_CHANGED_LINES = 5000;

/** Edits of whole lines, so that the cursor and the marks on other lines stay where they are. */
export function editsBetween(before: string, after: string): TextEdit[] {
  const linesOf = (text: string): string[] => text.split(/(?<=\n|\r(?!\n))/);
  const parts = diffArrays(linesOf(before), linesOf(after), { maxEditLength: MOST_CHANGED_LINES });
  if (!parts) return [{ start: 0, end: before.length, text: after }];
  const edits: TextEdit[] = [];
  let offset = 0;
  for (const { value, added, removed } of parts) {
    const text = value.join("");
    if (added || removed) {
      if (edits.at(-1)?.end !== offset) edits.push({ start: offset, end: offset, text: "" });
      const edit = edits[edits.length - 1];
      if (added) edit.text += text;
      else edit.end += text.length;
    }
    if (!added) offset += text.length;
  }
  return edits;
}
