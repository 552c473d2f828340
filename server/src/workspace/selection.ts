// The source files that a user's paths stand for.
import { InputError } from "./file-system.js";
import type { Workspace } from "./workspace.js";

/** Each file once. A folder that cannot be read goes to `onUnreadable`; a file fails when it is read. */
export function selectFiles(
  { reader, units }: Workspace,
  paths: readonly string[],
  onUnreadable: (error: InputError) => void,
): string[] {
  const selected = paths.flatMap((path) =>
    reader.options.files.status(path)?.isFolder ? reader.projects.walker.sourcesBelow(path, { onUnreadable }) : path,
  );
  const files = [...new Set(selected)];
  units.name(files, paths);
  return files;
}

/** An fpm package stands for its library and programs: its tests and examples are programs of their own. */
function productOf({ reader }: Workspace, path: string): string[] {
  const { files } = reader.options;
  if (!files.status(path)?.isFolder) return [path];
  const { own, layers } = reader.projects.configurations.of(path);
  const manifest = own?.sources ? undefined : layers["fpm.toml"];
  const folders = manifest?.folder === path ? manifest.productFolders?.filter((each) => files.status(each)) : undefined;
  return folders?.length ? folders : [path];
}

/** The files to translate: without those that others include. Throws an `InputError`. */
export function selectProgram(workspace: Workspace, paths: readonly string[]): string[] {
  const parts = paths.flatMap((path) => productOf(workspace, path));
  const selected = selectFiles(workspace, parts, (error) => {
    throw error;
  });
  if (selected.length === 0) throw new InputError(paths[0], "holds no Fortran source files");
  const includes = selected.flatMap((path) => workspace.reader.reading(path).source.includes);
  const included = new Set(includes.map(({ path }) => path));
  const whole = selected.filter((path) => !included.has(path));
  return whole.length > 0 ? whole : selected;
}
