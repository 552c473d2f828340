// A folder of values by key, which several processes can share. It never throws: a cache that fails is only slow.
import { createHash, randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";

export interface Bounds {
  bytes: number;
  entries: number;
}

/** The store deletes no file with another name, since the user may have chosen a folder that holds other things. */
const OWN_FILE = /^[0-9a-f]{64}\.(entry|[0-9a-f]{16}\.part)$/;
const CHECKSUM_BYTES = 32;
/** A partly written entry of this age belongs to a process that was killed. */
const ABANDONED_MS = 10 * 60_000;

export function digestOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${Buffer.byteLength(part)}:`).update(part);
  return hash.digest("hex");
}

function checksumOf(key: string, content: Uint8Array): Buffer {
  return Buffer.from(digestOf(key, content), "hex");
}

function unlessFailing<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** An entry is a checksum of its key and its content, and then that content. It appears whole, by a rename. */
export class Store {
  constructor(
    private readonly folder: string,
    private readonly bounds: Bounds,
  ) {}

  /** Gives nothing for an entry that is absent, damaged, or written by another user: entries can hold code. */
  get(key: string): unknown {
    const path = this.pathOf(key, "entry");
    return unlessFailing(() => {
      const stats = fs.lstatSync(path);
      if (!stats.isFile() || stats.uid !== (process.getuid?.() ?? stats.uid)) return undefined;
      const bytes = fs.readFileSync(path);
      const content = bytes.subarray(CHECKSUM_BYTES);
      if (!checksumOf(key, content).equals(bytes.subarray(0, CHECKSUM_BYTES))) return undefined;
      unlessFailing(() => fs.utimesSync(path, new Date(), new Date()));
      return deserialize(content);
    });
  }

  /** The value must be plain data. The entries that were used longest ago make room for it. */
  put(key: string, value: unknown): void {
    const part = this.pathOf(key, `${randomBytes(8).toString("hex")}.part`);
    unlessFailing(() => {
      const content = serialize(value);
      if (CHECKSUM_BYTES + content.length > this.bounds.bytes) return;
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      fs.writeFileSync(part, Buffer.concat([checksumOf(key, content), content]), { flag: "wx", mode: 0o600 });
      fs.renameSync(part, this.pathOf(key, "entry"));
    });
    unlessFailing(() => fs.unlinkSync(part));
    unlessFailing(() => this.trim());
  }

  private trim(): void {
    const files = fs.readdirSync(this.folder).flatMap((name) => {
      const path = join(this.folder, name);
      const stats = OWN_FILE.test(name) ? fs.lstatSync(path, { throwIfNoEntry: false }) : undefined;
      return stats ? { path, size: stats.size, used: stats.mtimeMs } : [];
    });
    let { bytes, entries } = this.bounds;
    for (const { path, size, used } of files.sort((a, b) => b.used - a.used)) {
      const isAbandoned = path.endsWith(".part") && Date.now() - used > ABANDONED_MS;
      if (isAbandoned || size > bytes || entries === 0) unlessFailing(() => fs.unlinkSync(path));
      else [bytes, entries] = [bytes - size, entries - 1];
    }
  }

  private pathOf(key: string, suffix: string): string {
    return join(this.folder, `${digestOf(key)}.${suffix}`);
  }
}
