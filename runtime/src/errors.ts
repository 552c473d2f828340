/** A fault of the running program, such as a subscript out of bounds. */
export class FortranError extends Error {
  override name = "FortranError";
}

/** A call of a procedure that none of the Fortran sources defines. It ends a program with status 3. */
export class MissingProcedureError extends FortranError {
  override name = "MissingProcedureError";

  constructor(readonly procedure: string) {
    super(`'${procedure}' is not defined in any of the Fortran sources`);
  }
}

/** An allocation or a release that failed, and changed nothing. */
export class AllocationError extends FortranError {
  override name = "AllocationError";

  constructor(
    message: string,
    /** What `stat=` receives. */
    readonly stat: number,
    /** What `errmsg=` receives. */
    readonly errmsg: string,
  ) {
    super(message);
  }
}

/** The engine's own error for a stack that is full. */
export function isFullStack(error: unknown): boolean {
  return (
    error instanceof Error && !(error instanceof FortranError) && /call stack|too much recursion/i.test(error.message)
  );
}

export function describeFullStack(procedure?: string): string {
  return `the stack is full: the recursion is too deep${procedure ? ` in '${procedure}'` : ""}`;
}

// The codes and texts are gfortran's, which programs print and compare.
const ALLOCATION_FAILED = 5014;

export function alreadyAllocated(name: string): AllocationError {
  const message = `cannot allocate '${name}': it is already allocated`;
  return new AllocationError(message, ALLOCATION_FAILED, "Attempt to allocate an allocated object");
}

export function outOfMemory(name: string, bytes: number): AllocationError {
  const message = `out of memory: cannot allocate ${bytes} bytes for '${name}'`;
  return new AllocationError(message, ALLOCATION_FAILED, "Allocation would exceed memory limit");
}

export function cannotDeallocate(name: string, reason: string): AllocationError {
  return new AllocationError(
    `cannot deallocate '${name}': ${reason}`,
    1,
    "Attempt to deallocate an unallocated object",
  );
}
