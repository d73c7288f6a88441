/** The rows of a CSV of numbers, by column name. */
export function parseCsv(text: string): Record<string, number>[] {
  const [columns, ...rows] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, Number(row[i])])));
}
