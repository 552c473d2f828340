import type { IncludeRequest } from "../source/index.js";
import type { TextFile } from "../source/source.js";
import { unlessUnreadable } from "./file-system.js";
import { remembered } from "./memo.js";
import { folderOf, forwardSlashes, nameOf, resolvePath } from "./paths.js";
import { byClaim, type Projects } from "./projects.js";
import type { Texts } from "./texts.js";

/** The files that differ, and have an equal claim to be the one that a name means. */
export interface Ambiguity {
  name: string;
  paths: string[];
  /** An external procedure, for which no folder can be preferred. */
  isProcedure?: boolean;
  /** The first of them was taken. */
  guessed?: boolean;
}

export interface Resolution {
  file?: TextFile;
  ambiguity?: Ambiguity;
}

/** Finds included files where a compiler would, and failing that anywhere in the project. */
export class IncludeFinder {
  private readonly searched = new Map<string, readonly string[]>();

  constructor(
    private readonly texts: Texts,
    private readonly projects: Projects,
    private readonly mayGuess: boolean,
  ) {}

  /** `source` is the file that is being read, which includes `from` or is it. */
  find({ name: written, from }: IncludeRequest, source: string, includeDirs: readonly string[]): Resolution {
    const name = forwardSlashes(written);
    for (const folder of [folderOf(from.path), folderOf(source), ...includeDirs]) {
      const file = this.read(resolvePath(folder, name));
      if (file) return { file };
    }
    const paths = remembered(this.searched, `${folderOf(source)}\n${name}`, () => this.search(name, source));
    const files = paths.flatMap((path) => this.read(path) ?? []);
    if (files.every(({ text }) => text === files[0].text)) return { file: files[0] };
    // Without its macros a source may not parse at all. Anything else is better unknown than wrong.
    const guessed = this.mayGuess && /^#\s*define\b/m.test(files[0].text);
    return { file: guessed ? files[0] : undefined, ambiguity: { name: written, paths: [...paths], guessed } };
  }

  private read(path: string): TextFile | undefined {
    return unlessUnreadable(() => this.texts.include(path));
  }

  private search(name: string, source: string): string[] {
    const ending = resolvePath("/", name);
    const namesakes = this.projects.indexesFor(source).flatMap((index) => index.filesNamed(nameOf(name)));
    const candidates = namesakes.filter((path) => path.toLowerCase().endsWith(ending.toLowerCase()));
    return byClaim(candidates, source, (path) => (path.endsWith(ending) ? 0 : 1))[0] ?? [];
  }
}
