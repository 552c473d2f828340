// Small random procedures that allocate, release and aim, with a direct model of what each does when it runs.

interface Storage {
  size: number;
  live: boolean;
}

interface Machine {
  numbers: Record<string, number>;
  /** Null where it is unallocated or disassociated. */
  arrays: Record<string, Storage | null>;
  reached: Set<Line>;
}

type Jump = "exit" | "cycle" | "return" | "goto" | undefined;

export interface Line {
  text: string;
  action?: (machine: Machine) => Jump | void;
  test?: (machine: Machine) => boolean;
  /** A loop's last value. */
  count?: (machine: Machine) => number;
  variable?: string;
  body?: Line[];
  otherwise?: Line[];
}

class Fault extends Error {
  line?: Line;
}

const ALLOCATABLES = ["a", "b", "t%v", "r(1)%v", "r(2)%v"];
const POINTERS = ["p", "q", "t%w"];

const HEAD = `module m
type box
real, allocatable :: v(:)
real, pointer :: w(:) => null()
end type
contains
subroutine ensure(x, k)
real, allocatable :: x(:)
integer, intent(in) :: k
if (.not. allocated(x)) allocate(x(k))
end subroutine
subroutine drop(x, really)
real, allocatable :: x(:)
logical, intent(in) :: really
if (really .and. allocated(x)) deallocate(x)
end subroutine
subroutine s(f, g, n, k)
logical, intent(in) :: f, g
integer, intent(in) :: n
integer :: k, i, j
real, allocatable, target :: a(:), b(:)
real, pointer :: p(:), q(:)
type(box), target :: t, r(3)
nullify(p, q)`;

function need(holds: unknown): void {
  if (!holds) throw new Fault();
}

export function generate(seed: number): Line[] {
  let state = seed * 7919 + 1;
  const below = (limit: number) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
  const pick = <T>(choices: T[]) => choices[below(choices.length)];
  const allocatables = [pick(ALLOCATABLES), pick(ALLOCATABLES)];

  function number(loops: string[]): [string, (machine: Machine) => number] {
    const name = pick(["n", "k", "1", "2", ...loops, ...loops]);
    const offset = pick([0, 0, 1]);
    return [offset ? `${name} + 1` : name, ({ numbers }) => (numbers[name] ?? Number(name)) + offset];
  }

  function condition(loops: string[]): [string, (machine: Machine) => boolean] {
    const [flag, array, pointer] = [pick(["f", "g"]), pick(allocatables), pick(POINTERS)];
    const [[left, leftOf], [right, rightOf]] = [number(loops), number(loops)];
    const [text, test] = pick<[string, (machine: Machine) => boolean]>([
      [flag, ({ numbers }) => numbers[flag] === 1],
      [`${left} > ${right}`, (machine) => leftOf(machine) > rightOf(machine)],
      [`${left} == ${right}`, (machine) => leftOf(machine) === rightOf(machine)],
      [`allocated(${array})`, ({ arrays }) => arrays[array] !== null],
      [`associated(${pointer})`, ({ arrays }) => (need(arrays[pointer]?.live ?? true), arrays[pointer] !== null)],
    ]);
    return below(3) === 0 ? [`.not. (${text})`, (machine) => !test(machine)] : [text, test];
  }

  function simple(loops: string[]): Line {
    const [x, y, p, q] = [pick(allocatables), pick(allocatables), pick(POINTERS), pick(POINTERS)];
    const any = pick([x, p]);
    const [size, sizeOf] = number(loops);
    const [flag, flagOf] = condition([]);
    const make = (machine: Machine, name: string) =>
      void (machine.arrays[name] = { size: Math.max(0, sizeOf(machine)), live: true });
    const release = ({ arrays }: Machine, name: string) => {
      if (arrays[name]) arrays[name].live = false;
      arrays[name] = null;
    };
    const isOwned = ({ arrays }: Machine, name: string) => ALLOCATABLES.some((other) => arrays[other] === arrays[name]);
    const choices: [string, Line["action"]][] = [
      [`allocate(${x}(${size}))`, (m) => (need(!m.arrays[x]), make(m, x))],
      [`allocate(${any}(${size}))`, (m) => (need(any === p || !m.arrays[x]), make(m, any))],
      [`deallocate(${any})`, (m) => (need(m.arrays[any]?.live && (any === x || !isOwned(m, p))), release(m, any))],
      [`print *, size(${any})`, (m) => need(m.arrays[any]?.live)],
      [`${any}(${size}) = 0`, (m) => need(m.arrays[any]?.live && sizeOf(m) >= 1 && sizeOf(m) <= m.arrays[any].size)],
      [`${p} => ${q}`, (m) => void (m.arrays[p] = m.arrays[q])],
      [`${p} => ${x}`, (m) => (need(m.arrays[x]), void (m.arrays[p] = m.arrays[x]))],
      [`nullify(${p})`, (m) => void (m.arrays[p] = null)],
      [`k = ${size}`, (m) => void (m.numbers.k = sizeOf(m))],
      [`call ensure(${x}, ${size})`, (m) => void (m.arrays[x] || make(m, x))],
      [`call drop(${x}, ${flag})`, (m) => void (flagOf(m) && release(m, x))],
    ];
    if (x !== y)
      choices.push([
        `call move_alloc(${x}, ${y})`,
        (m) => (release(m, y), (m.arrays[y] = m.arrays[x]), void (m.arrays[x] = null)),
      ]);
    const [text, action] = pick(choices);
    return { text, action };
  }

  function block(depth: number, loops: string[]): Line[] {
    return Array.from({ length: depth === 0 ? 12 : 1 + below(3) }, (): Line => {
      const kind = depth < 3 ? below(10) : 9;
      if (kind < 3) {
        const [text, test] = condition(loops);
        const jump = pick<Jump>(loops.length > 0 ? ["exit", "cycle", "goto"] : ["return", "goto"]);
        const body = block(depth + 1, loops);
        if (below(4) === 0) body.push({ text: jump === "goto" ? "goto 9" : jump!, action: () => jump });
        return { text: `if (${text}) then`, test, body, otherwise: below(3) === 0 ? block(depth + 1, loops) : [] };
      }
      const variable = ["i", "j"][loops.length];
      if (kind > 3 || !variable) return simple(loops);
      const [last, count] = number(loops);
      return { text: `do ${variable} = 1, ${last}`, variable, count, body: block(depth + 1, [...loops, variable]) };
    });
  }

  return [...block(0, []), { text: "9 continue" }, simple([]), simple([])];
}

function execute(lines: Line[], machine: Machine, leaks: Set<Line | undefined>): Jump {
  let jump: Jump;
  for (const line of lines) {
    if (jump === "goto" && line.text === "9 continue") jump = undefined;
    if (jump) continue;
    machine.reached.add(line);
    const held = Object.values(machine.arrays);
    try {
      if (line.count) {
        for (let pass = 1, last = line.count(machine); pass <= last && (!jump || jump === "cycle"); pass++) {
          machine.numbers[line.variable!] = pass;
          jump = execute(line.body!, machine, leaks);
        }
        if (jump === "exit" || jump === "cycle") jump = undefined;
      } else if (line.test) jump = execute(line.test(machine) ? line.body! : line.otherwise!, machine, leaks);
      else jump = line.action?.(machine) ?? undefined;
    } catch (error) {
      (error as Fault).line ??= line;
      throw error;
    }
    const kept = Object.values(machine.arrays);
    if (held.some((storage) => storage?.live && !kept.includes(storage))) leaks.add(line);
    if (line.text === "return" && holdsPointerStorage(machine)) leaks.add(line);
  }
  return jump;
}

const holdsPointerStorage = ({ arrays }: Machine) =>
  POINTERS.some((name) => arrays[name]?.live && !ALLOCATABLES.some((other) => arrays[other] === arrays[name]));

/** Runs the procedure on a range of arguments. A leak at `undefined` is one at its end. */
export function explore(lines: Line[]) {
  const outcome = { reached: new Set<Line>(), faults: new Set<Line>(), leaks: new Set<Line | undefined>() };
  for (let input = 0; input < 4 * 5 * 5; input++) {
    const numbers = { f: input % 2, g: (input >> 1) % 2, n: (input >> 2) % 5, k: Math.floor(input / 20) };
    const arrays = Object.fromEntries([...ALLOCATABLES, ...POINTERS].map((name) => [name, null]));
    const machine = { numbers, arrays, reached: outcome.reached };
    try {
      if (execute(lines, machine, outcome.leaks) !== "return" && holdsPointerStorage(machine))
        outcome.leaks.add(undefined);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      outcome.faults.add(error.line!);
    }
  }
  return outcome;
}

/** Takes out faulty statements until no run has an error. Leaks stay. */
export function repaired(lines: Line[]): Line[] {
  const [faulty] = explore(lines).faults;
  const without = (block: Line[]): Line[] =>
    block.flatMap((line) =>
      line === faulty
        ? []
        : line.body
          ? { ...line, body: without(line.body), otherwise: line.otherwise && without(line.otherwise) }
          : line,
    );
  return faulty ? repaired(without(lines)) : lines;
}

/** The source, and the statement on each line. */
export function render(lines: Line[]) {
  const flat = (block: Line[]): Line[] =>
    block.flatMap((line) => {
      if (!line.body) return line;
      const rest = line.otherwise?.length ? [{ text: "else" }, ...flat(line.otherwise)] : [];
      return [line, ...flat(line.body), ...rest, { text: line.count ? "end do" : "end if" }];
    });
  const all = [...HEAD.split("\n").map((text) => ({ text })), ...flat(lines)];
  return {
    text: `${all.map(({ text }) => text).join("\n")}\nend subroutine\nend module\n`,
    statementAt: (line: number): Line | undefined => all[line - 1],
  };
}
