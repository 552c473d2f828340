// The GNU extensions.
import { characterType, INTEGER8, LOGICAL, REAL } from "../types.js";
import { fixed, integer, integer4, logical, same, widest } from "./results.js";
import type { Listing } from "./signature.js";

const text = fixed(characterType("assumed"));

/** A procedure that is a function, or a subroutine with one more argument for the status. */
function withStatus(names: string, args: string): Listing[] {
  return [
    [names, args, integer],
    [names, `${args} status:i?!`],
  ];
}

/** What the compiler's library supplies, and a project may also define for itself. */
export const REPLACEABLE: Listing[] = [
  ["malloc", "size:i", fixed(INTEGER8)],
  ["free", "ptr:i"],
];

export const EXTENSIONS: Listing[] = [
  ["and or xor", "i:il j:il", widest, "elemental"],
  ["lshift rshift", "i:i shift:i", same, "elemental"],
  ["isnan", "x:r", logical, "elemental"],
  ["cotan", "x:rz", same, "elemental"],
  ["sind cosd tand cotand asind acosd", "x:r", same, "elemental"],
  ["atand", "x:r | y:r x:r", same, "elemental"],
  ["atan2d", "y:r x:r", same, "elemental"],
  ["sizeof loc", "x", fixed(INTEGER8)],

  ["second", "", fixed(REAL)],
  ["second", "time:r!"],
  ["secnds", "x:r", same],
  ["etime dtime", "values:r+!", fixed(REAL)],
  ["etime dtime", "values:r+! time:r!"],
  ["iargc getpid getuid getgid ierrno", "", integer],
  ["mclock time", "", integer4],
  ["mclock8 time8", "", fixed(INTEGER8)],
  ["ctime", "time:i", text],
  ["ctime", "time:i result:c!"],
  ["fdate", "", text],
  ["fdate", "date:c!"],
  ["itime idate", "values:i+!"],
  ["gmtime ltime", "time:i values:i+!"],
  ["sleep", "seconds:i"],
  ["rand ran", "flag:i?", fixed(REAL)],
  ["irand", "flag:i?", integer4],
  ["srand", "seed:i"],

  ["getarg", "pos:i value:c!"],
  ["getenv", "name:c value:c!"],
  ["getlog", "c:c!"],
  ["gerror", "result:c!"],
  ["perror", "string:c"],
  ["exit", "status:i?"],
  ["abort backtrace", ""],
  ["access", "name:c mode:c", integer],
  ["isatty", "unit:i", fixed(LOGICAL)],
  ["fnum", "unit:i", integer],
  ["flush", "unit:i?"],
  ["fseek", "unit:i offset:i whence:i status:i?!"],
  ["ftell", "unit:i", fixed(INTEGER8)],
  ["ftell", "unit:i offset:i!"],
  ...withStatus("system", "command:c"),
  ...withStatus("hostnm getcwd fget", "c:c!"),
  ...withStatus("chdir", "name:c"),
  ...withStatus("chmod", "name:c mode:c"),
  ...withStatus("unlink", "path:c"),
  ...withStatus("rename link symlnk", "path1:c path2:c"),
  ...withStatus("stat lstat", "name:c values:i+!"),
  ...withStatus("fstat", "unit:i values:i+!"),
  ...withStatus("kill", "pid:i sig:i"),
  ...withStatus("fgetc", "unit:i c:c!"),
  ...withStatus("fput", "c:c"),
  ...withStatus("fputc", "unit:i c:c"),
];
