// The tree and the text of each TypeScript file.
import { isModule } from "../../analysis/kinds.js";
import type { Scope } from "../../semantics/model/index.js";
import { withProcedures } from "../../semantics/walk.js";
import {
  assignTo,
  cast,
  construct,
  type Field,
  member,
  named,
  NULL,
  quote,
  record,
} from "../../tree/build/expressions.js";
import { declaration, throwing } from "../../tree/build/statements.js";
import type { Statement as TreeStatement } from "../../tree/nodes.js";
import { type Printed, printTypeScript } from "../../tree/print/index.js";
import { unshared } from "../../tree/rewrite.js";
import { tidy, withoutUnusedImports } from "../../tree/tidy/index.js";
import { namesIn } from "../../tree/walk.js";
import { withDocumentation, writeComments } from "../emit/comments.js";
import { Context } from "../emit/context.js";
import { Writer } from "../emit/writer.js";
import { blockScopesOf } from "../plan/facts.js";
import type { OutputFile } from "../plan/files.js";
import { fieldName, identifier } from "../plan/names.js";
import type { Plan } from "../plan/plan.js";
import type { Area } from "../plan/shared-storage.js";
import type { TranslatedFile } from "../translation.js";
import { withFollowingDocs } from "../declarations/documentation.js";
import { writeCommonRoot } from "../emit/tracing.js";
import { writeMain, writeProcedure } from "./procedures.js";
import { heldType, parameterList, plainName, signatureResult } from "../expressions/signatures.js";
import { writeHoisted, writeSpecification } from "../declarations/specification.js";
import { initialText } from "../declarations/variables.js";

/** A file whose statements are written, but whose exports and imports can still grow. */
export interface Draft {
  ctx: Context;
  /** The comments above its imports. */
  heading: TreeStatement[];
}

function writeArea(ctx: Context, area: Area): void {
  const name = ctx.plan.areaNames.get(area) as string;
  const fields = area.fields?.map((field): Field => {
    const value = initialText(ctx, { ...field, initializer: undefined });
    return [fieldName(field), value.kind === "null" ? cast(NULL, heldType(ctx, field)) : value];
  });
  ctx.statement(
    declaration("const", named(name), fields ? record(fields) : construct(ctx.runtime("SharedBytes"), area.bytes)),
  );
  if (fields) writeCommonRoot(ctx, name);
}

function writeStatics(ctx: Context, routine: Scope): void {
  for (const scope of withProcedures(routine).flatMap((own) => [own, ...blockScopesOf(own)])) {
    const { statements } = ctx.out.capture(() => writeHoisted(ctx, scope));
    if (statements.length > 0) ctx.out.blank();
    ctx.out.place(statements);
  }
}

function writeUnit(ctx: Context, unit: Scope): void {
  ctx.scope = unit;
  if (isModule(unit)) {
    writeSpecification(ctx, unit);
    writeComments(ctx.out, unit.body.closingComments);
    for (const procedure of ctx.plan.reach.proceduresOf(unit)) {
      writeStatics(ctx, procedure);
      writeProcedure(ctx, procedure);
    }
    return;
  }
  writeStatics(ctx, unit);
  if (unit.kind === "program") writeMain(ctx, unit);
  else writeProcedure(ctx, unit);
}

export function draftOf(plan: Plan, file: OutputFile): Draft {
  const [first] = file.units;
  const ctx = new Context(plan, file, first);
  const heading = ctx.out.capture(() => {
    if (isModule(first) && first.header)
      withDocumentation(ctx.out, withFollowingDocs(ctx, first, first, first.header), () => undefined);
  }).statements;
  for (const area of plan.storage.areas)
    if (area.common === undefined && plan.files.fileOf(area.scope) === file) writeArea(ctx, area);
  for (const unit of file.units) writeUnit(ctx, unit);
  return { ctx, heading };
}

function specialDraft(plan: Plan, file: OutputFile, purpose: string, write: (ctx: Context) => void): Draft[] {
  const ctx = new Context(plan, file, plan.units[0]);
  write(ctx);
  return ctx.out.written.length === 0 ? [] : [{ ctx, heading: [{ kind: "empty", leading: [`// ${purpose}`] }] }];
}

function writeOutside(ctx: Context): void {
  const { conventions, outside } = ctx.plan;
  for (const [key, { procedure }] of outside) {
    const signature = conventions.resolve(conventions.signatureOf(procedure));
    const { model } = signature;
    const parameters = parameterList(ctx, signature, model?.dummies, plainName);
    const result = signatureResult(ctx, signature);
    const body = ctx.out.nested(() =>
      ctx.plan.isStub(procedure)
        ? ctx.out.comment("// It does nothing, as --stub asked.")
        : ctx.statement(throwing(construct(ctx.runtime("MissingProcedureError"), quote(procedure.name)))),
    );
    ctx.out.blank();
    ctx.statement({ kind: "function", name: identifier(key), parameters, result, body });
  }
}

/** The files that no program unit owns. The others must be drafted first. */
export function specialDrafts(plan: Plan, drafts: readonly Draft[]): Draft[] {
  const { files, linked, storage } = plan;
  const writeLinks = (ctx: Context): void => {
    const fields = [...linked].map(([procedure, name]) => ({
      name,
      type: { kind: "typeof", name: ctx.nameOf(procedure, true).name } as const,
    }));
    if (fields.length > 0)
      ctx.statement(declaration("const", named("linked"), cast(record([]), { kind: "record", fields })));
    for (const [procedure, name] of linked) {
      const home = drafts.find((draft) => draft.ctx.file === files.homeOf(procedure))?.ctx;
      home?.statement(assignTo(member(home.imported(files.linked, "linked"), name), home.nameOf(procedure)));
    }
  };
  const writeCommons = (ctx: Context): void =>
    storage.areas
      .filter(({ common }) => common !== undefined)
      .forEach((area) => ctx.within({ scope: area.scope }, () => writeArea(ctx, area)));
  const kernels =
    "Hot loops as WebAssembly. Each does what the TypeScript beside its call does: if you change that, delete the call.";
  return [
    ...specialDraft(plan, files.kernels, kernels, (ctx) => plan.kernels.forEach((write) => write(ctx))),
    ...specialDraft(plan, files.common, "The common blocks.", writeCommons),
    ...specialDraft(
      plan,
      files.outside,
      "Procedures that the Fortran calls but does not define. Give each its body.",
      writeOutside,
    ),
    ...specialDraft(
      plan,
      files.linked,
      "Procedures that a module calls, defined in files that import that module. Each such file enters its own.",
      writeLinks,
    ),
  ];
}

function declaredName(statement: TreeStatement): string | undefined {
  if (statement.kind === "declaration") return namesIn(statement.declarators[0].target)[0];
  return statement.kind === "function" || statement.kind === "class" || statement.kind === "type"
    ? statement.name
    : undefined;
}

/** Lists of statements as one, with a blank line between each and the next. */
function paragraphs(...parts: TreeStatement[][]): TreeStatement[] {
  const out = new Writer();
  return out.nested(() => {
    for (const part of parts) {
      out.blank();
      out.place(part);
    }
  });
}

/** `loaded` are files that it imports only for what they do when they load. */
export function finish({ ctx, heading }: Draft, loaded: readonly OutputFile[]): TranslatedFile {
  const { file } = ctx;
  const body = [...ctx.sites, ...ctx.out.taken()];
  for (const statement of body) if (file.used.has(declaredName(statement) ?? "")) statement.exported = true;
  const imports = ctx.imports.statements(loaded.map(({ stem }) => `./${stem}.js`));
  const plain = { name: `${file.stem}.ts`, body: unshared(paragraphs(heading, imports, body)) };
  // A notebook shows the variables of the main program, so they must stay as they were declared.
  const isShown = ctx.plan.options.openEnded && file.units.some(({ kind }) => kind === "program");
  const tree = withoutUnusedImports(isShown ? plain : tidy(plain, ctx.plan.options.passes));
  if (!tree.body.some(({ kind, exported }) => kind === "import" || exported))
    tree.body = paragraphs(tree.body, [{ kind: "export", names: [] }]);
  // A program that is only run is never printed with its types.
  let printed: Printed | undefined;
  return {
    name: tree.name,
    tree,
    get code() {
      return (printed ??= printTypeScript(tree)).code;
    },
    get origins() {
      return (printed ??= printTypeScript(tree)).origins;
    },
    units: file.units,
  };
}
