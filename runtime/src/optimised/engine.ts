/**
 * How compiled loops use the JavaScript engine.
 * @internal
 */
export const engine = {
  /** Node's entry of the runtime replaces this, since V8 would run a long first call in its slow baseline code. */
  compile: ((bytes) => new WebAssembly.Module(bytes)) as (
    bytes: Uint8Array<ArrayBuffer>,
    mayRunLong: boolean,
  ) => WebAssembly.Module,
  /** For tests: a loop runs compiled whenever it can, however short it is, and a faulty module is an error. */
  isStrict: false,
  /** How many times a compiled loop has run. */
  runs: 0,
};
