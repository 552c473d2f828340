import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as rt from "../../runtime/src/index.js";

type Case = [task: string, format: string, data: string];

const SAMPLES = { seed: Number(process.env.SEED ?? 2018), numRuns: Number(process.env.RUNS ?? 3000) };
const folder = mkdtempSync(join(tmpdir(), "farport-formats-"));
const driver = join(folder, "edit_cases");
const bits = new DataView(new ArrayBuffer(8));

beforeAll(() => void execFileSync("gfortran", [join(import.meta.dirname, "fixtures/edit_cases.f90"), "-o", driver]));
afterAll(() => rmSync(folder, { recursive: true }));

function spelled(format: string, ...items: rt.OutputItem[]): [number, string] {
  const text = rt.ref(rt.blanks(2000));
  return [rt.write({ unit: text, format, catches: "all" }, ...items).iostat, text.value];
}

function readList(data: string): [number, string] {
  const unit = rt.open({ newunit: true, status: "scratch" }).newunit;
  rt.write({ unit, format: "(a)" }, ...data.trimEnd().split("|"));
  rt.rewind({ unit });
  let items: rt.OutputItem[] = [];
  const { iostat } = rt.read({ unit, format: "*", catches: "all" }, (input) => {
    items = [input.int32(-1), input.int32(-1), rt.real64(input.real64(-1)), input.text("?     "), input.logical()];
  });
  rt.close({ unit });
  return [iostat, spelled("*", ...items)[1]];
}

/** What the Fortran driver does for a case. */
function perform([task, format, data]: Case): [number, string] {
  const scanned = (shown: string, take: (input: rt.Input) => rt.OutputItem): [number, string] => {
    let item: rt.OutputItem = "";
    const { iostat } = rt.read({ unit: data.padEnd(200), format, catches: "all" }, (input) => (item = take(input)));
    return [iostat, spelled(shown, item)[1]];
  };
  if (task[0] === "w") bits.setBigUint64(0, BigInt(`0x${data}`));
  const [n, x, y] = [bits.getInt32(4), bits.getFloat32(4), bits.getFloat64(0)];
  const listed = format === "*";
  if (task === "w4") return spelled(format, rt.real32(x), ...(listed ? [new rt.Complex32(x, -x)] : []));
  if (task === "w8") return spelled(format, rt.real64(y), ...(listed ? [new rt.Complex(y, -y)] : []));
  if (task === "wi") return spelled(format, n);
  if (task === "wm") return [rt.write({ format, catches: "all" }, ...[1, 2, 3, 4, 5].map((i) => n + i)).iostat, ""];
  if (task === "ri") return scanned("(i0)", (input) => input.int32());
  if (task === "r4") return scanned("(es16.8e3)", (input) => rt.real32(input.real32()));
  if (task === "r8") return scanned("(es25.16e3)", (input) => rt.real64(input.real64()));
  return readList(data);
}

function expectAgreement(arbitrary: fc.Arbitrary<Case>): void {
  const cases = fc.sample(arbitrary, SAMPLES);
  const input = `${cases.flat().join("\n")}\n`;
  const expected = execFileSync(driver, { input, encoding: "latin1", maxBuffer: 1 << 28 }).split("#\n");
  let printed = "";
  rt.setHost(new rt.MemoryHost({ onOutput: (text) => (printed += text) }));
  const differing = cases.flatMap((one, index) => {
    printed = "";
    const [status, text] = perform(one);
    const actual = `${printed}${status}:${status === 0 ? text.trimEnd() : ""}`;
    return actual === expected[index] ? [] : [JSON.stringify([...one, expected[index], actual])];
  });
  expect(differing.slice(0, 25), `${differing.length} differ`).toEqual([]);
}

const range = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const oneOf = (...choices: string[]) => fc.noBias(fc.constantFrom(...choices));
const joined = (...parts: fc.Arbitrary<string | number>[]) => fc.tuple(...parts).map((all) => all.join(""));
const text = fc.constant;
const hex = (set: () => void) => (bits.setBigUint64(0, 0n), set(), bits.getBigUint64(0).toString(16).padStart(16, "0"));

const reals = fc.oneof(
  fc.double(),
  fc.tuple(range(-99999, 99999), range(-12, 12)).map(([n, power]) => n * 10 ** power),
  fc.tuple(range(-2000, 2000), range(0, 6)).map(([n, power]) => n / 2 ** power),
  fc.tuple(range(-4, 9), range(1, 9), oneOf("1", "0.5")).map(([p, q, by]) => 10 ** p * (1 - Number(by) * 10 ** -q)),
  fc.constantFrom(0, -0, 1, 0.1, NaN, Infinity, -Infinity),
);
const realData = (task: string) =>
  reals.map((x) => hex(() => (task === "w4" ? bits.setFloat32(4, x) : bits.setFloat64(0, x))));
const integerData = fc.oneof(fc.integer(), range(-120, 120)).map((n) => hex(() => bits.setInt32(4, n)));
const widths = fc.oneof(range(1, 26), range(0, 12));
const realEdits = fc.oneof(
  joined(text("f"), widths, text("."), range(0, 10)),
  joined(oneOf("e", "es", "en", "g"), widths, text("."), range(1, 12), oneOf("", "", "", "e1", "e2", "e3", "e4")),
  joined(oneOf("d", "es", "en"), widths, text("."), range(0, 18)),
  oneOf("g0", "g0.4", "f0.0", "f40.20"),
);
const outputModes = joined(
  oneOf("", "", "", "sp,"),
  oneOf("", "", "", "dc,"),
  oneOf("", "", "", "", "", "ru,", "rd,", "rz,", "rn,", "rc,"),
  oneOf("", "", "", "", "1p,", "1p,", "2p,", "-1p,"),
);

/** gfortran 12 loses a tiny value that is rounded up or down, rounds EN twice, and is erratic at some zero widths. */
const meetsKnownFault = (format: string) =>
  /r[udz],(-?\dp,)?f|[a-z]0\.\d+e|d0|[eg]0\.1\d|en\d+\.([6-9]|1\d)/.test(format);

test.each(["w4", "w8"])("reals are written as gfortran writes them (%s)", (task) => {
  const formats = joined(text("("), outputModes, realEdits, text(")")).filter((f) => !meetsKnownFault(f));
  expectAgreement(fc.tuple(text(task), fc.oneof({ weight: 9, arbitrary: formats }, text("*")), realData(task)));
});

test("integers are written as gfortran writes them", () => {
  const edit = joined(oneOf("i", "i", "b", "o", "z"), range(0, 14), oneOf("", "", ".0", ".1", ".3", ".8"));
  expectAgreement(fc.tuple(text("wi"), joined(oneOf("(", "(sp,"), edit, text(")")), integerData));
});

test("groups, tabs and reversion lay records out as in gfortran", () => {
  const step = oneOf(
    "i4",
    "2i5",
    "i0",
    "1x",
    "3x",
    "'ab'",
    "2hxy",
    "/",
    "2/",
    ":",
    "i2,t9,i3",
    "i4,tl3,i3",
    "tr2",
    "sp",
    "ss",
  );
  const list = (item: fc.Arbitrary<string>) => fc.array(item, { minLength: 1, maxLength: 3 }).map((all) => all.join());
  const group = (item: fc.Arbitrary<string>) => joined(oneOf("(", "2(", "3("), list(item), text(",i3)"));
  const format = joined(
    text("("),
    list(fc.oneof(step, group(fc.oneof(step, group(step))))),
    oneOf(",i6)", ",*(i4,:,'-'))"),
  );
  expectAgreement(
    fc.tuple(
      text("wm"),
      format,
      range(-9, 90).map((n) => hex(() => bits.setInt32(4, n))),
    ),
  );
});

const digits = oneOf("", "0", "1", "25", "007", "1 2", "123456", "99999999999", "16777217");
const number = joined(
  oneOf("", "", " ", "-", "+", " -"),
  digits,
  oneOf("", ".", "."),
  digits,
  oneOf("", "", "e2", "D-3", "+4", "E+30", "x"),
);

test("fields are read as gfortran reads them", () => {
  const modes = oneOf("(", "(", "(bz,", "(2p,", "(ru,", "(rd,");
  const realFormat = joined(modes, oneOf("f", "e", "g", "d"), range(1, 20), text("."), range(0, 4), text(")"));
  const integerFormat = joined(modes, oneOf("i", "i", "z", "o"), range(1, 12), text(")"));
  expectAgreement(
    fc.oneof(
      fc.tuple(oneOf("r4", "r8"), realFormat, number),
      fc.tuple(oneOf("r4", "r8"), text("(f12.2)"), oneOf("inf", " -Infinity", "NaN")),
      fc.tuple(text("ri"), integerFormat, joined(oneOf("", " ", "-1", "+2"), digits, oneOf("", "", " 3"))),
    ),
  );
});

test("lists are read as gfortran reads them", () => {
  const gap = oneOf(" ", ",", " , ", "  ", ",,");
  const line = joined(
    ...[oneOf("", " ", ","), oneOf("1", "-20", "+3", "1*4", "1*", "x"), gap, oneOf("7", "8", "7/", "1.5", "")],
    ...[oneOf("|", ",|", "|,", " | "), oneOf("1.5", "-2e3", ".5d-1", "3", "1+2", "inf", "1*2.", "-", "1e"), gap],
    ...[
      oneOf("abc", "'a b'", '"it""s"', "longer_word", "1*'q'", "12a"),
      gap,
      oneOf("T", ".false.", "true", "/", "", "2"),
    ],
  );
  expectAgreement(fc.tuple(text("rl"), text("*"), line));
});
