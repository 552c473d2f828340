import type { OutputStream } from "./host.js";

const WINDOW_MS = 50;
const MOST_HELD = 1 << 16;

/** Passes output on at once while it is rare, and in blocks while it floods. The two streams keep their order. */
export class OutputPacer {
  private held = "";
  private stream: OutputStream = "stdout";
  private windowStart = -Infinity;
  private deliveries = 0;

  constructor(
    private readonly deliver: (stream: OutputStream, bytes: string) => void,
    /** How many writes in 50 ms are still rare. */
    private readonly allowance: number,
  ) {}

  write(stream: OutputStream, bytes: string): void {
    if (stream !== this.stream) this.flush();
    this.stream = stream;
    this.held += bytes;
    const now = Date.now();
    if (now - this.windowStart >= WINDOW_MS) {
      this.windowStart = now;
      this.deliveries = 0;
    }
    if (this.deliveries++ < this.allowance || this.held.length >= MOST_HELD) this.flush();
  }

  flush(): void {
    const bytes = this.held;
    this.held = "";
    if (bytes !== "") this.deliver(this.stream, bytes);
  }
}
