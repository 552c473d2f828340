import { formatAmount, formatBytes, formatCount } from "../../../runtime/src/profiler/format.js";
import type { Profile, ProfileEntry } from "../../../runtime/src/profiler/profile.js";

export interface Figure {
  name: string;
  value: string;
  alarming?: boolean;
}

function describeBlocks(entries: ProfileEntry[]): string {
  return entries.length === 0 ? "none" : formatAmount(entries);
}

export function profileFigures(profile: Profile): Figure[] {
  return [
    { name: "Peak", value: formatBytes(profile.peakBytes) },
    { name: "Allocations", value: formatCount(profile.allocations) },
    { name: "Live at exit", value: describeBlocks(profile.liveAtExit) },
    { name: "Lost", value: describeBlocks(profile.lost), alarming: profile.lost.length > 0 },
  ];
}
