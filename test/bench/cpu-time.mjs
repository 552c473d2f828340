/** Seconds of processor time that some work takes, on every thread. Other load on the machine disturbs it little. */
export function cpuSeconds(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The best of our times over the best of theirs, taken in turn. Each function returns its seconds. */
export function bestRatio(ours, theirs, rounds = 7) {
  const pairs = Array.from({ length: rounds }, () => [ours(), theirs()]);
  const best = (side) => Math.min(...pairs.map((pair) => pair[side]));
  return best(0) / best(1);
}
