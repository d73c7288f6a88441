// A study in words, one fact at a time, so that a legend can name what two results differ in.
import { asComplex, type Complex, type ComplexVector } from '../../common/complex.js';
import type { BodyReport } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';
import { boundaryText, describeSurroundings, tableOf } from './boundary-text.js';
import { percentText } from './check.js';
import { FIGURE_KEYS, FIGURES } from './driver-figures.js';
import { inUsualUnit, usualUnit } from './driver-form.js';
import { hasCoil, type Driver } from './drivers.js';
import { filterText } from './filter-text.js';
import { formatCount, formatFrequency, formatNumber } from './format.js';
import { frequenciesText } from './frequency-range.js';
import {
  directionList,
  inOtherConvention,
  type Question,
  type ResultKeys,
  type Wanted,
} from './question.js';
import type { StudyRequest } from './study.js';
import { anglesText } from './values.js';

export type Facts = Record<string, string>;

const MOST_LISTED = 4;
const MOST_LETTERS = 60;

export function complexReading({ re, im }: Complex): string {
  return im === 0
    ? formatNumber(re, 6)
    : `${formatNumber(re, 6)} ${im < 0 ? '−' : '+'} ${formatNumber(Math.abs(im), 6)}i`;
}

export function vectorReading(vector: ArrayLike<number>): string {
  return `(${Array.from(vector, (part) => formatNumber(part, 6)).join(', ')})`;
}

export function complexVectorReading(vector: ComplexVector): string {
  return `(${vector.map(asComplex).map(complexReading).join(', ')})`;
}

/** Tells apart two things that are too long to print. */
export function fingerprint(value: unknown): string {
  let hash = 0;
  for (const letter of JSON.stringify(value))
    hash = (Math.imul(hash, 31) + letter.charCodeAt(0)) >>> 0;
  return `#${hash.toString(36).slice(-4)}`;
}

/** After a no-break space, which tells it from a number in a name that the user gave. */
function tagOf(value: unknown): string {
  return `\u00a0${fingerprint(value)}`;
}

export function withoutTags(text: string): string {
  return text.replace(/\u00a0#\w+/g, '');
}

export function bodyFacts({
  name,
  report: { triangles, area },
}: {
  name: string;
  report: BodyReport;
}): Facts {
  return {
    Body: name,
    Surface: `${formatCount(triangles)} triangles, ${formatNumber(area, 6)} m²`,
  };
}

export function mediumWords({ soundSpeed, density, loss }: Settings['medium']): string {
  const losing = loss ? `, losing ${formatNumber(loss)} dB a wavelength` : '';
  return `${formatNumber(soundSpeed, 6)} m/s, ${formatNumber(density, 6)} kg/m³${losing}`;
}

export function settingsFacts(
  settings: Omit<Settings, 'frequency'> & { frequency?: number },
): Facts {
  const {
    frequency,
    medium,
    boundary,
    regionBoundaries = [],
    accuracy,
    order,
    pointsPerWavelength,
    refinement,
    localRefinements,
  } = settings;
  const conditionText = (own: Settings['boundary']): string =>
    boundaryText(own) + (tableOf(own) ? tagOf(own) : '');
  const resolution = [
    order && `order ${order}`,
    pointsPerWavelength && `${pointsPerWavelength} points a wavelength`,
    refinement && `refined ${refinement} times`,
    localRefinements?.length && `refined locally${tagOf(localRefinements)}`,
  ].filter(Boolean);
  return {
    ...(frequency !== undefined && { Frequency: formatFrequency(frequency) }),
    Medium: mediumWords(medium),
    Surroundings: describeSurroundings(settings).join(', ') || 'free space',
    Boundary: conditionText(boundary),
    ...Object.fromEntries(
      regionBoundaries.map((own) => [`Region ${own.region}`, conditionText(own.boundary)]),
    ),
    ...Object.fromEntries(
      settings.fills?.map(({ at, fluid }) => [
        `Fill at ${vectorReading(at)}`,
        boundaryText(fluid),
      ]) ?? [],
    ),
    ...(settings.wallLosses && { 'Wall losses': 'viscous and thermal layers' }),
    Accuracy: percentText(accuracy ?? 0.01),
    Resolution: resolution.join(', ') || 'automatic',
  };
}

/** Complex values are for e^(−iωt). */
export function excitationFacts(
  given: Pick<Question, 'excitation' | 'convention'> & { withDirect?: boolean },
): Facts {
  const { excitation } = inOtherConvention(given, 'physics');
  if (excitation.kind === 'monostatic') return { Source: 'monostatic' };
  if (excitation.kind === 'planeWaves') {
    const waves = directionList(excitation.directions);
    return {
      Source:
        waves.length === 1
          ? `az ${formatNumber(waves[0].azimuth)}°, el ${formatNumber(waves[0].elevation)}°`
          : `${formatCount(waves.length)} plane waves${tagOf(waves)}`,
    };
  }
  if (excitation.kind === 'pointSources') {
    const { sources } = excitation;
    const listed = sources.map(
      ({ position, strength }) =>
        `${complexReading(strength)} Pa·m at ${vectorReading(position)} m`,
    );
    return {
      Source:
        sources.length > MOST_LISTED
          ? `${formatCount(sources.length)} points${tagOf(sources)}`
          : listed.join('; '),
      'Direct sound': given.withDirect === false ? 'left out' : 'included',
    };
  }
  if (excitation.kind === 'drivers')
    return Object.fromEntries(excitation.drivers.flatMap(driverFacts));
  const { velocities, pistons = [], field, forces = [], pressures = [] } = excitation;
  const entries = [
    ...velocities.map(({ region, velocity }) => [region, complexReading(velocity)]),
    ...pistons.map(({ region, velocity }) => [region, complexVectorReading(velocity)]),
  ];
  return {
    ...Object.fromEntries(
      entries.map(([region = 'the body', value]) => [`Velocity of ${region}`, `${value} m/s`]),
    ),
    ...Object.fromEntries([
      ...forces.map(
        ({ position, force }) =>
          [`Force at ${position.join(', ')} m`, `${complexVectorReading(force)} N`] as const,
      ),
      ...pressures.map(
        ({ region = 'the body', pressure }) =>
          [`Pressure on ${region}`, `${complexReading(pressure)} Pa`] as const,
      ),
    ]),
    ...(field && { Velocities: field.file }),
  };
}

/** Each figure is a fact, so that a legend can name the one that was changed. */
function driverFacts(driver: Driver): [string, string][] {
  const { name, regions, axis, count, passive, terminals, sharesBack, series, parallel } = driver;
  const filters = driver.filters?.map(
    (filter) => filterText(filter) + (filter.kind === 'measured' ? tagOf(filter.rows) : ''),
  );
  const rest = { axis, count, passive, terminals, sharesBack, series, parallel };
  const moved = Object.entries(regions).map(([region, share]) =>
    share === 1 ? region : `${formatNumber(share)} of ${region}`,
  );
  return [
    [`Driver ${name}`, [`moves ${moved.join(' and ')}`, wordsOf(rest)].filter(Boolean).join(', ')],
    ...FIGURE_KEYS.flatMap((key): [string, string][] => {
      if (driver[key] === undefined) return [];
      const words = `${formatNumber(inUsualUnit(key, driver[key]), 6)} ${usualUnit(key)}`;
      return [[`${FIGURES[key].symbol} of ${name}`, words.trim()]];
    }),
    ...(hasCoil(driver)
      ? [[`Filters of ${name}`, filters?.join('; ') || 'none'] as [string, string]]
      : []),
  ];
}

function shortened(text: string): string {
  return text.length > MOST_LETTERS ? `${text.slice(0, MOST_LETTERS / 2)}…${tagOf(text)}` : text;
}

function wordsOf(value: unknown): string {
  if (typeof value === 'number') return formatNumber(value, 6);
  if (typeof value === 'string') return `“${value}”`;
  if (Array.isArray(value)) return `(${value.map(wordsOf).join(', ')})`;
  if (typeof value !== 'object' || !value) return String(value);
  return Object.entries(value)
    .filter(([, own]) => own !== undefined)
    .map(([name, own]) => `${name} ${wordsOf(own)}`)
    .join(', ');
}

/** Where and how a result is taken. Empty if its kind says all. */
export function wantedText(result: Wanted): string {
  const { receivers, points, ...rest } = result as Partial<ResultKeys>;
  return [
    receivers && shortened(`az ${anglesText(receivers.azimuths)}°`),
    receivers && shortened(`el ${anglesText(receivers.elevations)}°`),
    points &&
      (points.length > 3
        ? `${formatCount(points.length / 3)} points${tagOf(points)}`
        : `at ${vectorReading(points)} m`),
    shortened(wordsOf({ ...rest, kind: undefined, withDirect: undefined, isMap: undefined })),
  ]
    .filter(Boolean)
    .join(', ');
}

/** All but the body and the outputs. */
export function requestFacts({
  settings,
  frequencies = [],
  bands,
  everyFrequency,
  questions,
}: StudyRequest): Facts {
  const question =
    questions.find(({ excitation }) => excitation.kind !== 'monostatic') ?? questions[0];
  const { kind, withDirect = kind !== 'farField' } = question.result as Partial<ResultKeys> &
    Wanted;
  const isSingle = frequencies.length === 1;
  return {
    ...settingsFacts({ ...settings, frequency: isSingle ? frequencies[0] : undefined }),
    ...(frequencies.length > 1 && {
      Frequencies: `${shortened(frequenciesText(frequencies))} Hz`,
      'Band means': bands ? `1/${bands} octave` : 'none',
      Factored: everyFrequency ? 'at every frequency' : 'where needed',
    }),
    ...excitationFacts({ ...question, withDirect }),
    ...(question.modes && {
      Modes: question.modes.file,
      'Loss of the modes': String(question.modes.loss ?? 0),
    }),
  };
}

/** For each set of facts, those in which it differs from any of the others. */
export function tellingFacts(all: Facts[]): string[] {
  const differs = (name: string): boolean => all.some((facts) => facts[name] !== all[0][name]);
  const names = [...new Set(all.flatMap(Object.keys))].filter(
    (name) => differs(name) && !(name === 'Surface' && differs('Body')),
  );
  const valueOf = (facts: Facts, name: string): string | undefined =>
    facts[name] ?? (name.startsWith('Region ') ? facts.Boundary : undefined);
  const texts = all.map((facts) =>
    names
      .flatMap((name) =>
        valueOf(facts, name) === undefined ? [] : `${name}: ${valueOf(facts, name) ?? ''}`,
      )
      .join(' · '),
  );
  // A tag is shown only where the words alone would be the same.
  const plain = texts.map(withoutTags);
  return new Set(plain).size < new Set(texts).size ? texts : plain;
}
