// A driver is a lumped motor that moves regions of the body as one rigid piece.
import * as z from 'zod';
import { FIGURE_KEYS, FIGURES, type Figure, type FigureKey } from './driver-figures.js';
import { filterSchema } from './filters.js';

export const MOST_DRIVERS = 32;
/** RMS. It puts 1 W into 8 Ω. */
export const USUAL_VOLTS = 2.83;

const name = z.string({ error: 'Give the driver a name.' }).min(1).max(100);

function figureSchema({ symbol, unit, usual, most, mayBeZero }: Figure): z.ZodNumber {
  const number = z.number({ error: `${symbol} must be a number.` }).describe(unit || symbol);
  const signed = mayBeZero
    ? number.nonnegative({ error: `${symbol} cannot be negative.` })
    : number.positive({ error: `${symbol} must be positive.` });
  const hint = usual ? ` A bare number is in ${unit}: write its unit, as in "12 ${usual}".` : '';
  return most ? signed.max(most, { error: `${symbol} is too large.${hint}` }) : signed;
}

const regionsError = 'Give the regions that it moves.';

export const driverSchema = z.object({
  name,
  /** Each region's share of the motion. */
  regions: z
    .preprocess(
      (given) =>
        Array.isArray(given) ? Object.fromEntries(given.map((each) => [String(each), 1])) : given,
      z.record(z.string(), z.number().positive({ error: 'A share must be positive.' }).max(10), {
        error: regionsError,
      }),
    )
    .refine((shares) => Object.keys(shares).length > 0, { error: regionsError }),
  axis: z
    .tuple([z.number(), z.number(), z.number()])
    .refine((axis) => Math.hypot(...axis) > 0, { error: 'Its axis cannot be zero.' })
    .optional()
    .describe('A positive voltage moves the cone this way; by default the way that it faces'),
  count: z.int().min(1).max(1000).optional().describe('Like drivers in the regions, as drawn'),
  ...(Object.fromEntries(
    FIGURE_KEYS.map((key) => [key, figureSchema(FIGURES[key]).optional()]),
  ) as Record<FigureKey, z.ZodOptional<z.ZodNumber>>),
  passive: z.boolean().optional().describe('It has no coil'),
  terminals: z.enum(['driven', 'shorted', 'open']).optional(),
  sharesBack: name.optional().describe('The driver whose back volume it opens into'),
  series: name.optional().describe('The driver that it is wired in series with'),
  parallel: name.optional().describe('The driver that it is wired in parallel with'),
  filters: z.array(filterSchema).max(100).optional(),
});
export type Driver = z.infer<typeof driverSchema>;

export const driversSchema = z
  .array(driverSchema, { error: 'Give the drivers, each under [[drivers]].' })
  .min(1, { error: 'There must be at least one driver.' })
  .max(MOST_DRIVERS, { error: `There may be at most ${MOST_DRIVERS} drivers.` })
  .superRefine((drivers, context) => {
    drivers.forEach((driver, at) => {
      const objection = lackOf(driver) ?? miswiring(driver, drivers.slice(0, at), drivers);
      if (objection)
        context.addIssue({ code: 'custom', path: [at], message: about(driver, objection) });
    });
    if (!drivers.some((each) => !isWired(each) && voltsOf(each) > 0 && each.bl !== 0))
      context.addIssue('No driver has a voltage and a motor.');
  });

/** A sentence about a driver. */
export function about({ name: own }: Pick<Driver, 'name'>, sentence: string): string {
  return `Driver ${JSON.stringify(own)}: ${sentence}`;
}

export function isPort({ portLength }: Driver): boolean {
  return portLength !== undefined;
}

export function hasCoil(driver: Driver): boolean {
  return !driver.passive && !isPort(driver);
}

/** Whether it is on another driver's amplifier. */
export function isWired({ series, parallel }: Driver): boolean {
  return (series ?? parallel) !== undefined;
}

/** RMS, before the filters. */
export function voltsOf(driver: Driver): number {
  const { volts = USUAL_VOLTS, terminals = 'driven' } = driver;
  return hasCoil(driver) && terminals === 'driven' ? volts : 0;
}

/** All that the sound field depends on. The rest of a driver is arithmetic. */
export function motionOf(driver: Driver): Pick<Driver, 'regions' | 'axis' | 'passive'> {
  return {
    regions: Object.fromEntries(
      Object.entries(driver.regions).sort(([a], [b]) => (a < b ? -1 : 1)),
    ),
    axis: driver.axis,
    passive: !hasCoil(driver),
  };
}

const COIL_KEYS = [
  ...(['re', 'le', 'bl', 'qes', 'l2', 'r2', 'krm', 'erm', 'kxm', 'exm', 'power', 'volts'] as const),
  ...(['terminals', 'series', 'parallel'] as const),
];
const CONE_KEYS = ['mmd', 'mms', 'cms', 'rms', 'fs', 'qms', 'qts', 'vas', 'xmax'] as const;

function lackOf(driver: Driver): string | undefined {
  const has = (...keys: (keyof Driver)[]): boolean => keys.some((key) => driver[key] !== undefined);
  const foreign = [
    ...(hasCoil(driver) ? [] : COIL_KEYS),
    ...(isPort(driver) ? CONE_KEYS : []),
  ].find((key) => has(key));
  if (foreign ?? (!hasCoil(driver) && driver.filters?.length))
    return `A ${isPort(driver) ? 'port' : 'passive radiator'} has no ${foreign ?? 'filters'}.`;
  if (isPort(driver))
    return has('sharesBack', 'backVolume') ? undefined : 'A port needs its box: give sharesBack.';
  const [hasMass, hasSpring] = [has('mmd', 'mms'), has('cms', 'vas')];
  if (!hasMass && !(hasSpring && has('fs')))
    return 'Its mass is missing. Give mmd, mms, or fs and vas.';
  if (!hasSpring && !has('fs')) return 'Its compliance is missing. Give cms, fs or vas.';
  if (!has('rms', 'qms') && !(has('qts') && has('qes')))
    return 'Its mechanical loss is missing. Give rms or qms.';
  if (!hasCoil(driver)) return undefined;
  if (!has('re')) return 'Its resistance is missing. Give re, or passive = true if it has no coil.';
  if (!has('bl', 'qes') && !(has('qts') && has('qms')))
    return 'Its force factor is missing. Give bl or qes.';
  const { qts = 0, qes = Infinity, qms = Infinity } = driver;
  if (qts >= Math.min(qes, qms) && !(has('bl', 'qes') && has('rms', 'qms')))
    return 'Its qts must be less than both its qes and its qms.';
  const partial = [['l2', 'r2'] as const, ['krm', 'erm', 'kxm', 'exm'] as const].find(
    (keys) => has(...keys) && !keys.every((key) => has(key)),
  );
  return partial && `Its lossy inductance needs all of ${partial.join(', ')}.`;
}

function miswiring(driver: Driver, earlier: Driver[], all: Driver[]): string | undefined {
  const { series, parallel, sharesBack, backVolume, filters = [] } = driver;
  if (earlier.some((other) => other.name === driver.name)) return 'Another driver has that name.';
  if (sharesBack !== undefined && backVolume !== undefined)
    return 'Give backVolume or sharesBack, and not both.';
  if (sharesBack !== undefined && !all.some((each) => each.name === sharesBack && each.backVolume))
    return `It shares the back of ${JSON.stringify(sharesBack)}, and no driver of that name has a backVolume.`;
  if (!isWired(driver)) return undefined;
  if (series !== undefined && parallel !== undefined)
    return 'Give series or parallel, and not both.';
  const other = JSON.stringify(series ?? parallel);
  if (!earlier.some((each) => each.name === (series ?? parallel) && hasCoil(each)))
    return `It is wired to ${other}, and no driver before it has that name and a coil.`;
  return driver.volts !== undefined || driver.terminals !== undefined || filters.length > 0
    ? `It is on the amplifier of ${other}, so it has no volts, terminals or filters of its own.`
    : undefined;
}
