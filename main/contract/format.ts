/** Four significant digits by default, with an exponent only for the very large or small. */
export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function formatBytes(bytes: number): string {
  return withPrefix(bytes, ['B', 'kB', 'MB', 'GB', 'TB'], 3);
}

export function formatFrequency(hertz: number): string {
  return withPrefix(hertz, ['Hz', 'kHz', 'MHz', 'GHz'], 6);
}

export function formatSeconds(seconds: number): string {
  if (seconds < 59.95) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** From the first value to the last, such as "20 Hz to 1 kHz". Ends that read alike are given once. */
export function formatSpan(values: ArrayLike<number>, format = formatFrequency): string {
  return [...new Set([format(values[0]), format(values[values.length - 1])])].join(' to ');
}

/** Columns padded to a common width. */
export function formatTable(rows: string[][], align: 'left' | 'right' = 'left'): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    align === 'left' ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

function withPrefix(value: number, units: string[], digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const power = Math.min(Math.max(Math.floor(Math.log10(rounded) / 3), 0), units.length - 1);
  return `${formatNumber(rounded / 1000 ** power, digits)} ${units[power]}`;
}
