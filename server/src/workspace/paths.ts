// Paths in a workspace are absolute and use forward slashes: "/home/a.f90", "C:/src/a.f90" or "//server/share/a.f90".
const ROOT = /^(?:[a-z]:\/|\/\/(?=[^/])|\/)/i;

export function isAbsolute(path: string): boolean {
  return ROOT.test(path);
}

/** `path` as seen from `folder`, without "." and "..". */
export function resolvePath(folder: string, path: string): string {
  const whole = isAbsolute(path) ? path : childPath(folder, path);
  const root = ROOT.exec(whole)?.[0] ?? "";
  const parts: string[] = [];
  for (const part of whole.slice(root.length).split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return root + parts.join("/");
}

export function childPath(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

/** The folder that holds `path`; a root is its own. */
export function folderOf(path: string): string {
  const rootLength = ROOT.exec(path)?.[0].length ?? 0;
  return path.slice(0, Math.max(path.lastIndexOf("/"), rootLength));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** In lower case, without the dot. */
export function extensionOf(path: string): string {
  const name = nameOf(path);
  const dot = name.lastIndexOf(".");
  return dot > 0 ? name.slice(dot + 1).toLowerCase() : "";
}

/** The name without its extension. */
export function stemOf(path: string): string {
  return nameOf(path).replace(/(?<=.)\.[^.]*$/, "");
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return (
    path.startsWith(folder) && (path.length === folder.length || folder.endsWith("/") || path[folder.length] === "/")
  );
}

/** `folder` and each folder above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let up = folderOf(folder); up !== folders.at(-1); up = folderOf(up)) folders.push(up);
  return folders;
}

/** The way from `folder` to `path`, or `path` itself where it is on another drive. */
export function relativePath(folder: string, path: string): string {
  const above = foldersUpFrom(folder);
  const steps = above.findIndex((candidate) => isWithin(path, candidate));
  if (steps < 0) return path;
  const rest = path.slice(above[steps].length).replace(/^\//, "");
  return [...Array<string>(steps).fill(".."), ...(rest ? [rest] : [])].join("/") || ".";
}

/** An order that is the same in every locale. */
export function comparePaths(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** For a path that someone may have written on Windows. */
export function forwardSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

/** How many leading folders two paths share. */
export function sharedDepth(a: string, b: string): number {
  let depth = 0;
  for (let i = 0; i < a.length && a[i] === b[i]; i++) if (a[i] === "/") depth++;
  return depth;
}
