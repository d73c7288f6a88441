// A study in words, one fact at a time, so that a legend can name what two results differ in.
import { asComplex, type Complex, type ComplexVector } from '../../common/complex.js';
import type { BodyReport } from '../../geometry/mesh.js';
import type { Settings } from '../../solver/settings.js';
import { boundaryText, describeSurroundings, tableOf } from './boundary-text.js';
import { percentText } from './check.js';
import { formatCount, formatFrequency, formatNumber } from './format.js';
import { directionList, inOtherConvention, type Question } from './question.js';

export type Facts = Record<string, string>;

const MOST_LISTED = 4;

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
function fingerprint(value: unknown): string {
  let hash = 0;
  for (const letter of JSON.stringify(value))
    hash = (Math.imul(hash, 31) + letter.charCodeAt(0)) >>> 0;
  return `#${hash.toString(36).slice(-4)}`;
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
    boundaryText(own) + (tableOf(own) ? ` ${fingerprint(own)}` : '');
  const resolution = [
    order && `order ${order}`,
    pointsPerWavelength && `${pointsPerWavelength} points a wavelength`,
    refinement && `refined ${refinement} times`,
    localRefinements?.length && `refined locally ${fingerprint(localRefinements)}`,
  ].filter(Boolean);
  return {
    ...(frequency !== undefined && { Frequency: formatFrequency(frequency) }),
    Medium: `${formatNumber(medium.soundSpeed, 6)} m/s, ${formatNumber(medium.density, 6)} kg/m³`,
    Surroundings: describeSurroundings(settings).join(', ') || 'free space',
    Boundary: conditionText(boundary),
    ...Object.fromEntries(
      regionBoundaries.map((own) => [`Region ${own.region}`, conditionText(own.boundary)]),
    ),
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
          : `${formatCount(waves.length)} plane waves`,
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
          ? `${formatCount(sources.length)} points ${fingerprint(sources)}`
          : listed.join('; '),
      'Direct sound': given.withDirect === false ? 'left out' : 'included',
    };
  }
  const { velocities, pistons = [], field } = excitation;
  const entries = [
    ...velocities.map(({ region, velocity }) => [region, complexReading(velocity)]),
    ...pistons.map(({ region, velocity }) => [region, complexVectorReading(velocity)]),
  ];
  return {
    ...Object.fromEntries(
      entries.map(([region = 'the body', value]) => [`Velocity of ${region}`, `${value} m/s`]),
    ),
    ...(field && { Velocities: field.file }),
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
  return all.map((facts) =>
    names
      .flatMap((name) =>
        valueOf(facts, name) === undefined ? [] : `${name}: ${valueOf(facts, name) ?? ''}`,
      )
      .join(' · '),
  );
}
