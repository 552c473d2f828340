import { formOfPath, readSource, textFile } from "../../source/index.js";
import type { Source } from "../../source/source.js";
import type { SourceText } from "../session-protocol.js";

export function sourceOf({
  path,
  text,
  form,
  lineLength,
  preprocess,
  defines,
  flags,
  includes = {},
}: SourceText): Source {
  const included = new Map(Object.entries(includes).map(([name, file]) => [name, textFile(file.path, file.text)]));
  return readSource(textFile(path, text), {
    form: form ?? formOfPath(path) ?? "free",
    lineLength,
    preprocess,
    macros: defines,
    flags,
    resolveInclude: ({ name }) => included.get(name),
  });
}
