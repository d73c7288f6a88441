// Drivers as they are typed in the app, and the way to and from those of a study.
import * as z from 'zod';
import {
  FIGURE_KEYS,
  FIGURES,
  parseFigure,
  type Figure,
  type FigureKey,
} from './driver-figures.js';
import {
  about,
  driverSchema,
  driversSchema,
  hasCoil,
  isPort,
  MOST_DRIVERS,
  type Driver,
} from './drivers.js';
import { filterSchema } from './filters.js';
import { Malformed, parseNumber, parseShare, rescaled } from './quantities.js';
import { accepted, textSchema } from './values.js';

const text = z.string().max(1000);
/** Among the drivers. A name would be lost while it is typed. */
const place = z.int().nonnegative();

export const driverFormSchema = z.object({
  name: text,
  kind: z.enum(['driver', 'passive', 'port']),
  regions: z.array(z.object({ region: z.string(), share: text })),
  axis: text,
  count: text,
  figures: z.partialRecord(z.enum(FIGURE_KEYS), text),
  sharesBack: place.optional(),
  /** Absent where it has an amplifier of its own. */
  wiring: z
    .object({ kind: z.enum(['shorted', 'open', 'series', 'parallel']), to: place.optional() })
    .optional(),
  filters: z.array(filterSchema).max(100),
});
export const driverFormsSchema = z.array(driverFormSchema).max(MOST_DRIVERS);
export type DriverForm = z.infer<typeof driverFormSchema>;

export function newDriver(name: string, region?: string): DriverForm {
  const regions = region === undefined ? [] : [{ region, share: '1' }];
  return { name, kind: 'driver', regions, axis: '', count: '', figures: {}, filters: [] };
}

/** What was wired to it gets its own amplifier, and what shared its box has none. */
export function withoutDriver(forms: DriverForm[], gone: number): DriverForm[] {
  const moved = (at?: number): number | undefined =>
    at === undefined || at === gone ? undefined : at - Number(at > gone);
  return forms.toSpliced(gone, 1).map(({ sharesBack, wiring, ...rest }) => ({
    ...rest,
    sharesBack: moved(sharesBack),
    wiring: wiring && wiring.to !== gone ? { ...wiring, to: moved(wiring.to) } : undefined,
  }));
}

/** The figures of each kind, in the order of a data sheet. */
export const SHEETS: Record<DriverForm['kind'], Record<'usual' | 'further', FigureKey[]>> = {
  driver: {
    usual: ['fs', 're', 'qms', 'le', 'qes', 'bl', 'qts', 'mms', 'vas', 'sd', 'xmax', 'power'],
    further: ['mmd', 'cms', 'rms', 'l2', 'r2', 'krm', 'erm', 'kxm', 'exm'],
  },
  passive: { usual: ['fs', 'mms', 'qms', 'sd', 'vas', 'xmax'], further: ['mmd', 'cms', 'rms'] },
  port: { usual: [], further: [] },
};

export function hasAmplifier({ kind, wiring }: DriverForm): boolean {
  return kind === 'driver' && !wiring;
}

/** That of a bare number in a field. */
export function usualUnit(key: FigureKey): string {
  const { unit, usual }: Figure = FIGURES[key];
  return usual ?? unit;
}

export function inUsualUnit(key: FigureKey, value: number): number {
  return rescaled(value, 1 / parseFigure(key, `1 ${usualUnit(key)}`));
}

function figureText(key: FigureKey): z.ZodType<number, string> {
  return textSchema((typed) => {
    const isBare = /\d[.\s]*$/.test(typed) && !/[a-df-z]/i.test(typed);
    const value = parseFigure(key, isBare ? `${typed} ${usualUnit(key)}`.trim() : typed);
    const { symbol, most = Infinity }: Figure = FIGURES[key];
    // The schema's own advice is for a file, where a bare number has another unit.
    if (value > most) throw new Malformed(`${symbol} is too large.`);
    accepted(driverSchema.shape[key], value);
    return value;
  });
}
export const figureTexts = Object.fromEntries(
  FIGURE_KEYS.map((key) => [key, figureText(key)]),
) as Record<FigureKey, z.ZodType<number, string>>;

/** In its usual unit, unless that would round it. */
function figureWords(key: FigureKey, value: number): string {
  const words = String(inUsualUnit(key, value));
  const isExact = figureTexts[key].safeParse(words).data === value;
  return isExact ? words : `${value} ${FIGURES[key].unit}`.trim();
}

export const shareText = textSchema((typed) => {
  const share = parseShare(typed);
  accepted(driverSchema.shape.regions, { share });
  return share;
});

export const countText = textSchema(parseNumber).refine(
  (count) => driverSchema.shape.count.safeParse(count).success,
  'The count is a whole number from 1 to 1000.',
);

export const axisText = textSchema((typed) => {
  const [, sign, letter] = /^\s*([+−-]?)([xyz])\s*$/i.exec(typed) ?? [];
  const parts = letter
    ? ['x', 'y', 'z'].map((own) => (own !== letter.toLowerCase() ? 0 : /[−-]/.test(sign) ? -1 : 1))
    : typed.split(',').map(parseNumber);
  if (parts.length !== 3) throw new Malformed('Write the axis as +x, or as X, Y, Z.');
  return accepted(driverSchema.shape.axis.unwrap(), parts);
});

/** Thrown with the name of the driver. */
export class DriverFault extends Error {}

/** What its kind, its box or its wiring hides is left out. */
function driverOf(form: DriverForm, all: DriverForm[]): Driver {
  const { name, kind, regions, figures, sharesBack, filters } = form;
  const read = <Value>(label: string, schema: z.ZodType<Value, string>, typed: string): Value => {
    const { data, error } = schema.safeParse(typed);
    if (error) throw new DriverFault(about(form, `Correct “${label}”. ${error.issues[0].message}`));
    return data;
  };
  const keys: FigureKey[] = [...SHEETS[kind].usual, ...SHEETS[kind].further];
  if (sharesBack === undefined) keys.push('backVolume');
  if (hasAmplifier(form)) keys.push('volts');
  if (kind === 'port') keys.push('portLength');
  if (kind === 'port' && !figures.portLength?.trim())
    throw new DriverFault(about(form, 'Give its length.'));
  const wiring = kind === 'driver' ? form.wiring : undefined;
  return {
    name,
    regions: Object.fromEntries(
      regions.map(({ region, share }) => [region, read('Share', shareText, share)]),
    ),
    ...(form.axis.trim() && { axis: read('Moves along', axisText, form.axis) }),
    ...(form.count.trim() && { count: read('Count', countText, form.count) }),
    ...Object.fromEntries(
      keys.flatMap((key) =>
        figures[key]?.trim()
          ? [[key, read(FIGURES[key].symbol, figureTexts[key], figures[key])]]
          : [],
      ),
    ),
    ...(kind === 'passive' && { passive: true }),
    ...(sharesBack !== undefined && { sharesBack: all.at(sharesBack)?.name }),
    ...(wiring &&
      (wiring.to === undefined
        ? { terminals: wiring.kind as Driver['terminals'] }
        : { [wiring.kind]: all.at(wiring.to)?.name })),
    ...(hasAmplifier(form) && filters.length > 0 && { filters }),
  };
}

/** Throws a `DriverFault`. */
export function typedDrivers(forms: DriverForm[] = []): Driver[] {
  if (forms.length === 0) throw new DriverFault('There must be at least one driver.');
  const { data, error } = driversSchema.safeParse(forms.map((form) => driverOf(form, forms)));
  if (!error) return data;
  const [{ path, message }] = error.issues;
  throw new DriverFault(path.length > 1 ? about(forms[Number(path[0])], message) : message);
}

export function driverForms(drivers: Driver[]): DriverForm[] {
  const placeOf = (name?: string): number | undefined =>
    name === undefined ? undefined : drivers.findIndex((other) => other.name === name);
  return drivers.map((driver) => {
    const { name, regions, axis, count, series, parallel, terminals = 'driven' } = driver;
    const wired = series !== undefined ? 'series' : parallel !== undefined ? 'parallel' : terminals;
    return {
      name,
      kind: hasCoil(driver) ? 'driver' : isPort(driver) ? 'port' : 'passive',
      regions: Object.entries(regions).map(([region, share]) => ({ region, share: `${share}` })),
      axis: axis?.join(', ') ?? '',
      count: `${count ?? ''}`,
      figures: Object.fromEntries(
        FIGURE_KEYS.flatMap((key) =>
          driver[key] === undefined ? [] : [[key, figureWords(key, driver[key])]],
        ),
      ),
      sharesBack: placeOf(driver.sharesBack),
      wiring: wired === 'driven' ? undefined : { kind: wired, to: placeOf(series ?? parallel) },
      filters: driver.filters ?? [],
    };
  });
}
