import { badListValue, listValueOf } from "../editing/list-input.js";
import { END_OF_FILE, fail, IOSTAT } from "../status.js";
import type { Channel } from "../transfer/channel.js";
import { callDefined } from "../transfer/defined.js";
import { ListScanner } from "../transfer/list-scanner.js";
import { slotsOf, unknownName } from "./designators.js";
import type { Namelist, Slot } from "./group.js";

const DESIGNATOR = /[a-z][\w$]*(?:\s*\([^()]*\)|%[a-z][\w$]*)*/iy;
const ASSIGNMENT = new RegExp(`${DESIGNATOR.source}\\s*=`, "iy");
const NAME_AT_END = /([a-z][\w$]*)(?:\s*\([^()]*\)|%[a-z][\w$]*)*\s*(?:!.*)?$/iy;
const TERMINATORS = "/&$";

class NamelistReader {
  private readonly scanner: ListScanner;
  private item = 0;

  constructor(
    private readonly channel: Channel,
    private readonly group: Namelist,
  ) {
    this.scanner = new ListScanner(channel, true);
  }

  read(): void {
    const { scanner } = this;
    if (!this.findGroup()) return;
    for (;;) {
      while (scanner.isSeparator(scanner.peek())) scanner.records.column++;
      if (scanner.accept(/\/|[&$]end|\$/iy)) return;
      if (scanner.peek() === "&") fail(IOSTAT.badValue, "namelist not terminated with / or &end");
      const designator = scanner.accept(DESIGNATOR)?.[0] ?? unknownName(scanner.accept(/[^\s=,/]*/y)?.[0] ?? "");
      const name = designator.replace(/\s/g, "").toLowerCase();
      const slots = slotsOf(this.group.members, name);
      if (scanner.peek() !== "=") fail(IOSTAT.badValue, `Equal sign must follow namelist object name ${name}`);
      scanner.startValues();
      this.readValues(slots, name);
    }
  }

  /** As in gfortran, an internal file without the group is no error. */
  private findGroup(): boolean {
    const { scanner } = this;
    try {
      for (;;) {
        scanner.peek();
        const name = scanner.accept(/[&$](\w+)|[^&$!]+|./sy)?.[1];
        if (name?.toLowerCase() === this.group.name.toLowerCase()) return true;
      }
    } catch (thrown) {
      if (thrown === END_OF_FILE && this.channel.unit === undefined) return false;
      throw thrown;
    }
  }

  private atNextName(): boolean {
    const { scanner } = this;
    if (TERMINATORS.includes(scanner.peekValue()) || scanner.match(ASSIGNMENT)) return true;
    const name = scanner.match(NAME_AT_END)?.[1].toLowerCase();
    // A lone T or F is a value, even where a variable has that name.
    return name !== "t" && name !== "f" && this.group.members.some(([other]) => other.toLowerCase() === name);
  }

  private readValues(slots: Generator<Slot>, name: string): void {
    const { scanner, channel } = this;
    for (const first of slots) {
      if (this.atNextName()) return;
      this.item++;
      if ("defined" in first) {
        callDefined({ channel }, first.defined, "NAMELIST", []);
        continue;
      }
      const count = scanner.repeatCount() ?? 1;
      if (count === 0) fail(IOSTAT.badValue, `Zero repeat count in item ${this.item} of list input`);
      const token = scanner.token(first.type.category === "complex");
      if (token === null) badListValue(first.type, this.item);
      for (let i = 0; i < count; i++) {
        const slot: Slot | undefined = i === 0 ? first : slots.next().value;
        if (!slot || "defined" in slot) fail(IOSTAT.badValue, `Repeat count too large for namelist object ${name}`);
        if (token === undefined) continue;
        const bareWord = slot.type.category === "character" && !token.quoted && !/^\d/.test(token.text);
        const value = bareWord
          ? undefined
          : listValueOf(token, slot.type, slot.variable.value, channel.modes, this.item);
        // gfortran takes what is no value for the next name.
        slot.variable.value = value ?? unknownName(token.text.toLowerCase());
      }
    }
  }
}

export function readNamelist(channel: Channel, group: Namelist): void {
  new NamelistReader(channel, group).read();
}
