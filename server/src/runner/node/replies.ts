// A busy process cannot flush Node's own channel, so the worker writes its replies straight to a pipe. Each is a line
// of base 64 with a mark at its end: one that Stop cuts short lacks the mark, and is passed over.
export const REPLY_DESCRIPTOR = 3;
export const FRAME_END = ".";
