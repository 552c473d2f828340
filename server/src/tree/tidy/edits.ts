import { blockOf } from "../build/statements.js";
import type { Commented, Module, Statement } from "../nodes.js";
import type { Site } from "../survey.js";

interface ListEdits {
  removed: Set<number>;
  inserted: Map<number, Statement[]>;
  replaced: Map<number, Statement>;
  isInClause: boolean;
}

/** Gives a statement the comments and the blank line that stood above another, in front of its own. */
export function inheritComments(heir: Commented, { blankBefore, leading }: Commented): void {
  if (leading) {
    const gap = heir.blankBefore && leading.at(-1) !== "" ? [""] : [];
    heir.leading = [...leading, ...gap, ...(heir.leading ?? [])];
    delete heir.blankBefore;
  }
  if (blankBefore) heir.blankBefore = true;
}

function edited(list: readonly Statement[], { removed, inserted, replaced }: ListEdits): Statement[] {
  const result: Statement[] = [];
  let waiting: Commented = {};
  const add = (statement: Statement): void => {
    inheritComments(statement, waiting);
    waiting = {};
    result.push(statement);
  };
  list.forEach((statement, index) => {
    const { blankBefore, leading, trailing } = statement;
    if (!removed.has(index) && !inserted.has(index)) return add(statement);
    const own: Commented = {
      blankBefore,
      leading: removed.has(index) && trailing ? [...(leading ?? []), trailing] : leading,
    };
    inheritComments(own, waiting);
    waiting = own;
    inserted.get(index)?.forEach(add);
    delete statement.blankBefore;
    delete statement.leading;
    const kept = removed.has(index) ? replaced.get(index) : statement;
    if (kept) add(kept);
  });
  if (waiting.leading) add({ kind: "empty" });
  const last = result.at(-1);
  if (last?.kind === "empty" && last.leading?.at(-1) === "") last.leading.pop();
  delete result[0]?.blankBefore;
  return result;
}

/** Changes to lists of statements. They are made together at the end, so that the sites of a survey stay right until then. */
export class Edits {
  private readonly lists = new Map<Statement[], ListEdits>();

  private editsOf({ list, isInClause }: Site): ListEdits {
    if (!this.lists.has(list))
      this.lists.set(list, { removed: new Set(), inserted: new Map(), replaced: new Map(), isInClause });
    return this.lists.get(list) as ListEdits;
  }

  /** The statement's comments pass to the next. */
  remove(site: Site): void {
    this.editsOf(site).removed.add(site.index);
  }

  /** The new statement goes below the comments of the one that is there. */
  insertBefore(site: Site, statement: Statement): void {
    const { inserted } = this.editsOf(site);
    inserted.set(site.index, [...(inserted.get(site.index) ?? []), statement]);
  }

  /** The new statement takes the comments and the origin of the old. */
  replace(site: Site, statement: Statement): void {
    const { origin, trailing } = site.statement;
    if (origin) statement.origin = origin;
    if (trailing) statement.trailing = trailing;
    delete site.statement.trailing;
    this.editsOf(site).replaced.set(site.index, statement);
    this.remove(site);
  }

  /** Makes the changes. The result is another object if there were any, which tells that a survey is out of date. */
  applyTo(module: Module): Module {
    for (const [list, edits] of this.lists) {
      const result = edited(list, edits);
      const needsBraces = edits.isInClause && result.some(({ kind }) => kind === "declaration");
      list.length = 0;
      for (const statement of needsBraces ? [blockOf(result)] : result) list.push(statement);
    }
    return this.lists.size === 0 ? module : { ...module };
  }
}
