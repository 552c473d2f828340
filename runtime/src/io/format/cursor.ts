import type { Modes } from "../modes.js";
import { fail, IOSTAT } from "../status.js";
import type { Records } from "../units/records.js";
import type { DataEdit, Format } from "./descriptors.js";
import { formatFault } from "./parse.js";

/** What differs between input and output among the steps that take no item. */
export interface FormatActions {
  readonly records: Records;
  readonly modes: Modes;
  literal(text: string): void;
  nextRecord(): void;
}

/** Walks a format beside a list of items. */
export class FormatCursor {
  /** A `$` was met: the record stays open. */
  keepsRecord = false;
  private index = 0;
  private current: DataEdit | undefined = undefined;
  private repeatsLeft = 0;
  private readonly passesLeft: number[] = [];
  private hasData = true;

  constructor(
    private readonly format: Format,
    private readonly actions: FormatActions,
  ) {}

  /** Carries out the steps before the next data descriptor, and returns it. */
  next(): DataEdit {
    if (this.repeatsLeft === 0) {
      this.current = this.run(true);
      this.repeatsLeft = this.current?.repeat ?? 1;
    }
    this.repeatsLeft--;
    return this.current as DataEdit;
  }

  /** The same, for an item that a user's procedure transfers. */
  nextDefined(item: number): DataEdit {
    const edit = this.next();
    return edit.code === "DT" ? edit : this.mismatch(edit, "an intrinsic type", item, "derived");
  }

  /** Carries out the steps that follow the last item. */
  finish(): void {
    if (this.repeatsLeft === 0) this.run(false);
  }

  mismatch(edit: DataEdit, expected: string, item: number, found: string): never {
    const got = found === "derived" ? "CLASS or DERIVED" : found.toUpperCase();
    return this.fault(edit, `Expected ${expected} for item ${item} in formatted transfer, got ${got}`);
  }

  fault(edit: DataEdit, message: string): never {
    return formatFault(message, this.format.text, edit.at);
  }

  private run(itemsRemain: boolean): DataEdit | undefined {
    const { actions, passesLeft } = this;
    for (;;) {
      const step = this.format.steps[this.index++];
      switch (step.kind) {
        case "data":
          this.hasData = true;
          return step;
        case "text":
          actions.literal(step.text);
          break;
        case "move":
          actions.records.moveTo(actions.records.column + step.count);
          break;
        case "tab":
          actions.records.moveTo(actions.records.leftLimit + step.count - 1);
          break;
        case "slash":
          for (let i = 0; i < step.count; i++) actions.nextRecord();
          break;
        case "mode":
          Object.assign(actions.modes, step.change);
          break;
        case "open":
          passesLeft.push(step.repeat);
          break;
        case "close": {
          const left = --passesLeft[passesLeft.length - 1];
          if (left === Infinity && !this.startAgain(itemsRemain)) return undefined;
          if (left > 0) this.index = step.start;
          else passesLeft.pop();
          break;
        }
        case "dollar":
          this.keepsRecord = true;
          break;
        case "colon":
          if (!itemsRemain) return undefined;
          break;
        case "end":
          if (!itemsRemain) return undefined;
          this.startAgain(true);
          actions.nextRecord();
          this.index = this.format.reversion;
      }
    }
  }

  /** Guards against going round for ever without taking an item. */
  private startAgain(itemsRemain: boolean): boolean {
    const progressed = this.hasData;
    this.hasData = false;
    if (!progressed && itemsRemain) fail(IOSTAT.format, "Insufficient data descriptors in format after reversion");
    return progressed;
  }
}
