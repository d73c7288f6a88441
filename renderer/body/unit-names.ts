import type { Unit } from '../../main/contract/state.js';
import { UNITS } from '../../main/contract/units.js';

export const unitNames: Record<Unit, string> = {
  m: 'Metres',
  cm: 'Centimetres',
  mm: 'Millimetres',
  um: 'Micrometres',
  in: 'Inches',
  ft: 'Feet',
};

export const unitChoices = UNITS.map((value) => ({ value, label: unitNames[value] }));
