import { expect, onTestFinished } from "vitest";
import { Project, type Files } from "../support/project.js";
import { Editor } from "./client.mjs";

/** A server on a new project. When the test ends, it must have logged no fault, and must exit cleanly. */
export async function start(files: Files = {}, capabilities = {}, options?: object, nodeOptions: string[] = []) {
  const project = new Project(files);
  const editor = new Editor(project.folder, nodeOptions);
  onTestFinished(async () => {
    expect(await editor.stop()).toBe(0);
    expect(editor.received.filter(({ method }) => method === "window/logMessage")).toEqual([]);
    expect(editor.stderr).toBe("");
  });
  await editor.start(capabilities, options);
  return { project, editor };
}
