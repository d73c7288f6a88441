// The filters of a crossover. Each is the analogue prototype, as a function of s = jω.
import * as z from 'zod';
import { modulus, polar, quotient, scaled, times, type Complex } from '../../common/complex.js';

export const FILTER_SHAPES = ['butterworth', 'linkwitzRiley', 'bessel'] as const;
export const HIGHEST_ORDER = 8;
const MOST_ROWS = 200_000;

const frequency = z.number({ error: 'Give its frequency.' }).positive({
  error: 'Its frequency must be positive.',
});
const gain = z.number({ error: 'Give its gain in dB.' }).min(-200).max(200);
const q = z.number({ error: 'Give its q.' }).positive({ error: 'Its q must be positive.' });
const orderError = `Its order must be a whole number from 1 to ${HIGHEST_ORDER}.`;

export const filterSchema = z.discriminatedUnion(
  'kind',
  [
    z.object({ kind: z.literal('gain'), gain }),
    /** In seconds. */
    z.object({ kind: z.literal('delay'), delay: z.number().min(-10).max(10) }),
    z.object({ kind: z.literal('polarity') }),
    z
      .object({
        kind: z.enum(['highPass', 'lowPass']),
        shape: z.enum(FILTER_SHAPES),
        order: z
          .int({ error: orderError })
          .min(1, { error: orderError })
          .max(HIGHEST_ORDER, { error: orderError }),
        frequency,
      })
      .refine(({ shape, order }) => shape !== 'linkwitzRiley' || order % 2 === 0, {
        path: ['order'],
        error: 'A Linkwitz–Riley filter has an even order.',
      }),
    /** Half the gain is reached at the frequency. */
    z.object({ kind: z.enum(['lowShelf', 'highShelf']), frequency, gain, q: q.optional() }),
    z.object({ kind: z.literal('peak'), frequency, gain, q }),
    z.object({
      kind: z.literal('measured'),
      name: z.string().max(1000),
      /** Hz, dB and degrees, in rising frequency. A delay makes the phase fall. */
      rows: z
        .array(z.tuple([frequency, z.number(), z.number()]))
        .min(2)
        .max(MOST_ROWS)
        .refine((rows) => rows.every(([hertz], at) => at === 0 || hertz > rows[at - 1][0]), {
          error: 'Its frequencies must rise.',
        }),
    }),
  ],
  {
    error:
      'The kind of a filter is gain, delay, polarity, highPass, lowPass, lowShelf, highShelf, peak or measured.',
  },
);
export type Filter = z.infer<typeof filterSchema>;
type Measured = Extract<Filter, { kind: 'measured' }>;

const ONE = { re: 1, im: 0 };
const amplitudeOf = (decibels: number): number => 10 ** (decibels / 20);

/** All the filters in a row, for e^(+jωt). */
export function transferOf(filters: Filter[], hertz: number): Complex {
  return filters.reduce((product, filter) => times(product, transferOfOne(filter, hertz)), ONE);
}

function transferOfOne(filter: Filter, hertz: number): Complex {
  switch (filter.kind) {
    case 'gain':
      return scaled(ONE, amplitudeOf(filter.gain));
    case 'delay':
      return polar(1, -2 * Math.PI * hertz * filter.delay);
    case 'polarity':
      return scaled(ONE, -1);
    case 'lowPass':
      return LOW_PASSES[filter.shape](filter.order, hertz / filter.frequency);
    case 'highPass':
      // s becomes 1/s.
      return LOW_PASSES[filter.shape](filter.order, -filter.frequency / hertz);
    case 'lowShelf':
      return shelf(filter, hertz / filter.frequency);
    case 'highShelf':
      return shelf(filter, -filter.frequency / hertz);
    case 'peak': {
      const [x, root] = [hertz / filter.frequency, amplitudeOf(filter.gain / 2)];
      return quotient(
        { re: 1 - x * x, im: (x * root) / filter.q },
        { re: 1 - x * x, im: x / (root * filter.q) },
      );
    }
    case 'measured':
      return measuredAt(filter, hertz);
  }
}

/** At s = jx, where the corner is at x = 1. */
const LOW_PASSES = {
  butterworth,
  linkwitzRiley: (order: number, x: number): Complex =>
    times(butterworth(order / 2, x), butterworth(order / 2, x)),
  bessel: (order: number, x: number): Complex => bessel(order, x * besselCorner(order)),
};

function butterworth(order: number, x: number): Complex {
  let value = ONE;
  for (let at = 0; at < order; at++) {
    const pole = polar(1, (Math.PI * (2 * at + order + 1)) / (2 * order));
    value = quotient(value, { re: -pole.re, im: x - pole.im });
  }
  return value;
}

/** With a delay of 1, from the recurrence θₙ = (2n − 1) θₙ₋₁ + s² θₙ₋₂ divided by θₙ(0). */
function bessel(order: number, x: number): Complex {
  let [before, last] = [ONE, { re: 1, im: x }];
  for (let n = 2; n <= order; n++) {
    const { re, im } = scaled(before, (-x * x) / ((2 * n - 1) * (2 * n - 3)));
    [before, last] = [last, { re: last.re + re, im: last.im + im }];
  }
  return quotient(ONE, last);
}

/** Where it is 3 dB down. */
function besselCorner(order: number): number {
  let [low, high] = [0.5, 4];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (modulus(bessel(order, middle)) > Math.SQRT1_2) low = middle;
    else high = middle;
  }
  return low;
}

/** Of the second order, with its gain below x = 1. */
function shelf({ gain, q = Math.SQRT1_2 }: { gain: number; q?: number }, x: number): Complex {
  const half = amplitudeOf(gain / 2);
  const im = (Math.sqrt(half) * x) / q;
  return scaled(quotient({ re: half - x * x, im }, { re: 1 - half * x * x, im }), half);
}

/** Level and phase are straight in log frequency, and the phase takes the shorter way. */
function measuredAt({ rows }: Measured, hertz: number): Complex {
  let [low, high] = [0, rows.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rows[middle][0] <= hertz) low = middle;
    else high = middle;
  }
  const [[from, level, phase], [to, nextLevel, nextPhase]] = [rows[low], rows[high]];
  const share = Math.log(hertz / from) / Math.log(to / from);
  const turn = nextPhase - phase - 360 * Math.round((nextPhase - phase) / 360);
  return polar(
    amplitudeOf(level + share * (nextLevel - level)),
    (Math.PI / 180) * (phase + share * turn),
  );
}
