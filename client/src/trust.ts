import * as vscode from "vscode";

export const UNTRUSTED = "Farport runs no code in an untrusted workspace. Diagnostics and quick fixes still work.";

/** Whether code may run. If it may not, tells the user why. */
export function confirmTrust(): boolean {
  if (vscode.workspace.isTrusted) return true;
  void vscode.window
    .showWarningMessage(UNTRUSTED, "Manage Workspace Trust")
    .then((choice) => choice && vscode.commands.executeCommand("workbench.trust.manage"));
  return false;
}
