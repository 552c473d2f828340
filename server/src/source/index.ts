export { decodeFile, encodeText } from "./encoding.js";
export { LIMITS } from "./limits.js";
export { formOfPath, isFragmentPath, type IncludeRequest, type SourceOptions } from "./options.js";
export { readSource } from "./reader.js";
export { textFile } from "./text-file.js";
