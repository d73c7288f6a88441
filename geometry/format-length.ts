/** Two digits, in the unit that suits them. */
export function formatLength(metres: number): string {
  const [unit, size] = metres >= 1 ? ['m', 1] : metres >= 1e-3 ? ['mm', 1e-3] : ['µm', 1e-6];
  return `${Number((metres / size).toPrecision(2))} ${unit}`;
}
