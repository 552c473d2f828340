import type { Modes } from "../modes.js";

export type DataCode = "I" | "B" | "O" | "Z" | "F" | "E" | "D" | "ES" | "EN" | "G" | "L" | "A" | "DT";

/** Stands for a width or a count that the descriptor does not give. */
export const ABSENT = -1;

/** The numbers of a descriptor such as `Ew.dEe`. For an integer, `digits` is the least number of digits. */
export interface Field {
  readonly code: DataCode;
  readonly width: number;
  readonly digits: number;
  readonly exponentDigits: number;
}

export interface DataEdit extends Field {
  readonly kind: "data";
  readonly repeat: number;
  /** Its index in the format's text. */
  readonly at: number;
  readonly iotype: string;
  readonly vList: readonly number[];
}

/** One step of a format. Groups are flat: "close" leads back to the step after its "open". */
export type Step =
  | DataEdit
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "move" | "tab" | "slash"; readonly count: number }
  | { readonly kind: "mode"; readonly change: Partial<Modes> }
  | { readonly kind: "open"; readonly repeat: number }
  | { readonly kind: "close"; readonly start: number }
  | { readonly kind: "colon" | "dollar" | "end" };

export interface Format {
  readonly text: string;
  readonly steps: readonly Step[];
  /** The step at which the format starts again when items remain. */
  readonly reversion: number;
}
