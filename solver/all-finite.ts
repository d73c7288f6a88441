/** Looks at every number, however deep. */
export function isAllFinite(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (value instanceof Float64Array || value instanceof Float32Array) {
    // An indexed loop, since there may be tens of millions.
    for (let at = 0; at < value.length; at++) if (!Number.isFinite(value[at])) return false;
    return true;
  }
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return true;
  return Object.values(value).every(isAllFinite);
}
