import type { Drive } from '../../main/contract/results.js';
import { counted } from '../controls/counted.js';

export function describeExcitation(excitation: Drive['excitation']): string {
  if (excitation.kind === 'pointSources') return counted(excitation.sources.length, 'point source');
  const names = excitation.velocities.map(({ region }) => region ?? 'the body');
  return `Vibration of ${names.length > 2 ? counted(names.length, 'region') : names.join(' and ')}`;
}
