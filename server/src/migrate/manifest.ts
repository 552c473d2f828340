// The record of what a migration wrote, by which the next one tells which files the user has edited.
import { InputError } from "../workspace/file-system.js";

export const MANIFEST = "farport-migration.json";
const MANIFEST_VERSION = 1;

export interface ProjectFile {
  /** Relative to the project's folder, with forward slashes. */
  path: string;
  text: string;
}

/** What to do to a project's folder. */
export interface Update {
  /** The manifest comes last, so that a migration that is cut short can be run again. */
  write: ProjectFile[];
  /** Files of an earlier migration that this one does not make, that nobody has edited, and that no edited file imports. */
  remove: string[];
  /** Edited files. Where the translation of one has changed, `offered` is the file that holds the new text. */
  kept: { path: string; offered?: string }[];
}

/** The text of a file of the project, or undefined where there is none. */
export type ReadProjectFile = (path: string) => string | undefined | Promise<string | undefined>;

/** A checkout that changes line ends is no edit. */
async function hashOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text.replaceAll("\r\n", "\n")));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function recordedHashes(text: string | undefined): Map<string, unknown> {
  if (text === undefined) return new Map();
  let manifest: { version?: unknown; files?: object } | null;
  try {
    manifest = JSON.parse(text);
  } catch {
    throw new InputError(MANIFEST, "is not valid JSON. Restore it, or remove it: every file then counts as edited.");
  }
  if (manifest?.version !== MANIFEST_VERSION) {
    const isNewer = Number(manifest?.version) > MANIFEST_VERSION;
    throw new InputError(
      MANIFEST,
      isNewer ? "is from a newer release of Farport." : "is not the record of a migration.",
    );
  }
  const isInside = (path: string): boolean => !/^\/|[\\:]|(^|\/)\.\.(\/|$)/.test(path);
  return new Map(Object.entries(manifest.files ?? {}).filter(([path]) => isInside(path)));
}

export async function planUpdate(files: readonly ProjectFile[], read: ReadProjectFile): Promise<Update> {
  const recorded = recordedHashes(await read(MANIFEST));
  const hashOnDisk = async (path: string): Promise<string | undefined> => {
    const text = await read(path);
    return text === undefined ? undefined : hashOf(text);
  };
  const update: Update = { write: [], remove: [], kept: [] };
  const hashes = new Map<string, string>();
  for (const { path, text } of files) {
    const [hash, found, before] = [await hashOf(text), await hashOnDisk(path), recorded.get(path)];
    const isReplaceable = (other: string | undefined): boolean =>
      other === undefined || other === before || other === hash;
    hashes.set(path, hash);
    if (found === hash) continue;
    if (isReplaceable(found)) update.write.push({ path, text });
    else if (hash === before) update.kept.push({ path });
    else {
      let offered = `${path}.new`;
      while (!isReplaceable(await hashOnDisk(offered))) offered += ".new";
      update.write.push({ path: offered, text });
      update.kept.push({ path, offered });
    }
  }
  const edited = await Promise.all(update.kept.map(({ path }) => read(path)));
  const isImported = (path: string): boolean =>
    edited.some((text) => text?.includes(path.replace(/^src\/(.*)\.ts$/, "./$1.js")));
  for (const [path, hash] of recorded) {
    if (hashes.has(path) || (await hashOnDisk(path)) !== hash) continue;
    if (isImported(path)) hashes.set(path, hash as string);
    else update.remove.push(path);
  }
  const manifest = { version: MANIFEST_VERSION, files: Object.fromEntries(hashes) };
  update.write.push({ path: MANIFEST, text: `${JSON.stringify(manifest, undefined, 2)}\n` });
  return update;
}
