import type { Encoding, TextFile } from "./source.js";
import { textFile } from "./text-file.js";

/** Bytes 0x80 to 0x9f of Windows-1252. The five that it leaves undefined stand for themselves, so no byte is lost. */
const WINDOWS_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const NON_ASCII = /[\x80-\uffff]/;
const SNIFFED_BYTES = 512;

/** Works out the encoding. `encodeText` gives the same bytes back. */
export function decodeFile(path: string, bytes: Uint8Array): TextFile {
  const wide = utf16Order(bytes);
  if (wide) return textFile(path, decodeUtf16(bytes, wide), wide);
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return textFile(path, text, bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? "utf-8-bom" : "utf-8");
  } catch {
    const text = fromCodes(bytes).replace(/[\x80-\x9f]/g, (byte) => WINDOWS_HIGH[byte.charCodeAt(0) - 0x80]);
    return textFile(path, text, "windows-1252");
  }
}

/** With the byte-order mark that the encoding has. What Windows-1252 lacks becomes "?". */
export function encodeText(text: string, encoding: Encoding): Uint8Array {
  switch (encoding) {
    case "utf-8":
      return new TextEncoder().encode(text);
    case "utf-8-bom":
      return new TextEncoder().encode(`\ufeff${text}`);
    case "windows-1252":
      return new Uint8Array(text.length).map((_, index) => windowsByte(text[index]));
    default:
      return encodeUtf16(encoding.endsWith("-no-bom") ? text : `\ufeff${text}`, encoding.startsWith("utf-16le"));
  }
}

/** Text as a compiler sees it, with one code unit for each byte. UTF-16, which none reads, counts as UTF-8. */
export function asBytes(text: string, encoding: Encoding): string {
  if (!NON_ASCII.test(text)) return text;
  return fromCodes(encodeText(text, encoding === "windows-1252" ? encoding : "utf-8"));
}

function windowsByte(character: string): number {
  const high = WINDOWS_HIGH.indexOf(character);
  if (high >= 0) return 0x80 + high;
  return character.charCodeAt(0) <= 0xff ? character.charCodeAt(0) : 0x3f;
}

function utf16Order(bytes: Uint8Array): Encoding | undefined {
  if (bytes.length < 2 || bytes.length % 2 !== 0) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark, source code shows itself by a zero in every other byte.
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > sample.length / 4 && zeros[0] === 0) return "utf-16le-no-bom";
  if (zeros[0] > sample.length / 4 && zeros[1] === 0) return "utf-16be-no-bom";
  return undefined;
}

function decodeUtf16(bytes: Uint8Array, encoding: Encoding): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = encoding.startsWith("utf-16le");
  const units = new Uint16Array(bytes.length / 2).map((_, index) => view.getUint16(2 * index, littleEndian));
  return fromCodes(encoding.endsWith("-no-bom") ? units : units.subarray(1));
}

function encodeUtf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let index = 0; index < text.length; index++) view.setUint16(2 * index, text.charCodeAt(index), littleEndian);
  return new Uint8Array(view.buffer);
}

/** In pieces, since a call takes only so many arguments. */
export function fromCodes(codes: Uint8Array | Uint16Array): string {
  const piece = 8192;
  let text = "";
  for (let start = 0; start < codes.length; start += piece) {
    text += Reflect.apply(String.fromCharCode, undefined, codes.subarray(start, start + piece));
  }
  return text;
}
