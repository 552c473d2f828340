// Between the three spellings of text: ordinary strings, Fortran strings (a code unit for each byte) and bytes.

const SLICE = 8192;

/** Bytes as a Fortran string. */
export function stringOfBytes(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let text = "";
  for (let at = start; at < end; at += SLICE) {
    const slice = bytes.subarray(at, Math.min(end, at + SLICE));
    text += String.fromCharCode.apply(null, slice as unknown as number[]);
  }
  return text;
}

export function bytesOfString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @internal A Fortran string of UTF-8 bytes as ordinary text: the inverse of `utf8`. */
export function fromUtf8(text: string): string {
  return /[\x80-\xff]/.test(text) ? new TextDecoder().decode(bytesOfString(text)) : text;
}
