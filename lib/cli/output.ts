/** Keeps a name from a user's file from steering the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** The first column is set left, and the figures right. */
export function textTable(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  return rows.map((row) =>
    row.map((cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join('  '),
  );
}

export function printResult<Result extends { warnings: string[] }>(
  result: Result,
  json: boolean | undefined,
  describe: (result: Result) => string[],
): void {
  if (json) return console.log(JSON.stringify(result));
  const warnings = result.warnings.map((warning) => `Warning: ${warning}`);
  console.log(
    [...describe(result), ...(warnings.length > 0 ? ['', ...warnings] : [])].map(printable).join('\n'),
  );
}
