import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const lockfile = readFileSync(new URL("package-lock.json", import.meta.url));
const digest = createHash("sha256").update(lockfile).digest("hex").slice(0, 12);

/** Where the hosts of this lockfile are installed. They are large, so all checkouts share them. */
export const hostsFolder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "farport", `editor-${digest}`);
