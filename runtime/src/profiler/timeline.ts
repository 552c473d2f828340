import type { Account } from "./accounts.js";

export interface Point {
  event: number;
  bytes: number;
  account: Account | undefined;
}

const MOST_POINTS = 2048;

/** The lowest and the highest of some points, in the order of time. Of equals, the first. */
function extremes(points: Point[]): Point[] {
  const low = points.reduce((a, b) => (b.bytes < a.bytes ? b : a));
  const high = points.reduce((a, b) => (b.bytes > a.bytes ? b : a));
  return low.event === high.event ? [{ ...low }] : [{ ...low }, { ...high }].sort((a, b) => a.event - b.event);
}

/** Bytes in use after each event, in bounded memory: ever longer spans are reduced to their extremes. */
export class TimelineRecorder {
  private points: Point[] = [];
  private span = 1;
  private filled = 0;
  private readonly low: Point = { event: 0, bytes: 0, account: undefined };
  private readonly high: Point = { ...this.low };
  private readonly last: Point = { ...this.low };

  add(event: number, bytes: number, account: Account): void {
    const first = this.filled++ === 0;
    if (first || bytes < this.low.bytes) move(this.low, event, bytes, account);
    if (first || bytes > this.high.bytes) move(this.high, event, bytes, account);
    move(this.last, event, bytes, account);
    if (this.filled === this.span) this.closeSpan();
  }

  /** From the start to the last event. */
  all(): Point[] {
    const open = this.filled > 0 ? extremes([this.low, this.high]) : [];
    const points = [{ event: 0, bytes: 0, account: undefined }, ...this.points, ...open];
    return points[points.length - 1].event < this.last.event ? [...points, { ...this.last }] : points;
  }

  private closeSpan(): void {
    this.points.push(...extremes([this.low, this.high]));
    this.filled = 0;
    if (this.points.length < MOST_POINTS) return;
    const groups = Array.from({ length: Math.ceil(this.points.length / 4) }, (_, i) =>
      this.points.slice(4 * i, 4 * i + 4),
    );
    this.points = groups.flatMap(extremes);
    this.span = Math.max(4, 2 * this.span);
  }
}

function move(point: Point, event: number, bytes: number, account: Account): void {
  point.event = event;
  point.bytes = bytes;
  point.account = account;
}
