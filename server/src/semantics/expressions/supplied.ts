// Calls of what the compiler's libraries supply with no `use`: OpenMP's routines, `malloc`, and DEC's intrinsics.
import { callIntrinsic, fitsIntrinsic } from "./intrinsic-calls.js";
import { genericOfDecName } from "../intrinsics/specific-names.js";
import { isReplaceable } from "../intrinsics/table.js";
import type { Expr, Type } from "../model/index.js";
import type { Site } from "./arguments.js";
import { convert } from "./conversions.js";

/**
 * The call of an external procedure that the project does not define and the compiler does; otherwise undefined.
 * `declared` is the type that the caller gives to the result.
 */
export function callSupplied(key: string, site: Site, declared?: Type): Expr | undefined {
  const { dialect, scope } = site.context;
  const name = isReplaceable(key) ? key : dialect.dec.integerIntrinsics ? genericOfDecName(key) : undefined;
  if (!name || !fitsIntrinsic(name, site)) return undefined;
  if (scope.file.program.fileDefining("procedure", key, scope.source)) return undefined;
  const call = callIntrinsic(name, site);
  // As in gfortran, a declaration gives a type only to a routine of OpenMP, which is no intrinsic.
  return key.startsWith("omp_") && declared?.category === call.type.category ? convert(call, declared) : call;
}
