import { traitsOf } from "./file-traits.js";
import { FixedFormReader } from "./fixed-form.js";
import { MARGIN, STANDARD_LINE_LENGTH, fixedCodeEnd, fixedCommentStart, fixedLayout } from "./fixed-layout.js";
import { guessForm, isPlainlyNot } from "./form-detection.js";
import { FreeFormReader, type FormReader } from "./free-form.js";
import { LIMITS, LimitError, TOO_MANY_ERRORS } from "./limits.js";
import { lineLocation, skipBlanks, type Line } from "./line.js";
import { MappedText } from "./mapped-text.js";
import { formOfPath, isFragmentPath, isPreprocessedPath, type IncludeRequest, type SourceOptions } from "./options.js";
import { Preprocessor, type LineRules, type LineSink } from "./preprocessor/preprocessor.js";
import type { Problem, Source, SourceForm, TextFile } from "./source.js";
import { StatementJoiner } from "./statement-joiner.js";
import { afterLineEnd, endOfLine } from "./text-file.js";

const INCLUDE_LINE = /^\s*i *n *c *l *u *d *e\s*(?:\w+_)?(?:'([^']*)'|"([^"]*)")\s*(?:!.*)?$/i;
/** No free-form statement looks like this. */
const FIXED_COMMENT = /^(?:c(?: [^=:&]*|-.*)?|\*.*)$/i;

/** Never throws on bad input: a binary file, or one past a limit, gives an empty source with a `limit` problem. */
export function readSource(file: TextFile, options: SourceOptions = {}): Source {
  const fragment = options.fragment ?? isFragmentPath(file.path);
  let form = options.form ?? formOfPath(file.path);
  let reader: SourceReader | undefined;
  try {
    const { text } = traitsOf(file);
    const expected = form;
    if (!form) form = guessForm(text);
    else if (isPlainlyNot(form, text)) form = form === "free" ? "fixed" : "free";
    reader = new SourceReader(file, form, options);
    if (expected && form !== expected && !fragment) {
      const message = `This file is in ${form} form, and is read so, but its name or a setting says ${expected} form`;
      reader.report("warning", message, firstLine(file));
    }
    return { ...reader.read(), file, form, fragment };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const location = lineLocation(reader?.lineInMainFile ?? firstLine(file));
    return {
      ...{ file, fragment, form: form ?? "free", lineLength: STANDARD_LINE_LENGTH, text: "" },
      ...{ includes: [...(reader?.includes ?? [])], statements: [], comments: [], locate: () => location },
      problems: [{ kind: "limit", message: error.message, location }],
    };
  }
}

function firstLine(file: TextFile): Line {
  return { file, start: 0, text: file.text.slice(0, Math.min(endOfLine(file.text, 0), STANDARD_LINE_LENGTH)) };
}

/** Leads the lines of a file and its includes through the preprocessor to the reader of their form. */
class SourceReader implements LineSink, LineRules {
  readonly includes = new Set<TextFile>();
  private readonly problems: Problem[] = [];
  private readonly output: MappedText;
  private readonly joiner: StatementJoiner;
  private readonly formReader: FormReader;
  private readonly fixed: boolean;
  private preprocessor?: Preprocessor;
  /** The include lines that lead to the file being read. */
  private readonly chain: Line[] = [];
  private includeCount = 0;
  private charactersRead = 0;
  private lineLength = STANDARD_LINE_LENGTH;

  constructor(
    private readonly file: TextFile,
    form: SourceForm,
    private readonly options: SourceOptions,
  ) {
    this.fixed = form === "fixed";
    this.output = new MappedText(file);
    this.joiner = new StatementJoiner(this.output, this.fixed);
    this.formReader = this.fixed
      ? new FixedFormReader(this.joiner, (line, message) => this.report("syntax", message, line))
      : new FreeFormReader(this.joiner);
  }

  get lineInMainFile(): Line | undefined {
    return this.chain[0] ?? this.preprocessor?.current;
  }

  read(): Omit<Source, "file" | "form" | "fragment"> {
    const { file, output, joiner, problems } = this;
    this.readFile(file, this.options.preprocess ?? (isPreprocessedPath(file.path) || traitsOf(file).hasDirectives));
    this.formReader.interrupt();
    joiner.finish();
    return {
      lineLength: this.lineLength,
      text: output.takeText(),
      includes: [...this.includes],
      statements: joiner.statements,
      comments: joiner.comments,
      problems,
      locate: output.locate.bind(output),
    };
  }

  isDirective(text: string): boolean {
    const first = skipBlanks(text, 0);
    return text[first] === "#" && !(this.fixed && first === MARGIN - 1);
  }

  codeRange(text: string): { from: number; to: number } | undefined {
    if (!this.fixed) return { from: 0, to: text.length };
    // A macro in column 1 may begin with the letter that marks a comment, but that is far rarer than a comment.
    if (fixedCommentStart(text) >= 0) return undefined;
    const layout = fixedLayout(text);
    const marked = layout.continues && text.startsWith("     ");
    return { from: marked ? layout.codeStart : 0, to: fixedCodeEnd(layout, this.lineLength) };
  }

  line(line: Line): void {
    const { text } = line;
    const first = text[skipBlanks(text, 0)];
    if (first === "i" || first === "I") {
      const match = INCLUDE_LINE.exec(this.fixed && !line.stretches ? text.slice(0, this.lineLength) : text);
      if (match) return this.include(line, match[1] ?? match[2], "fortran");
    }
    // Headers are often shared by both forms.
    if (!this.fixed && this.chain.length > 0 && FIXED_COMMENT.test(text) && this.formReader.interrupt()) {
      return this.joiner.commentLine(line, 0);
    }
    // Without the preprocessor, gfortran passes over its directives.
    if (text[0] !== "#") this.formReader.read(line, this.lineLength);
  }

  include(line: Line, name: string, style: IncludeRequest["style"]): void {
    const included = this.options.resolveInclude?.({ name, from: line.file, style });
    if (!included) return this.missing(line, name);
    this.includes.add(included);
    if (this.chain.length >= LIMITS.includeDepth) {
      const cause = this.chain.some(({ file }) => file.path === included.path) ? `: '${name}' includes itself` : "";
      throw new LimitError(`Includes are nested past the limit of ${LIMITS.includeDepth}${cause}`);
    }
    if (++this.includeCount > LIMITS.includeCount) {
      throw new LimitError(`The file has more includes than the limit of ${LIMITS.includeCount}`);
    }
    const outerLength = this.lineLength;
    this.chain.push(line);
    // gfortran does not preprocess what a Fortran `include` names, but one with directives plainly expects it.
    this.readFile(
      included,
      style !== "fortran" || (this.options.preprocess !== false && traitsOf(included).hasDirectives),
    );
    this.chain.pop();
    this.lineLength = outerLength;
  }

  report(kind: Problem["kind"], message: string, line: Line): void {
    if (kind === "missing" && this.problems.some((problem) => problem.message === message)) return;
    if (this.problems.push({ kind, message, location: lineLocation(line) }) > LIMITS.syntaxErrors) {
      throw new LimitError(`${TOO_MANY_ERRORS}. The first is: ${this.problems[0].message}`);
    }
  }

  private readFile(file: TextFile, preprocess: boolean): void {
    const { text, lineLength, preambleEnd } = traitsOf(file);
    this.charactersRead += text.length;
    if (this.charactersRead > LIMITS.expandedCharacters) {
      throw new LimitError(`With its includes the file passes the limit of ${LIMITS.expandedCharacters} characters`);
    }
    const given = this.options.lineLength;
    if (this.fixed) this.lineLength = given === undefined ? Math.max(this.lineLength, lineLength()) : given || Infinity;
    const from = this.chain.length > 0 && this.options.skipsIncludedPreambles ? preambleEnd(this.fixed) : 0;
    if (preprocess)
      return (this.preprocessor ??= new Preprocessor(this.options.macros, this)).run(file, text, from, this);
    for (let start = from; start < text.length;) {
      const end = endOfLine(text, start);
      this.line({ file, start, text: text.slice(start, end) });
      start = afterLineEnd(text, end);
    }
  }

  /** Leaves an `include` statement, so that later stages know where names may be missing. */
  private missing(line: Line, name: string): void {
    this.report("missing", `The include file '${name}' was not found`, line);
    if (!this.formReader.interrupt()) return;
    const { start, end } = lineLocation(line);
    const text = `include "${name.replaceAll('"', '""')}"`;
    this.joiner.append({ ...line, text, stretches: [{ at: 0, start, end, macro: true }] }, 0, text.length);
    this.joiner.endStatement();
  }
}
