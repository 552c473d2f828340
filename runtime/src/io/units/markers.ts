// An unformatted sequential record stands between two copies of its length. A very long one is cut into pieces:
// a negative length before a piece says that another follows, and one after a piece that another came before.
import { fail, IOSTAT } from "../status.js";
import type { Unit } from "./unit.js";

export const MARKER_BYTES = 4;
export const MOST_PIECE_BYTES = 2147483639;

const bytes = new Uint8Array(MARKER_BYTES);
const view = new DataView(bytes.buffer);

/** Undefined at the end of the file. */
export function readMarker({ stream, connection }: Unit): number | undefined {
  const count = stream.read(bytes);
  if (count === 0) return undefined;
  if (count < MARKER_BYTES) fail(IOSTAT.badMarker, "Corrupt unformatted sequential file");
  return view.getInt32(0, !connection.bigEndian);
}

export function writeMarker({ stream, connection }: Unit, length: number): void {
  view.setInt32(0, length, !connection.bigEndian);
  stream.write(bytes);
}
