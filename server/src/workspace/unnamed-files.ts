// Finds the files that a program needs although it names no unit of theirs: block data, and procedures that are known
// by a binding label.
import { initialisedCommons } from "../semantics/commons.js";
import type { CheckedFile, Scope } from "../semantics/model/index.js";
import { withProcedures } from "../semantics/walk.js";
import type { Problem } from "../source/source.js";
import { unlessUnreadable } from "./file-system.js";
import type { Linker } from "./linker.js";
import { remembered } from "./memo.js";
import { folderOf, relativePath } from "./paths.js";
import { noteOn } from "./targets/naming.js";
import type { Workspace } from "./workspace.js";

const BLOCK_DATA = /^[ \t\d]*b *l *o *c *k\s*d *a *t *a/im;
const DATA = /^[ \t\d]*data\b/im;

export function scopesOf({ units }: CheckedFile): Scope[] {
  return units.flatMap(withProcedures);
}

export class UnnamedFiles {
  readonly problems: Problem[] = [];
  private readonly sought = new Set<string>();
  private readonly withData = new Map<number, string[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly linker: Linker,
  ) {}

  /** The further files that these scopes need. Each block and each label is sought only once. */
  neededBy(scopes: readonly Scope[]): string[] {
    const initialised = new Set(scopes.filter(({ kind }) => kind === "block-data").flatMap(initialisedCommons));
    const isNew = (id: string): boolean => !this.sought.has(id) && !!this.sought.add(id);
    return scopes.flatMap((scope) => [
      ...scope.commons.flatMap(({ key }) =>
        !initialised.has(key) && isNew(`/${key}/`) ? this.initialisers(key, scope) : [],
      ),
      ...[...scope.symbols.values()].flatMap((symbol) => {
        const isLabelled = symbol.kind === "procedure" && symbol.origin === "external" && !symbol.defined;
        return isLabelled && symbol.bindName && isNew(symbol.bindName) ? this.bearerOf(symbol.bindName) : [];
      }),
    ]);
  }

  private initialisers(block: string, user: Scope): string[] {
    const { reader } = this.workspace;
    const { groups, build } = this.linker.order;
    for (let place = 0; place <= groups.length; place++) {
      // A linker takes every object that it is given, but from a library only what is asked for.
      const isWhole = place < groups.length && (place === 0 || !build);
      const mayHoldData = remembered(this.withData, place, () =>
        (groups[place] ?? this.linker.projectFiles(user.source.file.path)).filter((path) => {
          const text = reader.textOf(path);
          return BLOCK_DATA.test(text) || (isWhole && DATA.test(text));
        }),
      );
      const found = mayHoldData
        .filter((path) => block === "" || reader.scanOf(path).includes.length > 0 || reader.mentions(path, block))
        .filter((path) =>
          this.scopesIn(path).some(
            (scope) => (isWhole || scope.kind === "block-data") && initialisedCommons(scope).includes(block),
          ),
        );
      if (found.length > 0) return this.chooseAmong(found, block, user, place === groups.length);
    }
    return [];
  }

  private chooseAmong(found: string[], block: string, user: Scope, isGuess: boolean): string[] {
    const { linker } = this;
    const nearest = linker.nearestToMain(found);
    if (!linker.areAlike(nearest)) {
      const [first, second] = nearest.map((path) => relativePath(folderOf(linker.order.main ?? path), path));
      const message = `/${block}/ is given first values in both ${first} and ${second}. Name only the one that is meant.`;
      const span = user.commons.find(({ key }) => key === block)?.span ?? user;
      this.problems.push({ kind: "missing", message, location: user.source.locate(span) });
    } else if (!linker.areAlike(found)) linker.noteGuess(`the block data for /${block}/`, nearest[0], found);
    else if (isGuess && folderOf(nearest[0]) !== folderOf(linker.order.main ?? "")) {
      linker.notes.set(
        nearest[0],
        noteOn(nearest[0], `this file was not named, but it is used, since it gives /${block}/ its first values`),
      );
    }
    return [nearest[0]];
  }

  private bearerOf(label: string): string[] {
    const { reader } = this.workspace;
    const bearer = this.linker.order.groups.flat().find((path) => {
      if (!reader.mentions(path, label.toLowerCase()) || !reader.mentions(path, "bind")) return false;
      return this.scopesIn(path).some(({ kind, procedure }) => kind === "procedure" && procedure?.bindName === label);
    });
    return bearer === undefined ? [] : [bearer];
  }

  /** A file with a main program of its own offers nothing to this one. */
  private scopesIn(path: string): Scope[] {
    const { workspace, linker } = this;
    const read = (): Scope[] =>
      path !== linker.order.main && workspace.reader.outline(path).hasProgram ? [] : scopesOf(workspace.check(path));
    return unlessUnreadable(read) ?? [];
  }
}
