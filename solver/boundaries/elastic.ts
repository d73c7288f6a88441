// Walls that yield to the sound. The fluid's equation takes them as rigid, and solver/structure adds their motion.
import * as z from 'zod';
import { between, positive } from '../../common/schemas.js';
import type { BoundaryKind } from './kind.js';

const lossSchema = between(0, 2, 'The loss factor must be from 0 to 2.').optional();
/** Of the longitudinal speed. A slower shear wave needs more patches than any machine holds. */
const SLOWEST_SHEAR = 0.01;

/** In kg/m³ and m/s. The loss factor is that of both moduli. */
const solidSchema = z
  .object({
    density: positive('density'),
    longitudinalSpeed: positive('longitudinal speed'),
    shearSpeed: positive('shear speed'),
    loss: lossSchema,
  })
  .refine(
    ({ longitudinalSpeed, shearSpeed }) => shearSpeed < (Math.sqrt(3) / 2) * longitudinalSpeed,
    {
      error:
        'No solid has such wave speeds: the shear speed must be under 0.866 times the longitudinal one, or the bulk modulus would be negative. The longitudinal speed comes first.',
    },
  )
  .refine(({ longitudinalSpeed, shearSpeed }) => shearSpeed >= SLOWEST_SHEAR * longitudinalSpeed, {
    error: 'The shear speed is under 1 % of the longitudinal one. Take the body as a fluid.',
  });
export type Solid = z.infer<typeof solidSchema>;

/** In kg/m³, Pa and m. */
const shellSchema = z.object({
  density: positive('density'),
  young: between(1e4, 1e13, 'Young’s modulus must be from 1e4 to 1e13 Pa, as in 210e9 or 210GPa.'),
  poisson: between(-0.99, 0.5, 'Poisson’s ratio must be above −1, and at most 0.5.'),
  thickness: positive('thickness'),
  loss: lossSchema,
});
export type Shell = z.infer<typeof shellSchema>;

const density = {
  key: 'density',
  symbol: 'DENSITY',
  label: 'Density',
  quantity: 'density',
} as const;
const loss = { key: 'loss', symbol: 'LOSS', label: 'Loss factor', isOptional: true };
const yielding = {
  isElastic: true,
  conditionAt: () => ({ kind: 'rigid' }) as const,
  mayBeSpringy: (): boolean => false,
};

export const solid: BoundaryKind<{ solid: Solid }> = {
  ...yielding,
  schema: z.object({ solid: solidSchema }),
  label: 'Elastic solid',
  noun: 'elastic solid',
  fields: [
    density,
    {
      key: 'longitudinalSpeed',
      symbol: 'LONGITUDINAL',
      label: 'Longitudinal speed',
      quantity: 'speed',
    },
    { key: 'shearSpeed', symbol: 'SHEAR', label: 'Shear speed', quantity: 'speed' },
    loss,
  ],
  start: { solid: { density: 14_900, longitudinalSpeed: 6853, shearSpeed: 4171 } },
  describe: ({ solid: own }, { number }) =>
    `solid of ${number(own.density, 6)} kg/m³, with waves of ${number(own.longitudinalSpeed, 6)} and ${number(own.shearSpeed, 6)} m/s${own.loss ? ` and a loss factor of ${number(own.loss)}` : ''}`,
};

export const shell: BoundaryKind<{ shell: Shell }> = {
  ...yielding,
  schema: z.object({ shell: shellSchema }),
  label: 'Elastic shell',
  noun: 'elastic shell',
  fields: [
    density,
    { key: 'young', symbol: 'YOUNG', label: 'Young’s modulus', quantity: 'modulus' },
    { key: 'poisson', symbol: 'POISSON', label: 'Poisson’s ratio' },
    { key: 'thickness', symbol: 'THICKNESS', label: 'Thickness', quantity: 'length' },
    loss,
  ],
  start: { shell: { density: 7850, young: 210e9, poisson: 0.3, thickness: 0.01 } },
  describe: ({ shell: own }, { number }) =>
    `shell ${number(1000 * own.thickness)} mm thick, of ${number(own.density, 6)} kg/m³, ${number(own.young / 1e9, 4)} GPa and a Poisson’s ratio of ${number(own.poisson)}${own.loss ? `, with a loss factor of ${number(own.loss)}` : ''}`,
};
