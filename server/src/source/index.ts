import type { SourceOptions } from "./options.js";
import type { Source, TextFile } from "./source.js";

export { decodeFile, encodeText } from "./encoding.js";
export { LIMITS } from "./limits.js";
export { formOfPath, isFragmentPath, type IncludeRequest, type SourceOptions } from "./options.js";
export { textFile } from "./text-file.js";

/** Never throws on bad input: a binary file, or one past a limit, gives an empty source with a `limit` problem. */
export declare function readSource(file: TextFile, options?: SourceOptions): Source;
