import { decodeFile, LIMITS, textFile } from "../source/index.js";
import { LimitError } from "../source/limits.js";
import type { SourceForm, TextFile } from "../source/source.js";
import { InputError, type FileSystem } from "./file-system.js";
import { remembered } from "./memo.js";

/** Text that stands in for a file, such as an editor's unsaved document. */
export interface Overlay {
  text: string;
  form?: SourceForm;
  /** It need not be complete, and may use names that it does not declare. */
  fragment?: boolean;
  /** No other file can use it, as with a notebook's cell. */
  isPrivate?: boolean;
}

/** The texts of a workspace: those on disk, and the overlays that hide them. */
export class Texts {
  private readonly overlays = new Map<string, Overlay & { file: TextFile }>();
  private readonly includes = new Map<string, TextFile | undefined>();

  constructor(private readonly files: FileSystem) {}

  overlayOf(path: string): (Overlay & { file: TextFile }) | undefined {
    return this.overlays.get(path);
  }

  /** The overlays that count as files of a project, even if they have never been saved. */
  get sharedOverlays(): string[] {
    return [...this.overlays].filter(([, { isPrivate }]) => !isPrivate).map(([path]) => path);
  }

  setOverlay(path: string, overlay: Overlay | undefined): void {
    if (overlay) this.overlays.set(path, { ...overlay, file: textFile(path, overlay.text) });
    else this.overlays.delete(path);
  }

  /** Throws an `InputError`, or a `LimitError` without reading a file that is too large. */
  read(path: string): TextFile {
    const known = this.overlays.get(path)?.file ?? this.includes.get(path);
    if (known) return known;
    const status = this.files.status(path);
    if (status && !status.isFile) throw new InputError(path, "cannot be read: it is not a regular file");
    if (status && status.size > LIMITS.fileBytes) {
      throw new LimitError(`The file is larger than the file size limit of ${LIMITS.fileBytes / 2 ** 20} MB.`);
    }
    return decodeFile(path, this.files.read(path));
  }

  /** The same object for as long as the file is unchanged, or nothing where there is no such file. */
  include(path: string): TextFile | undefined {
    const overlay = this.overlays.get(path);
    if (overlay) return overlay.file;
    return remembered(this.includes, path, () => (this.files.status(path)?.isFile ? this.read(path) : undefined));
  }

  isIncluded(path: string): boolean {
    return this.includes.has(path);
  }

  /** Forgets what was read of one file, or of all. */
  forget(path?: string): void {
    if (path === undefined) this.includes.clear();
    else this.includes.delete(path);
  }
}
