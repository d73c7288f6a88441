import type { Direction } from '../../main/contract/directions.js';
import { formatNumber } from '../../main/contract/format.js';

export function describeDirection({ azimuth, elevation }: Direction): string {
  return `az ${formatNumber(azimuth)}°, el ${formatNumber(elevation)}°`;
}
