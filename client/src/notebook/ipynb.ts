import type { NotebookOutput } from "./outputs.js";

export interface CodeCell {
  languageId: string;
  text: string;
  outputs: NotebookOutput[];
}

/** The text of an ordinary notebook, in format 4.4. */
export function notebookText(cells: CodeCell[]): string {
  const notebook = {
    cells: cells.map(({ languageId, text, outputs }) => ({
      cell_type: "code",
      execution_count: null,
      metadata: { vscode: { languageId } },
      outputs,
      source: text.split(/(?<=\n)/),
    })),
    metadata: {
      kernelspec: { display_name: "Farport", language: "fortran", name: "farport" },
      language_info: { name: "fortran", file_extension: ".f90" },
    },
    nbformat: 4,
    nbformat_minor: 4,
  };
  return `${JSON.stringify(notebook, null, 1)}\n`;
}
