import { stringOfBytes } from "../../host/bytes.js";
import { host } from "../../host/current.js";
import type { HostFile, OutputStream } from "../../host/host.js";
import { ByteStream } from "./byte-stream.js";

export type StandardName = "stdin" | OutputStream;

/** Standard input, output or error. The host does the buffering of output, which reaches it as text. */
export class StandardStream extends ByteStream {
  private readonly output: OutputStream;

  constructor(name: StandardName) {
    const file: HostFile = {
      seekable: false,
      read(target) {
        host().flushOutput();
        return name === "stdin" ? host().readInput(target) : 0;
      },
      write() {},
      size: () => 0,
      truncate() {},
      close() {},
    };
    super(file);
    this.output = name === "stderr" ? name : "stdout";
  }

  override write(bytes: Uint8Array): void {
    this.writeText(stringOfBytes(bytes));
  }

  override writeText(text: string): void {
    host().writeOutput(this.output, text);
  }

  override flush(): void {
    host().flushOutput();
  }
}
