import * as vscode from "vscode";
import { messageOf } from "./shared/wording.js";

/** The same action, with its failure shown to the user in its own words. */
export function reportErrors<Arguments extends unknown[]>(
  action: (...args: Arguments) => unknown,
): (...args: Arguments) => Promise<void> {
  return async (...args) => {
    try {
      await action(...args);
    } catch (error) {
      const cancelled = error instanceof vscode.CancellationError;
      if (!cancelled) void vscode.window.showErrorMessage(`Farport: ${messageOf(error)}`);
    }
  };
}

/** Registers each action as `farport.NAME`. */
export function registerCommands(actions: Record<string, (...args: never[]) => unknown>): vscode.Disposable[] {
  return Object.entries(actions).map(([name, action]) =>
    vscode.commands.registerCommand(`farport.${name}`, reportErrors(action)),
  );
}
