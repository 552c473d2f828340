import type { InputError } from "../workspace/file-system.js";
import { workspacePath } from "../workspace/node/disk.js";
import { isWithin, relativePath } from "../workspace/paths.js";

/** A path for a message: relative where it lies below the current folder. */
export function displayPath(path: string): string {
  const here = workspacePath(".");
  return isWithin(path, here) ? relativePath(here, path) : path;
}

export function describeInputError({ message, path }: InputError): string {
  return message.replace(path, () => displayPath(path));
}
