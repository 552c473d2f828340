// CUDA Fortran and pFUnit add syntax to Fortran. Without it, the rest of such a file can still be checked.
import type { Source } from "./source.js";

export interface ForeignSyntax {
  /** Why a file with this syntax is not run. */
  refusal: string;
  /** Gives a text of the same length, with the foreign parts blanked. */
  mask(text: string): string;
}

const CUDA_STATEMENT = /^\s*(?:use\s+cudafor\b|attributes\s*\(\s*(?:global|device|host|grid_global|managed)\b)|<<</i;
const CUDA_PARTS = [
  /^[ \t]*attributes[ \t]*\([\w \t,]*\)(?![^!\r\n]*\b(?:subroutine|function)\b|[ \t]*[=%&(])[^!;\r\n]*/gim,
  /\b(?:attributes|launch_bounds|cluster_dims)[ \t]*\([\w \t,*]*\)(?=[^!=\r\n]*\b(?:subroutine|function)\b|[ \t]*&)/gi,
  /,[ \t]*(?:device|managed|pinned|shared|constant|texture|unified)\b(?=[^!\r\n]*(?:&\s*[^!\r\n]*)?::)/gi,
  /(?<=\ballocate\b[^!\r\n]*),[ \t]*(?:pinned|stream)[ \t]*=[ \t]*\w+/gi,
  /<<<[^]{0,2000}?>>>/g,
];

function blanked(part: string): string {
  return part.replace(/[^&\r\n]/g, " ");
}

const CUDA: ForeignSyntax = {
  refusal: "CUDA Fortran is checked, but cannot be run or migrated",
  mask: (text) => CUDA_PARTS.reduce((masked, part) => masked.replace(part, blanked), text),
};

const PFUNIT: ForeignSyntax = {
  refusal: "A pFUnit test is checked, but cannot be run or migrated: only pFUnit's own build makes a program of it",
  mask: (text) =>
    text.replace(/^[ \t]*@(?:.*&[ \t]*(?:!.*)?(?:\r\n?|\n))*.*/gm, (part) => part.replace(/[^\r\n]/g, " ")),
};

/** Judges by the statements that were read, so that CUDA code behind an `#ifdef` that is off does not count. */
export function foreignSyntaxOf({ file, text, statements }: Source, path = file.path): ForeignSyntax | undefined {
  if (/\.pf$/i.test(path)) return PFUNIT;
  if (/\.cuf$/i.test(path)) return CUDA;
  if (!/cudafor|attributes\s*\(|>>>\s*\(/i.test(text)) return undefined;
  const isCuda = statements.some(({ start, end }) =>
    CUDA_STATEMENT.test(text.slice(start, end).replace(/(["']).*?\1/g, "")),
  );
  return isCuda ? CUDA : undefined;
}
