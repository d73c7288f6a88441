import { InputError } from '../common/input-error.js';

export const UNITS = ['m', 'cm', 'mm', 'um', 'in', 'ft'] as const;

export type Unit = (typeof UNITS)[number];

export const METRES_PER_UNIT: Record<Unit, number> = {
  m: 1,
  cm: 1e-2,
  mm: 1e-3,
  um: 1e-6,
  in: 0.0254,
  ft: 0.3048,
};

export function parseUnit(text: string): Unit {
  const unit = UNITS.find((known) => known === text.toLowerCase());
  if (!unit) throw new InputError(`Unknown unit "${text}": use one of ${UNITS.join(', ')}.`);
  return unit;
}
