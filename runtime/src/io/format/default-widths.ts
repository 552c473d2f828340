// The widths that DEC's Fortran gives to an edit descriptor which has none, as gfortran has them.
import type { ElementType } from "../../values/element-type.js";
import { ABSENT, type DataEdit } from "./descriptors.js";

const INTEGER_WIDTHS: Partial<Record<number, number>> = { 1: 7, 2: 7, 4: 12, 8: 23, 16: 44 };
const REAL_FIELDS: Partial<Record<number, { width: number; digits: number }>> = {
  4: { width: 15, digits: 7 },
  8: { width: 25, digits: 16 },
};
const WIDEST_REAL_FIELD = { width: 42, digits: 33 };

export function withWidthFor({ category, kind }: ElementType<unknown>, edit: DataEdit): DataEdit {
  if (edit.width !== ABSENT || edit.code === "A" || edit.code === "L" || edit.code === "DT") return edit;
  if (edit.code === "G" && category === "character") return edit;
  if (edit.code === "G" && category === "logical") return { ...edit, width: 1 };
  if (category !== "real" || "BOZ".includes(edit.code)) return { ...edit, width: INTEGER_WIDTHS[kind] ?? 0 };
  return { ...edit, ...(REAL_FIELDS[kind] ?? WIDEST_REAL_FIELD) };
}
