// Where the user's cache lies, and how large it may grow.
import { homedir } from "node:os";
import { posix, win32 } from "node:path";
import { Store } from "./store.js";

const DEFAULT_MEGABYTES = 512;
/** Each write looks at every entry, so their number is bounded too. */
const MOST_ENTRIES = 1000;

export function cacheFolder(environment: NodeJS.ProcessEnv, platform: NodeJS.Platform, home: () => string): string {
  const { FARPORT_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME = "" } = environment;
  if (FARPORT_CACHE_DIR) return FARPORT_CACHE_DIR;
  if (platform === "win32") return win32.join(LOCALAPPDATA || win32.join(home(), "AppData/Local"), "farport/Cache");
  if (platform === "darwin") return posix.join(home(), "Library/Caches/farport");
  return posix.join(posix.isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : posix.join(home(), ".cache"), "farport");
}

export function userStore(): Store {
  const given = process.env.FARPORT_CACHE_MB ?? "";
  const isNumber = /^\d+(\.\d+)?$/.test(given);
  if (given && !isNumber)
    process.stderr.write(`farport: warning: FARPORT_CACHE_MB is no number, so ${DEFAULT_MEGABYTES} is taken.\n`);
  return new Store(cacheFolder(process.env, process.platform, homedir), {
    bytes: (isNumber ? Number(given) : DEFAULT_MEGABYTES) * 2 ** 20,
    entries: MOST_ENTRIES,
  });
}
