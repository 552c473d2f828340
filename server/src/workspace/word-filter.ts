/** One bit for every two characters keeps false matches below about 1 in 100 for source code. */
const CHARACTERS_PER_BIT = 2;
const FEWEST_BITS = 1024;

/** Calls `visit` with a hash of each word of a text, whatever its case. */
function hashWords(text: string, visit: (hash: number) => void): void {
  let hash = 0;
  for (let i = 0; i <= text.length; i++) {
    const code = i < text.length ? text.charCodeAt(i) : 0;
    const lower = code | 32;
    if ((lower >= 97 && lower <= 122) || code === 95 || (hash !== 0 && code >= 48 && code <= 57)) {
      hash = Math.imul(hash ^ lower, 0x01000193) | 1;
    } else if (hash !== 0) {
      visit(hash >>> 0);
      hash = 0;
    }
  }
}

/** A Bloom filter of the words of a text: far smaller than the text, and never wrong when it says no. */
export class WordFilter {
  private readonly bits: Uint8Array;

  constructor(text: string) {
    this.bits = new Uint8Array(Math.max(FEWEST_BITS, text.length / CHARACTERS_PER_BIT) >> 3);
    hashWords(text, (hash) => {
      this.bits[(hash >>> 4) % this.bits.length] |= WordFilter.maskOf(hash);
    });
  }

  private static maskOf(hash: number): number {
    return (1 << ((hash >>> 1) & 7)) | (1 << (hash >>> 29));
  }

  mayHold(word: string): boolean {
    let holds = true;
    hashWords(word, (hash) => {
      const mask = WordFilter.maskOf(hash);
      holds &&= (this.bits[(hash >>> 4) % this.bits.length] & mask) === mask;
    });
    return holds;
  }
}
