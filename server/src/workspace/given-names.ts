// The names by which a compiler would know files, which `__FILE__` gives.
import { formOfPath } from "../source/index.js";
import { childPath, folderOf, foldersUpFrom, forwardSlashes, relativePath, resolvePath } from "./paths.js";

/** Spells the path of a file in the manner of the argument that names it, or its folder, or else another file. */
export function spellerFor(args: readonly string[], currentFolder: string): (path: string) => string {
  const typed = new Map(args.map(forwardSlashes).map((text) => [resolvePath(currentFolder, text), text]));
  const [someFile, itsName] = [...typed].find(([path]) => formOfPath(path)) ?? [];
  return (path) => {
    const named = foldersUpFrom(path).find((each) => typed.has(each));
    if (named === undefined) return someFile ? nameAsGiven(path, someFile, itsName) : path;
    const text = typed.get(named) as string;
    return named === path ? text : childPath(text, relativePath(named, path)).replace(/^\.\//, "");
  };
}

/** The name of the file at `path`, where the file at `other` was given as `otherName`. */
export function nameAsGiven(path: string, other: string, otherName: string | undefined): string {
  if (otherName === undefined || otherName === other) return path;
  return path === other ? otherName : otherName.replace(/[^/]*$/, "") + relativePath(folderOf(other), path);
}
