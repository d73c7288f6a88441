import { directionList, type Excitation } from '../../main/contract/question.js';
import { counted } from '../controls/counted.js';
import { describeDirection } from './direction-text.js';

export function describeExcitation(excitation: Excitation): string {
  if (excitation.kind === 'monostatic') return 'Monostatic';
  if (excitation.kind === 'pointSources') return counted(excitation.sources.length, 'point source');
  if (excitation.kind === 'planeWaves') {
    const waves = directionList(excitation.directions);
    return waves.length === 1 ? describeDirection(waves[0]) : counted(waves.length, 'plane wave');
  }
  const { velocities, pistons = [], field } = excitation;
  if (field) return `Vibration from ${field.file}`;
  const names = [...velocities, ...pistons].map(({ region }) => region ?? 'the body');
  return `Vibration of ${names.length > 2 ? counted(names.length, 'region') : names.join(' and ')}`;
}
