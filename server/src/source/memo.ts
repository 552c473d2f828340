/**
 * What has been worked out about one object, such as a file or a scope. The object holds its memo, so a result lives exactly as
 * long as what it describes, and the object can drop all results when it changes.
 */
export class Memo<Owner> {
  private results: Map<(owner: Owner) => unknown, unknown> | undefined;

  constructor(private readonly owner: () => Owner) {}

  /** Calls `compute` only the first time. The function itself is the key, so it must not be a new closure at each call. */
  get<Result>(compute: (owner: Owner) => Result): Result {
    if (this.results?.has(compute)) return this.results.get(compute) as Result;
    const result = compute(this.owner());
    (this.results ??= new Map()).set(compute, result);
    return result;
  }

  clear(): void {
    this.results = undefined;
  }
}
