// What a name such as `grid(2:4)%label(1:3)` in namelist input stands for.
import type { FortranArray } from "../../arrays/fortran-array.js";
import type { Ref } from "../../values/ref.js";
import { substringRef } from "../../values/strings.js";
import { fail, IOSTAT } from "../status.js";
import { arrayOf, componentsOf, elementOf, type NamelistMember, type Range, type Slot } from "./group.js";
import { slotOf, subscriptsIn, wholeRanges } from "./group.js";

interface Part {
  name: string;
  /** The text in each pair of parentheses. */
  qualifiers: string[];
}

export function unknownName(name: string): never {
  return fail(IOSTAT.badValue, `Cannot match namelist object name ${name}`);
}

function badQualifier(problem: string, name: string): never {
  return fail(IOSTAT.badValue, `${problem} for namelist variable ${name}`);
}

function rangeOf(text: string, [lower, upper]: Range, dimension: number, name: string): Range {
  const fields = text.split(":");
  if (text === "" || fields.length > 3 || fields.some((field) => !/^([+-]?\d+)?$/.test(field))) {
    badQualifier(text === "" ? "Null index field" : "Bad character in index", name);
  }
  const first = Number(fields[0] || lower);
  const last = fields.length === 1 ? first : Number(fields[1] || upper);
  if (Math.min(first, last) < lower || Math.max(first, last) > upper)
    badQualifier(`Index ${dimension} out of range`, name);
  const step = Number(fields[2] || 1);
  return step === 0 || (last - first) * step < 0
    ? badQualifier(`Bad range in index ${dimension}`, name)
    : [first, last, step];
}

/** `runsOn`: as in gfortran, the values for one element go on into the section that starts there. */
function* selected(array: FortranArray, { name, qualifiers }: Part, runsOn: boolean): Generator<number[]> {
  const whole = wholeRanges(array);
  if (qualifiers.length === 0) return yield* subscriptsIn(whole);
  const fields = qualifiers[0].split(",");
  if (fields.length !== whole.length) badQualifier("Bad number of index fields", name);
  const ranges = fields.map((field, d) => rangeOf(field, whole[d], d + 1, name));
  const isOpen = runsOn && !qualifiers[0].includes(":");
  yield* subscriptsIn(isOpen ? ranges.map(([first], d) => [first, whole[d][1], 1]) : ranges);
}

function substringSlot(slot: Slot, { name, qualifiers: [qualifier] }: Part): Slot {
  if (qualifier === undefined) return slot;
  if ("defined" in slot || typeof slot.variable.value !== "string") {
    return fail(IOSTAT.badValue, `Qualifier for a scalar or non-character namelist object ${name}`);
  }
  const [first, last] = rangeOf(qualifier, [1, slot.variable.value.length, 1], 1, name);
  return { variable: substringRef(slot.variable as Ref<string>, first, last), type: slot.type };
}

function* slotsOfMember(member: NamelistMember, [part, ...rest]: Part[]): Generator<Slot> {
  const array = arrayOf(member);
  if (array) {
    const inner = { name: part.name, qualifiers: part.qualifiers.slice(1) };
    for (const subscripts of selected(array, part, rest.length === 0 && inner.qualifiers.length === 0)) {
      yield* slotsOfMember(elementOf(member, array, subscripts), [inner, ...rest]);
    }
    return;
  }
  const components = componentsOf(member);
  if (rest.length > 0) {
    if (!components) fail(IOSTAT.badValue, `Attempt to get derived component for ${part.name}`);
    yield* slotsOfMember(memberNamed(components, rest[0].name, "%"), rest);
  } else if (components) {
    for (const component of components) yield* slotsOfMember(component, [{ name: component[0], qualifiers: [] }]);
  } else yield substringSlot(slotOf(member), part);
}

function memberNamed(members: readonly NamelistMember[], name: string, prefix: string): NamelistMember {
  return members.find(([other]) => other.toLowerCase() === name) ?? unknownName(prefix + name);
}

/** The slots that the values after `designator =` fill, in order. */
export function slotsOf(members: readonly NamelistMember[], designator: string): Generator<Slot> {
  const parts = designator.split("%").map((text) => {
    const [name, ...qualifiers] = text.replaceAll(")", "").split("(");
    return { name, qualifiers };
  });
  return slotsOfMember(memberNamed(members, parts[0].name, ""), parts);
}
