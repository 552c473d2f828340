import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Keeps every process that is started from now on out of the user's cache. The result removes the folder. */
export default function usePrivateCache() {
  const folder = mkdtempSync(join(tmpdir(), "farport-cache-"));
  process.env.FARPORT_CACHE_DIR = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
