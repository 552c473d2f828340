import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { fortran } from "@codemirror/legacy-modes/mode/fortran";
import { typescript } from "@codemirror/legacy-modes/mode/javascript";
import { Compartment, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { CellLanguage } from "../../../server/src/runner/session-protocol.js";
import type { Part } from "./dom.js";

/** The stock mode does not tell the names of types from those of intrinsics. */
const fortranToken: typeof fortran.token = (stream, state) => {
  const style = fortran.token(stream, state);
  if (style !== "builtin") return style;
  return /^(character|complex|double|integer|logical|real)$/i.test(stream.current()) ? "typeName" : "variable";
};

const LANGUAGES: Record<CellLanguage, Extension> = {
  fortran: [
    StreamLanguage.define({ ...fortran, token: fortranToken, languageData: { commentTokens: { line: "!" } } }),
    placeholder("A program, a module, declarations, statements or an expression"),
  ],
  typescript: [StreamLanguage.define(typescript), placeholder("TypeScript, with the Fortran variables in scope")],
};

const markFaults = StateEffect.define<number[]>();
const faultyLine = Decoration.line({ class: "faulty-line" });
const faults = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const lines = effects.find((effect) => effect.is(markFaults))?.value as number[] | undefined;
    if (!lines) return marks.map(changes);
    const present = lines.filter((line) => line >= 1 && line <= newDoc.lines);
    return Decoration.set(
      present.map((line) => faultyLine.range(newDoc.line(line).from)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

export interface CodeEditorOptions {
  label: string;
  language: CellLanguage;
  text: string;
  changed(text: string): void;
  /** Actions by key, such as "Mod-Enter". */
  keys: Record<string, () => void>;
}

/** The text of a cell. Tab is left to the browser, so that the keyboard can always move on. */
export class CodeEditor implements Part {
  readonly node: HTMLElement;
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor({ label, language, text, changed, keys }: CodeEditorOptions) {
    const actions = Object.entries(keys).map(([key, action]) => ({ key, run: () => (action(), true) }));
    // A key that is handled here must not reach VS Code, which would act on it a second time.
    const bindings = [...actions, ...defaultKeymap, ...historyKeymap].map((key) => ({ ...key, stopPropagation: true }));
    this.view = new EditorView({
      doc: text,
      extensions: [
        EditorView.cspNonce.of(document.querySelector<HTMLScriptElement>("script[nonce]")?.nonce ?? ""),
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of((update) => update.docChanged && changed(update.state.doc.toString())),
        keymap.of(bindings),
        this.language.of(LANGUAGES[language]),
        syntaxHighlighting(classHighlighter),
        lineNumbers(),
        history(),
        bracketMatching(),
        faults,
      ],
    });
    this.node = this.view.dom;
  }

  setLanguage(language: CellLanguage): void {
    this.view.dispatch({ effects: this.language.reconfigure(LANGUAGES[language]) });
  }

  markFaults(lines: number[]): void {
    this.view.dispatch({ effects: markFaults.of(lines) });
  }

  focus(line?: number): void {
    const { doc } = this.view.state;
    if (line) {
      this.view.dispatch({ selection: { anchor: doc.line(Math.min(line, doc.lines)).from }, scrollIntoView: true });
    }
    this.view.focus();
  }

  dispose(): void {
    this.view.destroy();
  }
}
