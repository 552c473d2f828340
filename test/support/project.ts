// Throw-away projects on disk, and the built command line.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { dist } from "../../scripts/paths.mjs";

export const FARPORT = join(dist, "farport.cjs");

export type Files = Record<string, string | Uint8Array>;

export class Project {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "farport test ")));
  environment = {};

  constructor(files: Files = {}) {
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
    this.write(files);
  }

  path(name: string) {
    return join(this.folder, name);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  bytes(name: string) {
    return readFileSync(this.path(name));
  }

  text(name: string) {
    return this.bytes(name).toString();
  }

  farport(...args: string[]) {
    const env = { ...process.env, NO_COLOR: "1", ...this.environment };
    const { status, stdout, stderr } = spawnSync(process.execPath, [FARPORT, ...args], {
      cwd: this.folder,
      env,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    return { status, stdout, stderr };
  }

  /** The findings of `farport check`, each as "file:line rule". */
  check(...args: string[]) {
    const { status, stdout, stderr } = this.farport("check", "--format", "json", ...args);
    const findings = JSON.parse(stdout || "[]");
    return { status, stderr, findings, places: findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`) };
  }
}

/** A subroutine with a `double-allocate` error on its line 4. */
export const faulty = (name = "twice") => `subroutine ${name}()
  real, allocatable :: a(:)
  allocate(a(1))
  allocate(a(2))
end subroutine
`;

/** A program with a `manual-resize` hint on its line 6, which has a safe fix. */
export const RESIZE = `program grow
  implicit none
  integer, allocatable :: a(:), larger(:)
  allocate(a(2))
  a = 7
  allocate(larger(4))
  larger(1:2) = a
  call move_alloc(larger, a)
  print '(2i3)', a(2), size(a)
end program grow
`;

/** A module whose `release` frees its argument, and a program that uses that on its line 6 all the same. */
export const STORE = `module store
contains
  subroutine release(a)
    real, allocatable :: a(:)
    deallocate(a)
  end subroutine
end module
`;
export const USER = `program user
  use store
  real, allocatable :: a(:)
  allocate(a(3))
  call release(a)
  a(1) = 1
end program
`;
