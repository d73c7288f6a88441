/** Two digits, in the unit that suits them. */
export function formatLength(metres: number): string {
  const [unit, size] = metres >= 1 ? ['m', 1] : metres >= 1e-3 ? ['mm', 1e-3] : ['µm', 1e-6];
  return `${Number((metres / size).toPrecision(2))} ${unit}`;
}

/** From m³. */
export function formatVolume(volume: number): string {
  return `${Number(volume.toPrecision(3))} m³`;
}
