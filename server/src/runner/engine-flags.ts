// V8 takes its flags when a process starts. Setting one later can abort the engine.

/** Lets V8 inline the array accessors of a whole loop body. With its default, a stencil runs three times slower. */
export const INLINING_FLAG = "--max-inlined-bytecode-size-cumulative=4000";

/** For a program on a process's main thread: just under the 8 MB that its stack has. */
export const MAIN_THREAD_FLAGS = ["--stack-size=7000", INLINING_FLAG];

/** A WebAssembly kernel is optimised before its first call: V8 cannot replace its code while one long call runs. */
export const KERNEL_FLAG = "--no-liftoff";
