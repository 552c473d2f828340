import { chmodSync, linkSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { isatty } from "node:tty";
import type { SystemCalls } from "../host.js";
import { systemCall } from "./node-file.js";

export function nodeSystem(resolve: (path: string) => string): SystemCalls {
  return {
    stat(path, followsLinks) {
      const { dev, ino, mode, nlink, uid, gid, rdev, size, atimeMs, mtimeMs, ctimeMs, blksize, blocks } = systemCall(
        () => (followsLinks ? statSync(resolve(path)) : lstatSync(resolve(path))),
      );
      const times = [atimeMs, mtimeMs, ctimeMs].map((time) => Math.floor(time / 1000));
      return [dev, ino, mode, nlink, uid, gid, rdev, size, ...times, blksize, blocks];
    },
    changeMode: (path, mode) => systemCall(() => chmodSync(resolve(path), mode)),
    link: (target, path, symbolic) =>
      systemCall(() => (symbolic ? symlinkSync(target, resolve(path)) : linkSync(resolve(target), resolve(path)))),
    isTerminal: isatty,
    identity: (of) => (of === "user" ? process.getuid?.() : process.getgid?.()) ?? 0,
  };
}
