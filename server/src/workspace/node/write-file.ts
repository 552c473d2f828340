import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../file-system.js";
import { disk, reasonOf } from "./disk.js";

/**
 * Replaces or creates a file in one step, so that a failure leaves the old one whole. Folders are created; a symbolic
 * link stays a link, the mode and owner are kept, and a read-only file is refused.
 */
export function writeFileAtomically(path: string, content: string | Uint8Array): void {
  const target = disk.realPath(path);
  const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
  let created = false;
  try {
    const old = fs.statSync(target, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must not be replaced.
    if (old && !old.isFile()) return fs.writeFileSync(target, content);
    if (old && (old.mode & 0o222) === 0) throw new Error("it is read-only");
    if (old) fs.accessSync(target, fs.constants.W_OK);
    else fs.mkdirSync(dirname(target), { recursive: true });
    const descriptor = fs.openSync(temporary, "wx");
    created = true;
    try {
      fs.writeFileSync(descriptor, content);
      if (old) keepOwnerAndMode(descriptor, old);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    if (created) fs.rmSync(temporary, { force: true });
    throw new InputError(path, `cannot be written: ${reasonOf(error)}`);
  }
}

function keepOwnerAndMode(descriptor: number, old: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, old.uid, old.gid);
  } catch {
    // Only the superuser may give a file away.
  }
  fs.fchmodSync(descriptor, old.mode);
}
