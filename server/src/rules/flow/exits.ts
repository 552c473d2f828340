import type { Site } from "../../analysis/flow/index.js";
import type { Editor } from "../edit/editor.js";
import type { RuleContext } from "../rule.js";

/** Inserts a line before a statement, or before the end of a procedure or a block. */
export function insertAt({ outline }: RuleContext, editor: Editor, { statement, span }: Site, line: string): Editor {
  if (statement) return editor.insertBefore(statement, line);
  const ended = outline.scopes.find(({ footer }) => footer === span);
  return ended ? editor.insertAtEnd(ended, line) : editor.decline();
}
