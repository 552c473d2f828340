// `x = e; return x;` becomes `return e;`, also where each branch of an `if` ends with such an assignment.
import { returning } from "../build/statements.js";
import type { Expression, Module, Statement } from "../nodes.js";
import { Edits } from "./edits.js";
import { type Declared, isLoneLocal, type Site, type Survey } from "../survey.js";

interface Setting {
  site: Site;
  value: Expression;
}

function settingsOf({ uses }: Declared): Map<Statement, Setting> {
  const settings = new Map<Statement, Setting>();
  for (const { node, parent, grandparent, site } of uses) {
    const isPlain = parent.kind === "assign" && parent.target === node && !parent.operator;
    if (isPlain && grandparent === site.statement && grandparent.kind === "expression")
      settings.set(site.statement, { site, value: parent.value });
  }
  return settings;
}

/** The assignments with which a statement ends on all its paths, if it does. */
function lastSettings(statement: Statement | undefined, settings: Map<Statement, Setting>): Setting[] | undefined {
  if (statement?.kind !== "if") {
    const setting = statement && settings.get(statement);
    return setting && [setting];
  }
  const [yes, no] = [statement.yes, statement.no].map((body) =>
    lastSettings(
      body?.findLast(({ kind }) => kind !== "empty"),
      settings,
    ),
  );
  return yes && no && [...yes, ...no];
}

/** A `finally` or a `catch` could still read the variable. */
function isInTry(site: Site | undefined): boolean {
  return site !== undefined && (site.statement.kind === "try" || isInTry(site.parent));
}

export function returnDirectly(module: Module, survey: Survey): Module {
  const edits = new Edits();
  for (const local of survey.all) {
    if (!isLoneLocal(local, "let") || local.uses.some(({ closure }) => closure)) continue;
    const returns = local.uses.filter(({ parent, site }) => parent.kind === "return" && parent === site.statement);
    const settings = returns.length > 0 && settingsOf(local);
    for (const { site } of returns) {
      const found = settings && !isInTry(site) && lastSettings(site.list[site.index - 1], settings);
      if (!found) continue;
      for (const setting of found) edits.replace(setting.site, returning(setting.value));
      edits.remove(site);
    }
  }
  return edits.applyTo(module);
}
