// Workspace paths for URIs of any scheme. Other schemes than `file` get a folder at the root: "/scheme:authority/path".
import { URI } from "vscode-uri";
import { folderOf } from "../workspace/paths.js";

const CELL_SCHEME = "vscode-notebook-cell";

export function isCell(uri: string): boolean {
  return uri.startsWith(`${CELL_SCHEME}:`);
}

export function pathOf(uri: string): string {
  const { scheme, authority, path: whole, query, fragment } = URI.parse(uri);
  const path = whole.replace(/^\/*/, "/").replace(/(?<=.)\/$/, "");
  if (scheme === "file" || scheme === CELL_SCHEME) {
    const local = scheme === "file" && authority ? `//${authority}${path}` : path;
    const plain = local.replace(/^\/([a-z]):/i, (_, drive: string) => `${drive.toUpperCase()}:`);
    // A cell lies beside its notebook, so that it finds the project's modules.
    return scheme === "file" ? plain : `${plain}#${encodeURIComponent(fragment)}`;
  }
  const place = encodeURIComponent(query ? `${authority}?${query}` : authority);
  return `/${scheme}:${place}${path === "/" ? "" : path}`;
}

export function uriOf(path: string): string {
  const foreign = /^\/([a-z][\w+.-]+):([^/]*)(.*)$/is.exec(path);
  if (!foreign) return URI.file(path).toString();
  const [authority, query] = decodeURIComponent(foreign[2]).split(/\?(.*)/s);
  return URI.from({ scheme: foreign[1], authority, path: foreign[3] || "/", query }).toString();
}

/** The folder of a document that is a file on the server's own disk. */
export function folderOnDisk(uri: string): string | undefined {
  return uri.startsWith("file:") ? folderOf(pathOf(uri)) : undefined;
}
