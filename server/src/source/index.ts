export { decodeFile, encodeText } from "./encoding.js";
export { LIMITS } from "./limits.js";
export { formOfPath, isFragmentPath, isTemplatePath, type IncludeRequest, type SourceOptions } from "./options.js";
export { readSource } from "./origins.js";
export { textFile } from "./text-file.js";
