import { asCode, uncommented } from "./conditional-lines.js";
import { dialectOf, type Dialect } from "./dialect.js";
import { traitsOf } from "./file-traits.js";
import { FixedFormReader } from "./fixed-form.js";
import { MARGIN, STANDARD_LINE_LENGTH, fixedCodeEnd, fixedCommentStart, fixedLayout } from "./fixed-layout.js";
import { guessForm, isPlainlyNot } from "./form-detection.js";
import { FreeFormReader, type FormReader } from "./free-form.js";
import { LIMITS, LimitError, TOO_MANY_ERRORS } from "./limits.js";
import { lineLocation, skipBlanks, type Line } from "./line.js";
import { MappedText } from "./mapped-text.js";
import {
  formOfPath,
  isFragmentPath,
  isOpenMpHeader,
  isPreprocessedPath,
  type IncludeRequest,
  type SourceOptions,
} from "./options.js";
import { initialMacros } from "./preprocessor/macros.js";
import { Preprocessor, type LineRules, type LineSink } from "./preprocessor/preprocessor.js";
import type { Problem, Source, SourceForm, TextFile } from "./source.js";
import { StatementJoiner } from "./statement-joiner.js";
import { afterLineEnd, endOfLine } from "./text-file.js";

const INCLUDE_LINE = /^\s*i *n *c *l *u *d *e\s*(?:\w+_)?(?:'([^']*)'|"([^"]*)")\s*(?:!.*)?$/i;
/** No free-form statement looks like this. */
const FIXED_COMMENT = /^(?:c(?: [^=:&]*|-.*)?|\*.*)$/i;

/** Reads a text as it stands. `readSource` is the entry for a file of the user's. */
export function readPlainSource(file: TextFile, options: SourceOptions = {}): Source {
  const fragment = options.fragment ?? isFragmentPath(file.path);
  let form = options.form ?? formOfPath(file.path);
  const dialect = dialectOf(options.flags);
  let reader: SourceReader | undefined;
  try {
    const { text } = traitsOf(file);
    const expected = form;
    if (!form) form = guessForm(text);
    else if (isPlainlyNot(form, text)) form = form === "free" ? "fixed" : "free";
    reader = new SourceReader(file, form, dialect, options);
    if (expected && form !== expected && !fragment) {
      const message = `This file is in ${form} form, and is read so, but its name or a setting says ${expected} form`;
      reader.report("warning", message, firstLine(file));
    }
    return { ...reader.read(), file, form, dialect, fragment };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const location = lineLocation(reader?.lineInMainFile ?? firstLine(file));
    return {
      ...{ file, fragment, dialect, form: form ?? "free", lineLength: STANDARD_LINE_LENGTH, text: "" },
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
  private readonly lineLength: number;

  constructor(
    private readonly file: TextFile,
    form: SourceForm,
    private readonly dialect: Dialect,
    private readonly options: SourceOptions,
  ) {
    this.fixed = form === "fixed";
    this.lineLength = this.fixed ? (options.lineLength ?? STANDARD_LINE_LENGTH) || Infinity : STANDARD_LINE_LENGTH;
    this.output = new MappedText(file);
    this.joiner = new StatementJoiner(this.output, this.fixed);
    this.formReader = this.fixed
      ? new FixedFormReader(this.joiner, this.lineLength, dialect.padsLines, (line, message) =>
          this.report("syntax", message, line),
        )
      : new FreeFormReader(this.joiner);
  }

  get lineInMainFile(): Line | undefined {
    return this.chain[0] ?? this.preprocessor?.current;
  }

  read(): Omit<Source, "file" | "form" | "dialect" | "fragment"> {
    const { file, output, joiner, problems } = this;
    this.readFile(file, this.options.preprocess ?? (isPreprocessedPath(file.path) || traitsOf(file).hasDirectives));
    this.formReader.interrupt();
    joiner.finish();
    return {
      lineLength: this.lineLength,
      firstCut: this.formReader.firstCut && lineLocation(this.formReader.firstCut),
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

  codeStart(written: string): number | undefined {
    const text = uncommented(written, this.fixed, this.dialect);
    // The preprocessor passes over comments, so it must start after the mark of a conditional line.
    const afterMark = text === written ? 0 : skipBlanks(text, 0);
    if (!this.fixed) return afterMark;
    // A macro in column 1 may begin with the letter that marks a comment, but that is far rarer than a comment.
    if (fixedCommentStart(text) >= 0) return undefined;
    const layout = fixedLayout(text);
    const marked = layout.continues && text.startsWith("     ");
    return marked ? layout.codeStart : afterMark;
  }

  line(written: Line): void {
    const line = asCode(written, this.fixed, this.dialect);
    const { text } = line;
    const first = text[skipBlanks(text, 0)];
    if (first === "i" || first === "I") {
      const match = INCLUDE_LINE.exec(
        this.fixed ? text.slice(0, fixedCodeEnd(fixedLayout(text), this.lineLength)) : text,
      );
      if (match) return this.include(line, match[1] ?? match[2], "fortran");
    }
    // Headers are often shared by both forms.
    if (!this.fixed && this.chain.length > 0 && FIXED_COMMENT.test(text) && this.formReader.interrupt()) {
      return this.joiner.commentLine(line, 0);
    }
    // Without the preprocessor, gfortran passes over its directives.
    if (text[0] !== "#") this.formReader.read(line);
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
    this.chain.push(line);
    // gfortran does not preprocess what a Fortran `include` names, but one with directives plainly expects it.
    this.readFile(
      included,
      style !== "fortran" || (this.options.preprocess !== false && traitsOf(included).hasDirectives),
    );
    this.chain.pop();
  }

  report(kind: Problem["kind"], message: string, line: Line): void {
    if (kind === "missing" && this.problems.some((problem) => problem.message === message)) return;
    if (this.problems.push({ kind, message, location: lineLocation(line) }) > LIMITS.syntaxErrors) {
      throw new LimitError(`${TOO_MANY_ERRORS}. The first is: ${this.problems[0].message}`);
    }
  }

  private readFile(file: TextFile, preprocess: boolean): void {
    const { text, preambleEnd } = traitsOf(file);
    this.charactersRead += text.length;
    if (this.charactersRead > LIMITS.expandedCharacters) {
      throw new LimitError(`With its includes the file passes the limit of ${LIMITS.expandedCharacters} characters`);
    }
    const from = this.chain.length > 0 && this.options.skipsIncludedPreambles ? preambleEnd(this.fixed) : 0;
    if (preprocess) {
      const { macros, givenName = ({ path }) => path } = this.options;
      this.preprocessor ??= new Preprocessor(initialMacros(this.dialect, macros), givenName, this);
      return this.preprocessor.run(file, text, from, this);
    }
    for (let start = from; start < text.length;) {
      const end = endOfLine(text, start);
      this.line({ file, start, text: text.slice(start, end) });
      start = afterLineEnd(text, end);
    }
  }

  /** Leaves an `include` statement, so that later stages know where names may be missing. */
  private missing(line: Line, name: string): void {
    if (!isOpenMpHeader(name)) this.report("missing", `The include file '${name}' was not found`, line);
    if (!this.formReader.interrupt()) return;
    const { start, end } = lineLocation(line);
    const text = `include "${name.replaceAll('"', '""')}"`;
    this.joiner.append({ ...line, text, stretches: [{ at: 0, start, end, macro: true }] }, 0, text.length);
    this.joiner.endStatement();
  }
}
