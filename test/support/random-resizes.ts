// Random subroutines that resize an array or nearly do. A model runs each, and keeps it only if it is a correct program.
import fc from "fast-check";

/** An element that was never set is undefined. */
type Allocated = { lower: number; values: (number | undefined)[] };
type State = { a?: Allocated; t?: Allocated; n: number; m: number; k: number };
type Name = "a" | "t";
type Piece<T> = [text: string, run: (state: State) => T];

function sure<T>(value: T | undefined | false): T {
  if (value === undefined || value === false) throw new RangeError("not a correct program");
  return value;
}

const size = (s: State, x: Name) => sure(s[x]).values.length;
const lbound = (s: State, x: Name) => (size(s, x) === 0 ? 1 : s[x]!.lower);
const ubound = (s: State, x: Name) => lbound(s, x) + size(s, x) - 1;
const constant = (value: number): Piece<number> => [String(value), () => value];

const COUNTS: Piece<number>[] = [
  ["n", (s) => s.n],
  ["m", (s) => s.m],
  ["k", (s) => s.k],
  ["n - 1", (s) => s.n - 1],
  ["n + 1", (s) => s.n + 1],
  ["min(n, m)", (s) => Math.min(s.n, s.m)],
  ["size(a)", (s) => size(s, "a")],
  ["size(t)", (s) => size(s, "t")],
  ["size(a) + 1", (s) => size(s, "a") + 1],
  ["2*size(t)", (s) => 2 * size(s, "t")],
  ["ubound(a, 1)", (s) => ubound(s, "a")],
];
const STARTS = [
  constant(1),
  constant(1),
  constant(1),
  constant(0),
  ["lbound(a, 1)", (s: State) => lbound(s, "a")] as Piece<number>,
];

function indices(s: State, x: Name, first: number, last: number) {
  const { lower, values } = sure(s[x]);
  sure(last < first || (first >= lower && last < lower + values.length));
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first - lower + i);
}

function generate(pick: <T>(choices: T[]) => T): Piece<unknown>[] {
  const maybe = (piece: () => Piece<unknown>) => (pick([true, false]) ? [piece()] : []);
  const start = pick(STARTS);
  const allocate = (x: Name, first = start): Piece<unknown> => {
    const [last, value] = [pick(COUNTS), pick([undefined, undefined, -1])];
    return [
      `allocate(${x}(${first[0] === "1" ? "" : `${first[0]}:`}${last[0]})${value ? ", source=-1" : ""})`,
      (s) => {
        const [lower, upper] = [first[1](s), last[1](s)];
        s[x] = sure(!s[x]) && { lower, values: Array(Math.max(0, upper - lower + 1)).fill(value) };
      },
    ];
  };
  const copy = (to: Name, from: Name): Piece<unknown> => {
    const last = pick(COUNTS);
    const section = (x: Name) => `${x}(${start[0]}:${last[0]})`;
    const form = pick(["both", "both", "loop", "target", "target", "source", "neither"]);
    const [wholeTo, wholeFrom] = [form === "source" || form === "neither", form === "target" || form === "neither"];
    const text = `${wholeTo ? to : section(to)} = ${wholeFrom ? from : section(from)}`;
    return [
      form === "loop" ? `do i = ${start[0]}, ${last[0]}\n${to}(i) = ${from}(i)\nend do` : text,
      (s) => {
        const range = (x: Name) => indices(s, x, start[1](s), last[1](s));
        const values = wholeFrom ? [...sure(s[from]).values] : range(from).map((i) => s[from]!.values[i]);
        if (!wholeTo)
          return sure(range(to).length === values.length) && range(to).map((at, i) => (s[to]!.values[at] = values[i]));
        // gfortran 12 loses an array that an assignment makes empty.
        sure(values.length > 0);
        s[to] = {
          lower: s[to]?.values.length === values.length ? s[to].lower : wholeFrom ? lbound(s, from) : 1,
          values,
        };
      },
    ];
  };
  const fill = (x: Name): Piece<unknown> => {
    const after = pick(COUNTS);
    const set = (s: State, first: number, last: number) =>
      indices(s, x, first, last).map((i) => (s[x]!.values[i] = s.k));
    return pick<Piece<unknown>>([
      [`${x} = k`, (s) => sure(s[x]).values.fill(s.k)],
      [`${x}(${after[0]} + 1:) = k`, (s) => set(s, after[1](s) + 1, sure(size(s, x) > 0) && ubound(s, x))],
      [
        `${x}(${after[0]} + 1:) = a(1)`,
        (s) => {
          const value = sure(sure(s.a).values[indices(s, "a", 1, 1)[0]]);
          for (const i of indices(s, x, after[1](s) + 1, sure(size(s, x) > 0) && ubound(s, x))) s[x]!.values[i] = value;
        },
      ],
      [`${x}(${after[0]}) = k`, (s) => set(s, after[1](s), after[1](s))],
    ]);
  };
  const release = (x: Name): Piece<unknown> => [`deallocate(${x})`, (s) => (s[x] = sure(s[x]) && undefined)];
  const move = (from: Name, to: Name): Piece<unknown> => [
    `call move_alloc(${from}, ${to})`,
    (s) => ([s[to], s[from]] = [s[from], undefined]),
  ];
  const noise = (): Piece<unknown> => {
    const [value, name] = [pick(COUNTS), pick(["n", "m", "k"] as const)];
    return pick([
      [`${name} = ${value[0]}`, (s) => (s[name] = value[1](s))],
      [`print *, ${value[0]}`, value[1]],
      fill(pick(["a", "t"])),
    ]);
  };
  const back = () => [allocate("a"), ...maybe(() => fill("a")), copy("a", "t"), ...maybe(() => release("t"))];
  const body = pick([
    () => [
      allocate("t"),
      ...maybe(() => fill("t")),
      copy("t", "a"),
      ...maybe(() => fill("t")),
      ...maybe(() => release("a")),
      move("t", "a"),
    ],
    () => [allocate("t"), ...maybe(() => fill("t")), copy("t", "a"), copy("a", "t"), release("t")],
    () => [allocate("t"), copy("t", "a"), release("a"), ...back()],
    () => [move("a", "t"), ...back()],
  ])();
  for (let i = pick([0, 1, 1, 2]); i > 0; i--) body.splice(pick([...body.keys()]), 0, noise());
  return body;
}

/** The text of a program that runs so many cases, and prints the bounds and the elements that each has set. */
export function randomResizes(seed: number, count: number) {
  const numbers = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 })[0];
  const pick = <T>(choices: T[]) => choices[numbers.next().value % choices.length];
  const calls: string[] = [];
  const subroutines: string[] = [];
  while (calls.length < count) {
    const [lower, n, m, k] = [pick([1, 1, 1, 0]), pick([0, 2, 3, 3]), pick([0, 1, 3, 5]), pick([1, 2, 3])];
    const state: State = {
      n,
      m,
      k,
      a: { lower, values: Array.from({ length: Math.max(0, n - lower + 1) }, (_, i) => i + lower) },
    };
    const body = generate(pick);
    try {
      for (const [, run] of body) run(state);
      sure(state.a);
    } catch (error) {
      if (error instanceof RangeError) continue;
      throw error;
    }
    const name = `case${calls.length}`;
    const set = state.a!.values.flatMap((value, i) => (value === undefined ? [] : `, a(${state.a!.lower + i})`));
    calls.push(`call ${name}(${n}, ${m}, ${k})`);
    subroutines.push(
      `subroutine ${name}(n, m, k)\ninteger, value :: n, m, k\ninteger, allocatable :: a(:), t(:)\ninteger :: i`,
      `allocate(a(${lower}:n))\ndo i = ${lower}, n\na(i) = 10*i\nend do`,
      ...body.map(([text]) => text),
      `print *, '${name}', lbound(a), size(a), n, m, k${set.join(" &\n")}\nend subroutine`,
    );
  }
  return ["module cases\ncontains", ...subroutines, "end module\nuse cases", ...calls, "end\n"].join("\n");
}
