// Shows each construct beside what it becomes. After a deliberate change, update constructs.md with `vitest -u`.
import { expect, test } from "vitest";
import { formatCode } from "../../server/src/migrate/format.js";
import { translated } from "../support/run.js";

/** Each is the inside of a subroutine that has these dummies, unless it begins a module of its own. */
const DUMMIES = "subroutine s(a, b, n, x, text)\ninteger :: n\nreal(8) :: a(n), b(n), x\ncharacter(*) :: text\n";
const CONSTRUCTS: Record<string, string> = {
  "Integer and real arithmetic": "n = n * n + n / 2\nx = -x**2 + sqrt(x) / real(n)",
  Strings: "text(2:3) = 'ab'\nif (text == 'x' // text(1:1)) n = len_trim(text)",
  "A local that is set once": "y = x + 1\nx = y * y",
  "`if`": "if (x > 0) then\n  x = 1\n! Nothing is left.\nelse if (x == 0) then\n  x = 2\nelse\n  x = 3\nend if",
  "`select case`":
    "select case (n)\ncase (1, 2)\n  x = 1\ncase default\n  x = 0\nend select\nselect case (n)\ncase (:0)\n  x = 2\nend select",
  "`do`, `exit` and `cycle`":
    "outer: do i = 1, n\n  do j = n, 1, -2\n    if (a(j) < 0) cycle outer\n    if (a(j) > 9) exit\n  end do\nend do outer",
  "`do while`, and a step that varies": "do while (x > 1)\n  x = x / 2\nend do\ndo i = 1, 9, n\n  a(i) = 0\nend do",
  "`do concurrent`": "do concurrent (i = 1:n, a(i) > 0)\n  b(i) = a(i)\nend do",
  "`goto`": "10 x = x / 2\nif (x > 1) goto 10\nif (n > 0) goto 20\nx = 0\n20 a(1) = x",
  "Computed `goto` and arithmetic `if`": "goto (10, 20) n\n10 if (x) 20, 30, 30\n20 x = 1\n30 continue",
  "Array assignment": "a = 0\na(2:n) = a(1:n-1) + b(2:n)",
  Reductions: "x = sum(a * b) + maxval(a)\nif (any(n == [1, 3])) x = 0",
  "`where`": "where (a > 0)\n  b = a\nelsewhere\n  b = 0\nend where",
  "`forall`": "forall (i = 1:n) a(i) = a(n + 1 - i)",
  "`associate` and `block`":
    "associate (first => a(1))\n  block\n    real(8) :: twice\n    twice = 2 * first\n    first = twice\n  end block\nend associate",
  "An array that is allocated once": "real(8), allocatable :: w(:)\nallocate(w(n))\nw(1) = x\nx = w(1)\ndeallocate(w)",
  "`allocate` with a status, and `move_alloc`":
    "real(8), allocatable :: v(:), w(:)\nallocate(v(0:n), stat=i)\nif (i /= 0) error stop 'full'\ncall move_alloc(v, w)",
  Pointers:
    "real(8), target :: t(4)\nreal(8), pointer :: p(:), q\np => t(1:4:2)\nq => t(1)\nif (associated(q)) q = p(2)",
  "Input and output": "read (5, *, iostat=i) n, x\nwrite (6, '(2f8.3)') (a(j), b(j), j = 1, n)\nprint *, i",
  "`common`, `data` and a statement function":
    "common /c/ total\ninteger k(2)\ndata k /1, 2/\nf(y) = 2 * y\ntotal = f(1.0) + k(n)",
  "A function with an optional argument":
    "module m\ncontains\n!> Scales a number.\nreal(8) function scaled(x, by)\n  real(8), intent(in) :: x\n  real(8), intent(in), optional :: by\n  if (present(by)) then\n    scaled = x * by\n  else\n    scaled = x\n  end if\nend function",
  "A derived type, and `select type`":
    "module m\nprivate\ntype, public :: box\n  real(8) :: side = 1\ncontains\n  procedure :: area\nend type\npublic :: grow\ncontains\nreal(8) function area(self)\n  class(box), intent(in) :: self\n  area = self%side**2\nend function\nsubroutine grow(thing)\n  class(*) :: thing\n  select type (thing)\n  type is (box)\n    thing%side = 2\n  end select\nend subroutine",
};

test("each construct is translated as constructs.md shows", async () => {
  const sections = [
    `# Fortran beside its TypeScript\n\nStatements stand in this subroutine:\n\n\`\`\`fortran\n${DUMMIES}\`\`\`\n`,
  ];
  for (const [title, fortran] of Object.entries(CONSTRUCTS)) {
    const { files, problems } = translated(`${fortran.startsWith("module") ? "" : DUMMIES}${fortran}\nend\n`);
    expect(problems.map(({ message }) => `${title}: ${message}`)).toEqual([]);
    const code = await formatCode(files[0].code);
    sections.push(`## ${title}\n\n\`\`\`fortran\n${fortran}\n\`\`\`\n\n\`\`\`ts\n${code}\`\`\`\n`);
  }
  await expect(sections.join("\n")).toMatchFileSnapshot("constructs.md");
});
