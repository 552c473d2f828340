import {
  arrow,
  binary,
  joined,
  literal,
  member,
  method,
  named,
  quote,
  UNDEFINED,
} from "../../tree/build/expressions.js";
import { type Action, guarded, isExpression, returning, statementOf } from "../../tree/build/statements.js";
import type { Expression, Name } from "../../tree/nodes.js";
import type { CallSite, IntrinsicRule } from "./call-site.js";
import {
  alike,
  DOUBLE,
  invoke,
  kindOf,
  optional,
  optionalCount,
  options,
  resultFrom,
  type Rules,
  sole,
  store,
  withOutcome,
} from "./support.js";

function isFunction(call: CallSite): boolean {
  return call.type.category !== "unknown";
}

/** A GNU procedure that is a function, or a subroutine which puts the same value in an optional argument. */
function eitherForm(result: string, value: (call: CallSite) => Expression, from = DOUBLE): IntrinsicRule {
  return (call) => {
    const code = value(call);
    if (isFunction(call)) return call.type.category === "character" ? code : resultFrom(call, code, from);
    return call.has(result) ? store(call, result, code, from) : code;
  };
}

function withStatus(value: (call: CallSite) => Expression): IntrinsicRule {
  return eitherForm("status", value, { category: "integer", kind: 4 });
}

/** An expression that runs some statements before it gives its value. `given` binds a name for both. */
function valueAfter(actions: Action[], value: Expression, given?: [Name, Expression]): Expression {
  const body = arrow(given ? [given[0]] : [], [...actions.map(statementOf), returning(value)]);
  return { kind: "call", callee: body, args: given ? [given[1]] : [] };
}

/** A GNU procedure that stores a text, and always has the status 0. */
function storesText(keyword: string, name: string): IntrinsicRule {
  return (call) => {
    const stored = store(call, keyword, invoke(call, name));
    if (!isFunction(call)) return [...stored, ...store(call, "status", literal(0))];
    return stored.every(isExpression) ? joined([...stored, literal(0)], ",") : valueAfter(stored, literal(0));
  };
}

/** The arguments that receive a text from outside. `ask` is given the room for it. */
function retrieval(text: string, ask: (call: CallSite, room: Expression | undefined) => Expression): IntrinsicRule {
  return (call) => {
    const room = call.has(text) && call.has("status") ? member(call.value(text), "length") : undefined;
    return withOutcome(ask(call, room), (found) => [
      ...store(call, text, member(found, "value")),
      ...store(call, "length", member(found, "length")),
      ...store(call, "status", member(found, "status")),
    ]);
  };
}

function systemClock(call: CallSite): Action[] {
  // The narrowest argument sets the resolution.
  const kind = Math.min(8, ...call.keywords.map((keyword) => kindOf(call.expr(keyword).type)));
  const from = kind === 8 ? DOUBLE : undefined;
  const chosen = kind === 4 ? undefined : kind;
  const largest: Expression =
    kind === 8
      ? binary(binary(literal(2n), "**", literal(63n)), "-", literal(1n))
      : kind === 4
        ? literal(2147483647)
        : literal(0);
  return [
    ...store(call, "count", invoke(call, "clockCount", chosen), from),
    ...store(call, "count_rate", invoke(call, "clockRate", chosen)),
    ...store(call, "count_max", largest, { category: "integer", kind: Math.max(4, kind) }),
  ];
}

function storeIntegers(call: CallSite, keyword: string, values: Expression): Expression {
  return invoke(call, "storeIntegers", call.target(keyword), values);
}

function executeCommandLine(call: CallSite): Action[] {
  const settings = options({ wait: optional(call, "wait"), report: call.has("cmdstat") ? literal(true) : undefined });
  const ifKnown = (keyword: string, code: Expression): Action[] =>
    store(call, keyword, code).map((statement) => guarded(binary(code, "!==", UNDEFINED), statement));
  return withOutcome(invoke(call, "executeCommandLine", call.value("command"), settings), (outcome) => [
    ...ifKnown("exitstat", member(outcome, "exitstat")),
    ...store(call, "cmdstat", member(outcome, "cmdstat")),
    ...ifKnown("cmdmsg", member(outcome, "cmdmsg")),
  ]);
}

function randomNumber(call: CallSite): Expression {
  const { type, rank } = call.expr("harvest");
  if (rank !== 0) return invoke(call, "fillRandom", call.target("harvest"));
  return call.assign("harvest", invoke(call, "randomNumber", kindOf(type) === 8 ? undefined : kindOf(type)));
}

function randomSeed(call: CallSite): Action[] {
  if (call.keywords.length === 0) return [invoke(call, "randomInit")];
  return [
    ...(call.has("size") ? store(call, "size", kindOf(call.expr("size").type) === 8 ? literal(4) : literal(8)) : []),
    ...(call.has("put") ? [invoke(call, "putRandomSeed", optional(call, "put"))] : []),
    ...(call.has("get") ? [invoke(call, "getRandomSeed", call.target("get"))] : []),
  ];
}

const unitOr = (call: CallSite, standard: Expression): Expression => (call.has("unit") ? call.count("unit") : standard);

function readCharacter(call: CallSite): Action | Action[] {
  const read = invoke(call, "readCharacter", unitOr(call, literal(5)));
  const stored = (found: Expression): Action[] => store(call, "c", member(found, "value"));
  const name = named("_found");
  if (isFunction(call)) return valueAfter(stored(name), member(name, "status"), [name, read]);
  return withOutcome(read, (found) => [...stored(found), ...store(call, "status", member(found, "status"))]);
}

const plain =
  (name: string): IntrinsicRule =>
  (call) =>
    resultFrom(call, invoke(call, name));
const SINGLE = { category: "real", kind: 4 } as const;

export const SYSTEM_RULES: Rules = {
  cpu_time: (call) => store(call, "time", invoke(call, "cpuTime"), DOUBLE),
  second: eitherForm("time", (call) => invoke(call, "cpuTime")),
  ...alike("mclock mclock8", (call) => resultFrom(call, binary(1e6, "*", invoke(call, "cpuTime")), DOUBLE)),
  ...alike(
    "etime dtime",
    eitherForm("time", (call) => invoke(call, call.name, call.target("values")), SINGLE),
  ),
  system_clock: systemClock,
  date_and_time: (call) =>
    withOutcome(invoke(call, "dateAndTime"), (now) => [
      ...["date", "time", "zone"].flatMap((keyword) => store(call, keyword, member(now, keyword))),
      ...(call.has("values") ? [storeIntegers(call, "values", member(now, "values"))] : []),
    ]),
  ...alike("time time8", (call) => resultFrom(call, invoke(call, "unixTime"), DOUBLE)),
  ctime: eitherForm("result", (call) => invoke(call, "ctime", call.count("time"))),
  fdate: eitherForm("date", (call) => invoke(call, "ctime")),
  ...alike("itime idate", (call) => storeIntegers(call, sole(call), invoke(call, call.name))),
  ...alike("gmtime ltime", (call) => storeIntegers(call, "values", invoke(call, call.name, call.count("time")))),
  secnds: (call) => invoke(call, "secnds", call.value(sole(call))),
  sleep: (call) => invoke(call, "sleep", call.count(sole(call))),

  random_number: randomNumber,
  random_seed: randomSeed,
  random_init: (call) => invoke(call, "randomInit", call.value("repeatable")),
  ...alike("rand ran irand", (call) =>
    invoke(
      call,
      call.name === "irand" ? "irand" : "rand",
      ...call.keywords.map((keyword) => optionalCount(call, keyword)),
    ),
  ),
  srand: (call) => invoke(call, "srand", call.count(sole(call))),

  ...alike("command_argument_count iargc", plain("commandArgumentCount")),
  get_command_argument: retrieval("value", (call, room) => invoke(call, "commandArgument", call.count("number"), room)),
  getarg: retrieval("value", (call) => invoke(call, "commandArgument", call.count("pos"))),
  get_command: retrieval("command", (call, room) => invoke(call, "commandText", room)),
  ...alike(
    "get_environment_variable getenv",
    retrieval("value", (call, room) =>
      invoke(call, "environmentVariable", call.value("name"), room, optional(call, "trim_name")),
    ),
  ),
  getlog: (call) => store(call, sole(call), member(invoke(call, "environmentVariable", quote("LOGNAME")), "value")),
  execute_command_line: executeCommandLine,
  system: withStatus((call) => invoke(call, "system", call.value("command"))),
  exit: (call) => invoke(call, "exitProgram", optionalCount(call, "status") ?? 0),
  // The status that a shell reports for a program which aborts.
  abort: (call) => invoke(call, "exitProgram", 134),
  getpid: plain("processId"),
  hostnm: (call) => storesText(call.has("c") ? "c" : "name", "hostName")(call),
  getcwd: storesText("c", "currentDirectory"),
  chdir: withStatus((call) => invoke(call, "chdir", call.value("name"))),
  unlink: withStatus((call) => invoke(call, "unlink", call.value("path"))),
  rename: withStatus((call) => invoke(call, "rename", call.value("path1"), call.value("path2"))),
  access: (call) => invoke(call, "access", call.value("name"), call.value("mode")),
  chmod: withStatus((call) => invoke(call, "chmod", call.value("name"), call.value("mode"))),
  ...alike(
    "link symlnk",
    withStatus((call) =>
      invoke(call, "link", call.value("path1"), call.value("path2"), call.name === "link" ? undefined : literal(true)),
    ),
  ),
  ...alike(
    "stat lstat",
    withStatus((call) =>
      invoke(
        call,
        "stat",
        call.value("name"),
        call.target("values"),
        call.name === "stat" ? undefined : literal(false),
      ),
    ),
  ),
  fstat: withStatus((call) => invoke(call, "fstat", call.count("unit"), call.target("values"))),
  ...alike("fnum isatty", (call) => invoke(call, call.name, call.count("unit"))),
  getuid: (call) => invoke(call, "identity", quote("user")),
  getgid: (call) => invoke(call, "identity", quote("group")),
  backtrace: (call) => invoke(call, "backtrace"),
  ierrno: plain("ierrno"),
  gerror: (call) => store(call, sole(call), invoke(call, "gerror")),
  perror: (call) => invoke(call, "perror", call.value(sole(call))),

  flush: (call) => invoke(call, "flushUnit", optionalCount(call, "unit")),
  ...alike("fget fgetc", readCharacter),
  ...alike(
    "fput fputc",
    withStatus((call) => invoke(call, "writeByte", unitOr(call, literal(6)), method(call.value("c"), "charCodeAt", 0))),
  ),
  fseek: withStatus((call) => invoke(call, "seekUnit", call.count("unit"), call.count("offset"), call.count("whence"))),
  ftell: eitherForm("offset", (call) => invoke(call, "tellUnit", call.count("unit"))),
  is_iostat_end: (call) => invoke(call, "isIostatEnd", call.count("i")),
  is_iostat_eor: (call) => invoke(call, "isIostatEor", call.count("i")),

  malloc: (call) => invoke(call, "malloc", call.count("size")),
  free: (call) => invoke(call, "free", call.value("ptr")),

  compiler_version: () => quote("Farport"),
  compiler_options: () => quote(""),
};
