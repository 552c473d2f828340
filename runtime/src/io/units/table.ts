import { DEFAULT_MODES } from "../modes.js";
import { type StandardName, StandardStream } from "./standard-stream.js";
import { DEFAULT_RECORD_LENGTH, Unit } from "./unit.js";

export const ERROR_UNIT = 0;
export const INPUT_UNIT = 5;
export const OUTPUT_UNIT = 6;
const FIRST_NEW_UNIT = -10;

const units = new Map<number, Unit>();

function preconnect(number: number, name: StandardName): void {
  const connection = {
    name,
    identity: undefined,
    access: "sequential",
    formatted: true,
    action: name === "stdin" ? "read" : "write",
    recordLength: DEFAULT_RECORD_LENGTH,
    bigEndian: false,
    markerBytes: 4,
    carriageControl: "list",
    asynchronous: false,
  } as const;
  connect(new Unit(number, new StandardStream(name), connection, DEFAULT_MODES));
}

function preconnectAll(): void {
  preconnect(ERROR_UNIT, "stderr");
  preconnect(INPUT_UNIT, "stdin");
  preconnect(OUTPUT_UNIT, "stdout");
}

export function findUnit(number: number): Unit | undefined {
  return units.get(number);
}

export function unitsOfFile(identity: string): Unit[] {
  return [...units.values()].filter((unit) => unit.connection.identity === identity);
}

export function unusedNumber(): number {
  let number = FIRST_NEW_UNIT;
  while (units.has(number)) number--;
  return number;
}

export function connect(unit: Unit): void {
  units.set(unit.number, unit);
}

export function disconnect(unit: Unit): void {
  units.delete(unit.number);
  if (unit.number !== OUTPUT_UNIT && unit.number !== ERROR_UNIT) unit.finishLine();
  unit.stream.close();
}

/** Writes out what every unit has buffered. */
export function flushAllUnits(): void {
  for (const unit of units.values()) unit.stream.flush();
}

/** Closes every unit, and connects the standard ones afresh. One that fails does not keep the others open. */
export function closeAllUnits(): void {
  const failures: unknown[] = [];
  for (const unit of [...units.values()]) {
    try {
      disconnect(unit);
    } catch (failure) {
      failures.push(failure);
    }
  }
  preconnectAll();
  if (failures.length > 0) throw failures[0];
}

/** Forgets what was read ahead from standard input, and that its end was met. */
export function restartInput(): void {
  if (findUnit(INPUT_UNIT)?.stream instanceof StandardStream) preconnect(INPUT_UNIT, "stdin");
}

preconnectAll();
