import * as vscode from "vscode";
import type { Project } from "../language/project.js";
import { writeFiles } from "./write-files.js";

/** Puts the modules that fixed code uses beside a document, or else in the workspace folder. */
export async function writeModules(project: Project, document: vscode.Uri | undefined): Promise<void> {
  const saved = document && vscode.workspace.fs.isWritableFileSystem(document.scheme);
  const folder = saved ? vscode.Uri.joinPath(document, "..") : vscode.workspace.workspaceFolders?.[0]?.uri;
  if (!folder) throw new Error("Open a folder, or a saved Fortran file, to write the modules into.");
  const { files } = await project.modules(document);
  const written = await writeFiles(folder, files);
  const nothing = files.length === 0 ? "The project has both modules already." : "Your modules were kept.";
  void vscode.window.showInformationMessage(
    written.length === 0 ? nothing : `Wrote ${written.join(" and ")}: compile before the code that uses them.`,
  );
}
