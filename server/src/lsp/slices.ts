// The server has one thread: long work is done in slices, between which it reads its messages.
const SLICE_MS = 15;

/** A test that holds the first time, and then until the time is up. */
export function within(milliseconds = SLICE_MS): () => boolean {
  const deadline = performance.now() + milliseconds;
  let asked = 0;
  return () => asked++ === 0 || performance.now() < deadline;
}

export function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 0));
}
