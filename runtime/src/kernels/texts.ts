// Strings as the bytes that a kernel sees.
import { type Arena, arena } from "./arena.js";

const LONGEST_RUN = 4096;

export function storeText(bytes: Uint8Array, at: number, text: string): void {
  for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
}

export function loadText(bytes: Uint8Array, at: number, length: number): string {
  let text = "";
  for (const end = at + length; at < end; at += LONGEST_RUN)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, Math.min(end, at + LONGEST_RUN)));
  return text;
}

/** @internal A string that a kernel passes to TypeScript. */
export function kernelText(address: number, length: number): string {
  return loadText(new Uint8Array((arena() as Arena).buffer, address >>> 0, length), 0, length);
}
