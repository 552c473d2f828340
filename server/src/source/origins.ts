// Reads a file whose text is not plain Fortran as its owner wrote it: a template, a preprocessor's output, or a dialect
// with foreign syntax. Every place is led back to the owner's text.
import { foreignSyntaxOf } from "./foreign-syntax.js";
import { LineMarkers } from "./line-markers.js";
import type { SourceOptions } from "./options.js";
import { readPlainSource } from "./reader.js";
import type { Location, Problem, Source, TextFile } from "./source.js";
import { textFile } from "./text-file.js";

/** Never throws on bad input: a binary file, or one past a limit, gives an empty source with a `limit` problem. */
export function readSource(file: TextFile, options: SourceOptions = {}): Source {
  const { expansion, findMarkedFile = (name) => name } = options;
  let read = expansion === undefined ? file : textFile(file.path, expansion, file.encoding);
  let source = readPlainSource(read, options);
  const foreign = foreignSyntaxOf(source);
  if (foreign) source = readPlainSource((read = textFile(file.path, foreign.mask(read.text), file.encoding)), options);
  // A marker that gives no name, or the file's own, renumbers the text that holds it.
  const markers = new LineMarkers(read, (name, holder) => {
    const found = name === file.path || name === "<stdin>" ? file : findMarkedFile(name, holder);
    const isOwn = typeof found !== "string" && found.path === file.path;
    return isOwn ? (expansion === undefined ? file.path : file) : found;
  });
  if (read === file && markers.isEmpty) return source;

  const inOwnersText = (location: Location): Location => {
    if (location.file !== read) return location;
    const marked = markers.follow(location);
    if (marked.file !== read || read === file) return marked;
    return expansion === undefined ? { ...marked, file, inMacro: true } : { file, start: 0, end: 0, inMacro: true };
  };
  const { locate, firstCut } = source;
  const problems = source.problems.map((problem): Problem => ({
    ...problem,
    location: inOwnersText(problem.location),
  }));
  if (foreign)
    problems.push({
      kind: "unsupported",
      message: foreign.refusal,
      location: { file, start: 0, end: 0, inMacro: true },
    });
  return {
    ...{ ...source, file, expansion, problems },
    firstCut: firstCut && inOwnersText(firstCut),
    locate: (span) => inOwnersText(locate(span)),
  };
}
