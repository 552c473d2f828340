import type { RunMessage } from "../../../server/src/runner/session-protocol.js";
import type { Outcome, OutputChunk } from "../shared/messages.js";
import { callersOf, describeEnding } from "../shared/wording.js";
import { arrayOutput } from "./arrays/array-viewer.js";
import { type Child, element, fill, link, type Part } from "./dom.js";
import type { Inspector } from "./inspector.js";
import { profileView } from "./profile.js";

/** Laying out more text than this at every batch makes the panel sluggish. */
const SHOWN_CHARACTERS = 50_000;
const SHOWN_CALLERS = 8;

/** What a run printed, and what came of it. */
export class CellOutput implements Part {
  private readonly stream = element("pre", { class: "stream", role: "log", "aria-label": "Output", tabindex: "0" });
  private readonly clipped: HTMLElement;
  private readonly results = element("div", { class: "results" });
  readonly node: HTMLElement;
  private parts: Part[] = [];
  private characters = 0;
  private scrollPending = false;

  constructor(
    private readonly inspector: Inspector,
    openWhole: () => void,
  ) {
    const offer = link("Open all of it in an editor", openWhole);
    this.clipped = element("p", { class: "muted", hidden: "" }, "Only the end of the output is shown. ", offer);
    this.node = element("div", { class: "output" }, this.clipped, this.stream, this.results);
  }

  clear(): void {
    this.dispose();
    this.characters = 0;
    this.clipped.hidden = true;
    fill(this.stream);
    fill(this.results);
  }

  append({ stream, text }: OutputChunk): void {
    const shown = text.slice(-SHOWN_CHARACTERS);
    this.stream.append(element("span", { class: stream }, shown));
    this.characters += shown.length;
    if (shown.length < text.length || this.characters > SHOWN_CHARACTERS) this.dropOldest();
    if (this.scrollPending) return;
    this.scrollPending = true;
    requestAnimationFrame(() => {
      this.scrollPending = false;
      this.stream.scrollTop = this.stream.scrollHeight;
    });
  }

  finish(outcome: Outcome): void {
    const { array, profile, value, logs, messages } = outcome;
    const arrayPart = array && arrayOutput(array, this.inspector);
    const profilePart = profile && profileView(profile, this.inspector);
    this.parts = [arrayPart, profilePart].filter((part) => part !== undefined);
    const ending = describeEnding(outcome);
    fill(
      this.results,
      arrayPart?.node ?? (value && element("pre", { class: "value", "aria-label": "Value" }, value.text)),
      ...messages.map((message) => this.message(message)),
      ending !== "" && element("p", { class: "message warning", role: "alert" }, ending),
      ...logs.map(({ name, text }) => {
        const rows = element("pre", { class: "log", tabindex: "0" }, text);
        return element("details", { open: "" }, element("summary", {}, `Profiler log: ${name}`), rows);
      }),
      profilePart?.node,
    );
  }

  dispose(): void {
    for (const part of this.parts.splice(0)) part.dispose();
  }

  private dropOldest(): void {
    this.clipped.hidden = false;
    while (this.characters > SHOWN_CHARACTERS && this.stream.firstChild) {
      const oldest = this.stream.firstChild;
      const text = oldest.textContent ?? "";
      const kept = text.slice(this.characters - SHOWN_CHARACTERS);
      this.characters -= text.length - kept.length;
      if (kept === "") oldest.remove();
      else oldest.textContent = kept;
    }
  }

  private message(report: RunMessage): Child {
    const { severity, message, at } = report;
    const callers = callersOf(report)
      .slice(0, SHOWN_CALLERS)
      .map((frame) => element("div", { class: "muted" }, "called from ", this.inspector.linkTo(frame)));
    const attributes = { class: `message ${severity}`, role: severity === "error" ? "alert" : "note" };
    return element("div", attributes, at && this.inspector.linkTo(at), message, ...callers);
  }
}
