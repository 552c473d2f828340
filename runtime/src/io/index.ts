export { type InquireSpecifiers, inquire, type Inquiry } from "./inquire.js";
export { definedOutput, type DefinedTransfer, ioLength, type OutputItem, real32, real64, typed } from "./items.js";
export type { Namelist, NamelistMember } from "./namelist/group.js";
export { close, type CloseSpecifiers, open, type OpenSpecifiers } from "./open.js";
export { backspace, endfile, flush, rewind, type UnitSpecifiers, wait } from "./positioning.js";
export {
  backtrace,
  errorStop,
  exitProgram,
  pause,
  ProgramExit,
  type ProgramOptions,
  runProgram,
  stop,
  type StopCode,
} from "./program.js";
export { print, read, write } from "./statements.js";
export { type Catches, IoError, type IoStatus, isIostatEnd, isIostatEor } from "./status.js";
export type { Control } from "./transfer/control.js";
export { type FileDefaults, setFileDefaults } from "./units/defaults.js";
export type { Input } from "./transfer/reader.js";
