/** Lines whose cells stand below one another, two blanks apart. */
export function formatTable(rows: readonly (readonly string[])[], indent = ""): string {
  const widths = rows[0]?.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0)) ?? [];
  const lineOf = (row: readonly string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join("  ");
  return rows.map((row) => `${indent}${lineOf(row).trimEnd()}\n`).join("");
}
