// Work on a module recurses into the modules that it uses, and a chain of those can be longer than the stack is deep.

const SHALLOW = 50;

/** Bounds one kind of recursion whose results are remembered. */
export class DepthBound<Module> {
  private depth = 0;
  private isWorkingUpward = false;

  /**
   * Calls `work`, which recurses into `pendingBelow`. Past some depth it is first called for all of those, at any
   * distance and from the bottom up, so that each call finds what it needs already done.
   */
  run<T>(module: Module, pendingBelow: (module: Module) => Module[], work: (module: Module) => T): T {
    if (this.depth >= SHALLOW && !this.isWorkingUpward) this.workUpward(module, pendingBelow, work);
    this.depth++;
    try {
      return work(module);
    } finally {
      this.depth--;
    }
  }

  private workUpward(top: Module, pendingBelow: (module: Module) => Module[], work: (module: Module) => unknown): void {
    const seen = new Set([top]);
    const path = [{ module: top, left: pendingBelow(top) }];
    this.isWorkingUpward = true;
    try {
      while (path.length > 0) {
        const next = path[path.length - 1].left.pop();
        if (next === undefined) {
          const { module } = path.pop() as (typeof path)[0];
          if (module !== top) work(module);
        } else if (!seen.has(next)) {
          seen.add(next);
          path.push({ module: next, left: pendingBelow(next) });
        }
      }
    } finally {
      this.isWorkingUpward = false;
    }
  }
}
