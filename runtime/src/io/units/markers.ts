// An unformatted sequential record stands between two copies of its length. A very long one is cut into pieces:
// a negative length before a piece says that another follows, and one after a piece that another came before.
import { fail, IOSTAT } from "../status.js";
import type { Unit } from "./unit.js";

export const MOST_PIECE_BYTES = 2147483639;

const long = new Uint8Array(8);
const short = long.subarray(0, 4);
const view = new DataView(long.buffer);

/** Undefined at the end of the file. */
export function readMarker({ stream, connection }: Unit): number | undefined {
  const { markerBytes, bigEndian } = connection;
  const count = stream.read(markerBytes === 8 ? long : short);
  if (count === 0) return undefined;
  if (count < markerBytes) fail(IOSTAT.badMarker, "Corrupt unformatted sequential file");
  return markerBytes === 8 ? Number(view.getBigInt64(0, !bigEndian)) : view.getInt32(0, !bigEndian);
}

export function writeMarker({ stream, connection }: Unit, length: number): void {
  const { markerBytes, bigEndian } = connection;
  if (markerBytes === 8) view.setBigInt64(0, BigInt(length), !bigEndian);
  else view.setInt32(0, length, !bigEndian);
  stream.write(markerBytes === 8 ? long : short);
}
