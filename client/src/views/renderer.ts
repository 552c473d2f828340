// Draws arrays and memory profiles among a notebook's outputs.
import type { ActivationFunction } from "vscode-notebook-renderer";
import { ARRAY_MIME, type InspectRequest } from "../shared/messages.js";
import { arrayOutput } from "./arrays/array-viewer.js";
import { element, fill, type Part } from "./dom.js";
import { Inspector } from "./inspector.js";
import { profileView } from "./profile.js";

/** The notebook would take Enter or an arrow for one of its own commands, and move the focus away. */
function keepOwnKeys(event: KeyboardEvent): void {
  const plain = !(event.ctrlKey || event.metaKey || event.altKey || event.shiftKey);
  if (plain && !/^(Escape|F\d+)$/.test(event.key)) event.stopPropagation();
}

export const activate: ActivationFunction = (context) => {
  document.head.append(element("link", { rel: "stylesheet", href: new URL("outputs.css", import.meta.url).href }));
  const inspector = new Inspector((request: InspectRequest) => context.postMessage?.(request));
  context.onDidReceiveMessage?.((answer) => inspector.receive(answer));

  const parts = new Map<string, Part>();
  const forget = (id: string): void => {
    parts.get(id)?.dispose();
    parts.delete(id);
  };
  return {
    renderOutputItem(item, container) {
      forget(item.id);
      const part = (item.mime === ARRAY_MIME ? arrayOutput : profileView)(item.json(), inspector);
      parts.set(item.id, part);
      part.node.addEventListener("keydown", keepOwnKeys);
      fill(container, element("div", { class: "farport" }, part.node));
    },
    disposeOutputItem(id) {
      for (const each of id === undefined ? [...parts.keys()] : [id]) forget(each);
    },
  };
};
