// DEC's `carriagecontrol=`, which says what stands between the records of a formatted file.

export const CARRIAGE_CONTROLS = ["list", "fortran", "none"] as const;
export type CarriageControl = (typeof CARRIAGE_CONTROLS)[number];

/** What a printer is sent before and after a record, by the record's first character. */
const MOVEMENTS: Partial<Record<string, readonly [before: string, after: string]>> = {
  "+": ["", "\r"],
  "0": ["\n\n", "\r"],
  "1": ["\f", "\r"],
  $: ["\n", ""],
  "\0": ["", ""],
};
const NEXT_LINE = ["\n", "\r"] as const;

/** The bytes of a piece of a record. `first` is the record's first character, which the piece may start with. */
export function framed(control: CarriageControl, piece: string, first: string, starts: boolean, ends: boolean): string {
  if (control !== "fortran") return ends && control === "list" ? `${piece}\n` : piece;
  const [before, after] = MOVEMENTS[first] ?? NEXT_LINE;
  return (starts ? before + piece.slice(1) : piece) + (ends ? after : "");
}
