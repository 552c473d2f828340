import { watchStandardError } from "./standard-error.js";

/** Counted from the start of the process, so that several short steps add up. */
const QUIET_MS = 1000;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

// The line is drawn past the watchers of standard error: it is no message to keep.
const draw = process.stderr.write.bind(process.stderr);
/** Set while the line is on the terminal, whichever `Progress` drew it. */
let stopWatching: (() => void) | undefined;

/** One line on a terminal's standard error, for work that turns out to be long. Any message takes its place. */
export class Progress {
  private nextDraw = QUIET_MS;

  show(activity: string, done: number, total?: number, things = "files"): void {
    if (!process.stderr.isTTY || process.env.TERM === "dumb" || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    stopWatching ??= watchStandardError(() => this.clear());
    const count = total ? `${done} of ${total} ${things} (${Math.floor((100 * done) / total)}%)` : `${done} ${things}`;
    draw(`${CLEAR_LINE}${activity} ${count}`);
  }

  clear(): void {
    if (!stopWatching) return;
    stopWatching();
    stopWatching = undefined;
    draw(CLEAR_LINE);
  }
}

/** Gives a function to call for each file that is parsed. The line stays until translation or a message replaces it. */
export function readingProgress(): () => void {
  const progress = new Progress();
  let count = 0;
  return () => progress.show("Reading", ++count);
}
