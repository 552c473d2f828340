// The other lines of an error about storage: where it was allocated, and where released.
import { formatPlace, position, sites, UNTRACED } from "./position.js";

export interface History {
  readonly allocatedAt: number;
  readonly releasedAt: number;
}

/** In parentheses after a blank; nothing for code that is not traced. */
export function historyOf(history: History | undefined, lead = ""): string {
  const events = Object.entries({ allocated: history?.allocatedAt, released: history?.releasedAt }).flatMap(
    ([event, site = UNTRACED]) => (site === UNTRACED ? [] : `${event} at ${formatPlace(sites[site])}`),
  );
  return events.length === 0 ? "" : ` (${lead}${events.join(", ")})`;
}

export function withHistory<E extends Error>(error: E, history: History | undefined): E {
  error.message += historyOf(history);
  return error;
}

/** A scalar that has no storage is a bare null, so its history can only be kept under its name. */
const scalars = new Map<string, { allocatedAt: number; releasedAt: number }>();

/** Notes an event at the running statement. A release can say where its own block was allocated. */
export function noteScalar(name: string, event: "allocated" | "released", allocatedAt?: number): void {
  if (position.site === UNTRACED) return;
  let history = scalars.get(name);
  if (!history) scalars.set(name, (history = { allocatedAt: UNTRACED, releasedAt: UNTRACED }));
  history.releasedAt = event === "released" ? position.site : UNTRACED;
  history.allocatedAt = event === "released" ? (allocatedAt ?? history.allocatedAt) : position.site;
}

/** The history of the last scalar of this name, if that ended with this event. */
export function historyOfScalar(name: string, event: "allocated" | "released"): string {
  const history = scalars.get(name);
  const fits = history !== undefined && (history.releasedAt === UNTRACED) === (event === "allocated");
  return fits ? historyOf(history, "the last of that name was ") : "";
}

export function forgetScalars(): void {
  scalars.clear();
}
