// How a command describes its arguments, and how they are read.
import { parseArgs } from "node:util";
import { didYouMean } from "../workspace/spelling.js";
import { InputError } from "../workspace/file-system.js";
import { ChoiceNeeded } from "../workspace/targets/target.js";
import { describeChoice } from "./choices.js";
import { CommandError, EXIT, UsageError } from "./exit.js";
import { describeInputError } from "./display-path.js";

export interface Option {
  /** What the value is called in the help, such as "DIR". An option without one is a switch. */
  value?: string;
  choices?: readonly string[];
  short?: string;
  repeatable?: boolean;
  /** An option without help is accepted, but not listed. */
  help?: string;
}

export type Options = Record<string, Option>;

export type Values<O extends Options> = {
  [Name in keyof O]?: O[Name] extends { choices: readonly (infer Choice)[] }
    ? Choice
    : O[Name] extends { value: string }
      ? O[Name] extends { repeatable: true }
        ? string[]
        : string
      : boolean;
};

export interface Arguments<O extends Options> {
  values: Values<O>;
  positionals: string[];
  /** What follows `--`, for a command that `passesArguments`. */
  rest: string[];
}

export interface CommandDefinition<O extends Options> {
  /** Such as "check PATH... [OPTION...]". */
  usage: string;
  description: string;
  options: O;
  passesArguments?: boolean;
  /** Gives the exit status. */
  run(args: Arguments<O>): number | Promise<number>;
}

/** The default export of each file in `commands/`. */
export type Command = (argv: string[]) => Promise<number>;

const HELP = { help: { short: "h", help: "Show this help" } } satisfies Options;

export function defineCommand<const O extends Options>(definition: CommandDefinition<O>): Command {
  return async (argv) => {
    try {
      const args = readArguments({ ...definition, options: { ...definition.options, ...HELP } }, argv);
      if (!args.values.help) return await definition.run(args as Arguments<O>);
      process.stdout.write(helpText(definition));
      return EXIT.success;
    } catch (error) {
      if (error instanceof InputError) {
        process.stderr.write(`farport: ${describeInputError(error)}\n`);
        return EXIT.failure;
      }
      if (error instanceof ChoiceNeeded) {
        process.stderr.write(`farport: ${describeChoice(error, [definition.usage.split(" ")[0], ...argv])}`);
        return EXIT.failure;
      }
      if (!(error instanceof CommandError)) throw error;
      process.stderr.write(`farport: ${error.message}\n`);
      if (error instanceof UsageError) process.stderr.write(`Usage: farport ${definition.usage}\n`);
      return error.exitStatus;
    }
  };
}

type Described = Omit<CommandDefinition<Options>, "run">;

function takesValue(option: Option): boolean {
  return option.value !== undefined || option.choices !== undefined;
}

function readArguments(
  { options, passesArguments }: Described,
  argv: string[],
): { values: Record<string, string | string[] | boolean>; positionals: string[]; rest: string[] } {
  const end = passesArguments && argv.includes("--") ? argv.indexOf("--") : argv.length;
  const known = Object.entries(options).map(([name, option]) => {
    const type = takesValue(option) ? ("string" as const) : ("boolean" as const);
    return [name, { type, ...(option.short ? { short: option.short } : {}) }] as const;
  });
  const parsed = parseArgs({
    args: argv.slice(0, end),
    options: Object.fromEntries(known),
    strict: false,
    tokens: true,
  });
  const values: Record<string, string | string[] | boolean> = {};
  for (const token of parsed.tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(options, name)) {
      const names = Object.keys(options).map((other) => `--${other}`);
      throw new UsageError(`unknown option ${rawName}.${didYouMean(rawName, names)}`);
    }
    const option = options[name];
    if (!takesValue(option)) {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
      values[name] = true;
    } else if (!value || (!token.inlineValue && value.startsWith("--"))) {
      throw new UsageError(`${rawName} needs a value: ${valueName(option)}.`);
    } else if (option.choices && !option.choices.includes(value)) {
      throw new UsageError(`${rawName} must be one of ${option.choices.join(", ")}, not "${value}".`);
    } else {
      values[name] = option.repeatable ? [...((values[name] as string[] | undefined) ?? []), value] : value;
    }
  }
  return { values, positionals: parsed.positionals, rest: argv.slice(end + 1) };
}

function valueName(option: Option): string {
  return option.value ?? option.choices?.join("|") ?? "";
}

function helpText({ usage, description, options }: Described): string {
  const rows = Object.entries<Option>({ ...options, ...HELP })
    .filter(([, option]) => option.help)
    .map(([name, option]) => [
      `${option.short ? `-${option.short},` : "   "} --${name} ${valueName(option)}`,
      option.help,
    ]);
  const width = Math.max(...rows.map(([flags]) => flags?.length ?? 0));
  const lines = rows.map(([flags, help]) => `  ${flags?.padEnd(width)}  ${help}`);
  return `Usage: farport ${usage}\n\n${description}\n\nOptions:\n${lines.join("\n")}\n`;
}
