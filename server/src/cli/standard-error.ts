/** Tells `listener` of each text before it is written to standard error, until the result is called. */
export function watchStandardError(listener: (text: string) => void): () => void {
  const { stderr } = process;
  const { write } = stderr;
  stderr.write = (...args: unknown[]): boolean => {
    listener(String(args[0]));
    return Reflect.apply(write, stderr, args);
  };
  return () => void (stderr.write = write);
}
