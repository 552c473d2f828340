export { formatBytes, formatProfile } from "./format.js";
export * from "./mem-profiler.js";
export * from "./profile.js";
export * from "./profiler.js";
export { resetTrace, type Site, trace } from "./trace.js";
