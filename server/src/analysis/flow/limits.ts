// What keeps the analysis near-linear. Past a limit it knows less and so reports less; it never guesses.

/** The values that one variable may have at once, each under its own conditions. */
export const MAX_CASES = 6;
/** The conditions remembered with each of those values. */
export const MAX_GUARD_FACTS = 6;
/** The newest conditions on a path that are used to decide another. */
export const MAX_PATH_FACTS = 32;
/** The comparisons in one condition, and in one that the analysis makes up itself. A larger one is a mere unknown. */
export const MAX_CONDITION_SIZE = 12;
export const MAX_DERIVED_CONDITION_SIZE = 4;
/** The paths that are joined one by one where they meet. More are joined by halves. */
export const MAX_JOINED_IN_TURN = 16;
/** The unknowns in one integer expression. */
export const MAX_TERMS = 6;
/** The elements of one array of derived type that are told apart. */
export const MAX_ELEMENTS = 8;
/** The newest entries that are looked at in a list of aliases, pointers or allocations. */
const MAX_WATCHED = 64;
/** The nesting of loops that are followed pass by pass. Deeper ones forget what they change. */
export const MAX_UNROLLED_DEPTH = 3;
/** The statements in a loop that is followed pass by pass only because it aims pointers or is a `do while`. */
export const MAX_SMALL_LOOP_SIZE = 60;
/** The attempts to find a state that holds on every later pass of a loop. */
export const MAX_ROUNDS = 4;
/** How often the statements of a procedure may be visited on average before it is given up. */
export const MAX_VISITS_PER_STATEMENT = 100;
/** The variables, components and elements that one procedure may change. */
export const MAX_SLOTS = 16 ** 4;
/** The chain of calls that is followed from one procedure. */
export const MAX_CALL_DEPTH = 16;
/** The effects and the needs in the summary of a procedure. */
export const MAX_EFFECTS = 128;
export const MAX_NEEDS = 32;

/** Thrown where a procedure cannot be followed, so that nothing is reported in it. */
export class GivenUp extends Error {}

/** A set that keeps only its newest `MAX_WATCHED` members. It returns the one that it let go. */
export function watch<T>(members: Set<T>, member: T): T | undefined {
  members.add(member);
  if (members.size <= MAX_WATCHED) return undefined;
  const [oldest] = members;
  members.delete(oldest);
  return oldest;
}
