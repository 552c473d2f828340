/** @internal Raised when a field of `Profile` changes its meaning. New fields do not raise it. */
export const PROFILE_VERSION = 1;

/** @internal Why a profile cannot be read, if it is from a newer release: its fields may mean something else. */
export function newerProfileFault({ version }: { version?: unknown }): string | undefined {
  if (typeof version !== "number" || version <= PROFILE_VERSION) return undefined;
  return `a profile of version ${version}, from a newer release of Farport; this one reads version ${PROFILE_VERSION}`;
}

/** @internal */
export function checkProfileVersion(profile: Profile): void {
  const fault = newerProfileFault(profile);
  if (fault) throw new Error(`This is ${fault}.`);
}

/** @internal Blocks of one variable that one line allocated. */
export interface ProfileEntry {
  name: string;
  /** Empty, with line 0, where the code is not traced. */
  file: string;
  line: number;
  blocks: number;
  bytes: number;
}

/** @internal All that one line did for one variable. `blocks` and `bytes` are what it allocated in all. */
export interface SiteTotals extends ProfileEntry {
  routine: string;
  module: string;
  /** What it held when the program's memory was at its peak. */
  bytesAtPeak: number;
  resizes: number;
  /** What exact-size resizes copy. */
  copiedBytes: number;
  /** Blocks released within the next eight allocations. */
  shortLived: number;
}

/** @internal The sum of the sites in a routine or a module. */
export interface GroupTotals {
  name: string;
  blocks: number;
  bytes: number;
  bytesAtPeak: number;
}

/** @internal A call, or at a leaf an allocation, with the bytes live under it at the peak. */
export interface PeakFrame {
  /** The routine that holds the line; at a leaf, the variable. */
  name: string;
  file: string;
  line: number;
  bytes: number;
  children: PeakFrame[];
}

/**
 * Bytes in use against time, which is counted in allocations, resizes and releases. Thinned, but keeps the peak.
 * @internal
 */
export interface Timeline {
  events: number[];
  bytes: number[];
  /** For each point, the index in `Profile.sites` of the line that allocated its block; -1 at the start. */
  sites: number[];
}

/** @internal A costly habit at a line, and the rule whose fix removes it. */
export interface Advice {
  rule: string;
  name: string;
  file: string;
  line: number;
  message: string;
}

/** Plain data: what `farport run --profile FILE.json` writes. Lists are sorted by bytes, the largest first. */
export interface Profile {
  version: typeof PROFILE_VERSION;
  peakBytes: number;
  /** A resize counts as one allocation and one deallocation, as it does in compiled Fortran. */
  allocations: number;
  deallocations: number;
  sites: SiteTotals[];
  /** Still allocated, and no longer reachable. */
  lost: ProfileEntry[];
  /** Still allocated, and reachable. */
  liveAtExit: ProfileEntry[];
  currentBytes: number;
  resizes: number;
  copiedBytes: number;
  /** The event at which the peak was first reached. */
  peakEvent: number;
  liveAtPeak: ProfileEntry[];
  peakStacks: PeakFrame[];
  routines: GroupTotals[];
  modules: GroupTotals[];
  timeline: Timeline;
  advice: Advice[];
}
