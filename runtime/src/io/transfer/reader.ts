import type { FortranArray } from "../../arrays/fortran-array.js";
import { type ElementType, INT32, INT64, LOGICAL32, REAL32, REAL64 } from "../../values/element-type.js";
import { type DefinedTransfer, TEXT } from "../items.js";
import type { Channel } from "./channel.js";

/**
 * Gives the items of an input list in turn. Each method takes the variable's value, which it returns where the input
 * has none for it, and which tells the length of a string.
 * @internal
 */
export interface Input {
  int32(current?: number): number;
  int64(current?: bigint): bigint;
  real32(current?: number): number;
  real64(current?: number): number;
  logical(current?: boolean): boolean;
  text(current: string): string;
  value<T>(type: ElementType<T>, current: T): T;
  /** Reads every element. */
  array(array: FortranArray): void;
  defined(procedure: DefinedTransfer): void;
}

/** The input of one statement. */
export abstract class Reader implements Input {
  /** How many characters the data edit descriptors have transferred. */
  size = 0;

  constructor(readonly channel: Channel) {}

  abstract value<T>(type: ElementType<T>, current: T): T;
  abstract defined(procedure: DefinedTransfer): void;

  int32(current = 0): number {
    return this.value(INT32, current);
  }

  int64(current = 0n): bigint {
    return this.value(INT64, current);
  }

  real32(current = 0): number {
    return this.value(REAL32, current);
  }

  real64(current = 0): number {
    return this.value(REAL64, current);
  }

  logical(current = false): boolean {
    return this.value(LOGICAL32, current);
  }

  text(current: string): string {
    return this.value(TEXT, current);
  }

  array(array: FortranArray): void {
    array.forEachIndex((index) => array.store(index, this.value(array.type, array.load(index))));
  }

  /** Ends the statement. */
  finish(): void {
    const { records, advancing, isChild } = this.channel;
    if (advancing && !isChild) records.skipRecord();
  }

  /** Ends a statement that failed: the next one starts at the next record. */
  abandon(): void {
    if (!this.channel.isChild) this.channel.records.reset();
  }
}
