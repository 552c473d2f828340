import { type Block, closeBlock, openBlock } from "../memory/block.js";

/** @internal Stands, for the profiler, for an allocatable array that lives inside a kernel. */
export class ReportedBlock {
  private block: Block | undefined;

  constructor(private readonly name: string) {}

  open(bytes: number): void {
    this.block = openBlock(this.name, bytes, false);
  }

  close(): void {
    if (this.block) closeBlock(this.block);
  }
}
