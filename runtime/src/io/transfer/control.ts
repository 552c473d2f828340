import type { ModeSpecifiers } from "../modes.js";
import type { Namelist } from "../namelist/group.js";
import type { Catches } from "../status.js";
import type { InternalFile } from "../units/internal-records.js";

/**
 * The control list of a `read` or a `write`. With neither `format` nor `namelist`, the transfer is unformatted.
 * @internal
 */
export interface Control extends ModeSpecifiers {
  /** By default, standard input or output. */
  unit?: number | InternalFile;
  /** A format in parentheses, or "*" for list-directed. */
  format?: string;
  /** As in DEC's Fortran, an edit descriptor may lack its width, which then follows from the type of its item. */
  defaultWidths?: boolean;
  namelist?: Namelist;
  advance?: string;
  rec?: number;
  pos?: number;
  /** Accepted, but every transfer is complete when its statement ends. */
  asynchronous?: string;
  catches?: Catches;
}
