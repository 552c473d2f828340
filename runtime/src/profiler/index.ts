export { formatBytes, formatProfile } from "./format.js";
export * from "./mem-profiler.js";
export * from "./profile.js";
export * from "./profiler.js";
export type { Site } from "../memory/position.js";
export { resetTrace, trace } from "./trace.js";
