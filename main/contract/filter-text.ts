// The filters of a crossover, in words.
import type { Filter, FILTER_SHAPES } from './filters.js';
import { formatFrequency, formatNumber } from './format.js';

export const FILTER_NAMES: Record<Filter['kind'], string> = {
  highPass: 'High pass',
  lowPass: 'Low pass',
  lowShelf: 'Low shelf',
  highShelf: 'High shelf',
  peak: 'Peak',
  gain: 'Gain',
  delay: 'Delay',
  polarity: 'Inverted polarity',
  measured: 'Measured',
};

export const SHAPE_NAMES: Record<(typeof FILTER_SHAPES)[number], string> = {
  butterworth: 'Butterworth',
  linkwitzRiley: 'Linkwitz–Riley',
  bessel: 'Bessel',
};

export function filterText(filter: Filter): string {
  return [
    FILTER_NAMES[filter.kind].toLowerCase(),
    'shape' in filter && `${SHAPE_NAMES[filter.shape]} ${filter.order}`,
    'gain' in filter && `${formatNumber(filter.gain, 6)} dB`,
    'frequency' in filter && `at ${formatFrequency(filter.frequency)}`,
    'q' in filter && filter.q && `Q ${formatNumber(filter.q, 6)}`,
    'delay' in filter && `${formatNumber(1000 * filter.delay, 6)} ms`,
    'name' in filter && filter.name,
  ]
    .filter(Boolean)
    .join(' ');
}
