const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** One line on a terminal's standard error, for work that turns out to be long. */
export class Progress {
  private nextDraw = performance.now() + QUIET_MS;
  private shown = false;

  show(activity: string, done: number, total: number): void {
    if (!process.stderr.isTTY || process.env.TERM === "dumb" || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    this.shown = true;
    process.stderr.write(`${CLEAR_LINE}${activity} ${done} of ${total} files (${Math.floor((100 * done) / total)}%)`);
  }

  clear(): void {
    if (this.shown) process.stderr.write(CLEAR_LINE);
    this.shown = false;
  }
}
