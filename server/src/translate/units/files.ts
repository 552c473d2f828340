// The text of each TypeScript file.
import type { Scope } from "../../semantics/model/index.js";
import { withProcedures } from "../../semantics/walk.js";
import { quote, record } from "../emit/code.js";
import { withDocumentation, writeComments } from "../emit/comments.js";
import { Context } from "../emit/context.js";
import type { Line } from "../emit/writer.js";
import { blockScopesOf, isModule } from "../plan/facts.js";
import type { OutputFile } from "../plan/files.js";
import { fieldName, identifier } from "../plan/names.js";
import type { Plan } from "../plan/plan.js";
import type { Area } from "../plan/shared-storage.js";
import type { TranslatedFile } from "../translation.js";
import { withFollowingDocs } from "./documentation.js";
import { writeCommonRoot } from "../statements/tracing.js";
import { writeMain, writeProcedure } from "./procedures.js";
import { heldType, parameterList, plainName, signatureResult } from "./signatures.js";
import { writeHoisted, writeSpecification } from "./specification.js";
import { initialText } from "./variables.js";

/** A file whose lines are written, but whose exports and imports can still grow. */
export interface Draft {
  ctx: Context;
  /** The comments above its imports. */
  heading: Line[];
}

function writeArea(ctx: Context, area: Area): void {
  const name = ctx.plan.areaNames.get(area) as string;
  const fields = area.fields?.map((field): [string, string] => {
    const value = initialText(ctx, { ...field, initializer: undefined });
    return [fieldName(field), value === "null" ? `null as ${heldType(ctx, field)}` : value];
  });
  ctx.out.line(
    `const ${name} = ${fields ? record(fields) : `new ${ctx.runtime("SharedBytes")}(${area.bytes})`};`,
  ).declares = name;
  if (fields) writeCommonRoot(ctx, name);
}

function writeStatics(ctx: Context, routine: Scope): void {
  for (const scope of withProcedures(routine).flatMap((own) => [own, ...blockScopesOf(own)])) {
    const { lines } = ctx.out.capture(() => writeHoisted(ctx, scope));
    if (lines.length > 0) ctx.out.blank();
    ctx.out.place(lines);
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
  }).lines;
  for (const area of plan.storage.areas)
    if (area.common === undefined && plan.files.fileOf(area.scope) === file) writeArea(ctx, area);
  for (const unit of file.units) writeUnit(ctx, unit);
  return { ctx, heading };
}

function specialDraft(plan: Plan, file: OutputFile, purpose: string, write: (ctx: Context) => void): Draft[] {
  const ctx = new Context(plan, file, plan.units[0]);
  write(ctx);
  return ctx.out.lines.length === 0 ? [] : [{ ctx, heading: [{ text: `// ${purpose}`, depth: 0, origin: undefined }] }];
}

function writeOutside(ctx: Context): void {
  const { conventions, outside } = ctx.plan;
  for (const [key, { procedure }] of outside) {
    const signature = conventions.resolve(conventions.signatureOf(procedure));
    const { model } = signature;
    const parameters = parameterList(ctx, signature, model?.dummies, plainName).map(({ text }) => text);
    ctx.out.blank();
    const header = `function ${identifier(key)}(${parameters.join(", ")}): ${signatureResult(ctx, signature)}`;
    ctx.out.block(header, () =>
      ctx.plan.isStub(procedure)
        ? void ctx.out.line("// It does nothing, as --stub asked.")
        : ctx.statement(`throw new ${ctx.runtime("MissingProcedureError")}(${quote(procedure.name)})`),
    ).declares = identifier(key);
  }
}

/** The files that no program unit owns. The others must be drafted first. */
export function specialDrafts(plan: Plan, drafts: readonly Draft[]): Draft[] {
  const { files, linked, storage } = plan;
  const writeLinks = (ctx: Context): void => {
    const members = [...linked].map(([procedure, name]) => `${name}: typeof ${ctx.nameOf(procedure, true)}`);
    if (members.length > 0) ctx.out.line(`const linked = {} as { ${members.join("; ")} };`).declares = "linked";
    for (const [procedure, name] of linked) {
      const home = drafts.find((draft) => draft.ctx.file === files.homeOf(procedure))?.ctx;
      home?.statement(`${home.imported(files.linked, "linked")}.${name} = ${home.nameOf(procedure)}`);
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

/** `loaded` are files that it imports only for what they do when they load. */
export function finish({ ctx, heading }: Draft, loaded: readonly OutputFile[]): TranslatedFile {
  const { file, out } = ctx;
  const plain = (text: string): Line => ({ text, depth: 0, origin: undefined });
  for (const line of out.lines)
    if (line.declares !== undefined && file.used.has(line.declares)) line.text = `export ${line.text}`;
  const body = [...ctx.sites.map(plain), ...out.lines];
  const imports = ctx.imports
    .lines(
      body.map(({ text }) => text).join("\n"),
      loaded.map(({ stem }) => `./${stem}.js`),
    )
    .map(plain);
  const isModuleFile = imports.length > 0 || body.some(({ text }) => text.startsWith("export "));
  const parts = [heading, imports, body, isModuleFile ? [] : [plain("export {};")]];
  const lines = parts
    .flatMap((part) => [...part, plain("")])
    .filter((line, index, all) => line.text !== "" || (index > 0 && all[index - 1].text !== ""));
  return {
    name: `${file.stem}.ts`,
    code: lines.map(({ text, depth }) => (text === "" ? "" : "  ".repeat(depth) + text)).join("\n"),
    origins: lines.map(({ origin }) => origin),
    units: file.units,
  };
}
