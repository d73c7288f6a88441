// The human-readable form of each report, as label and value.
import {
  isFilling,
  isImpedance,
  isSheet,
  isSoft,
  regionBoundaries,
  regionConditions,
} from '../../../solver/equation/conditions.js';
import { REMOVED_REGIONS } from '../../../geometry/reshaped-body.js';
import type { Body, Finding } from '../../../geometry/mesh.js';
import type {
  Accuracy,
  FactorSummary,
  Forecast,
  LevelRecord,
  Verification,
} from '../../../solver/report.js';
import { accuracyOf, wavenumberOf, type Settings } from '../../../solver/settings.js';
import { subtract } from '../../../geometry/vector.js';
import { boundaryText, describeSurroundings, partsOf } from '../../contract/boundary-text.js';
import { percentText } from '../../contract/check.js';
import {
  formatBytes,
  formatCount,
  formatFrequency,
  formatNumber,
  formatSeconds,
  formatTable,
} from '../../contract/format.js';
import { withOption } from './remedy-text.js';
import { wavelengthOf } from '../../contract/wavelength.js';
import { describeRegions, describeSpaces, MOST_REGIONS, type Row } from './describe-regions.js';
import { mediumWords, vectorReading } from '../../contract/study-facts.js';
import { isGas, viscosityOf } from '../../../solver/boundaries/viscosity.js';
import type { ListedSpace } from '../../contract/space-text.js';

export type { Row };

/** In metres and, given the settings, in wavelengths: a wrong unit shows here first. */
function describeSize(body: Body, settings?: Settings): string {
  const { min, max } = body.report.bounds;
  const sides = subtract(max, min);
  const metres = `${sides.map((side) => formatNumber(side)).join(' × ')} m`;
  if (!settings) return metres;
  const waves = sides.map((side) => formatNumber(side / wavelengthOf(settings), 3));
  return `${metres} (${waves.join(' × ')} wavelengths)`;
}

export function describeBody(body: Body, spaces: ListedSpace[] = []): Row[] {
  const { report } = body;
  return [
    ['Body', body.name],
    ['Triangles', formatCount(report.triangles)],
    ['Bodies', formatCount(report.bodies)],
    ['Closed', report.closed ? 'yes' : 'no'],
    ...(report.fileUnit ? [['Unit in the file', report.fileUnit] satisfies Row] : []),
    ['Size', describeSize(body)],
    ['Bounds', `${formatPoint(report.bounds.min)} to ${formatPoint(report.bounds.max)}`],
    ['Area', `${formatNumber(report.area)} m²`],
    ['Volume', report.volume === null ? 'none' : `${formatNumber(report.volume)} m³`],
    ...describeRegions(report),
    ...describeSpaces(spaces),
    ...describeFindings('Repaired', report.repairs),
    ...describeFindings('PROBLEM', report.problems),
  ];
}

export function describeJob(body: Body, settings: Settings): Row[] {
  const wavelength = `wavelength ${formatNumber(wavelengthOf(settings))} m`;
  const wavenumber = `wavenumber ${formatNumber(wavenumberOf(settings))} rad/m`;
  const rows: Row[] = [
    ['Body', `${body.name}, ${formatCount(body.report.triangles)} triangles`],
    ['Size', describeSize(body, settings)],
    ...describeConditions(body, settings),
    ...(settings.fills ?? []).map(({ at, fluid }): Row => [
      'Fill',
      `${formatPoint(at)}: ${boundaryText(fluid)}`,
    ]),
    ...(settings.wallLosses ? [['Wall losses', lossesText(settings.medium)] satisfies Row] : []),
    ...describeFindings('Repaired', body.report.repairs),
    ...describeSurroundings(settings).map((text): Row => ['Surroundings', text]),
    ['Frequency', `${formatFrequency(settings.frequency)}, ${wavelength}, ${wavenumber}`],
    ['Medium', mediumWords(settings.medium)],
    ['Accuracy', percentText(accuracyOf(settings))],
    ['Tolerance', settings.tolerance.toExponential()],
  ];
  if (settings.order) rows.push(['Order', String(settings.order)]);
  if (settings.pointsPerWavelength) {
    rows.push(['Resolution', `${settings.pointsPerWavelength} points per wavelength`]);
  }
  return rows;
}

function lossesText(medium: Settings['medium']): string {
  const kind = isGas(medium) ? 'air at this sound speed' : 'water at 20 °C';
  return `boundary layers on rigid walls, with a viscosity of ${formatNumber(viscosityOf(medium))} Pa·s, as in ${kind}`;
}

/** Every region that differs from the rest is listed, however many there are. */
function describeConditions({ mesh, report }: Body, settings: Settings): Row[] {
  const boundaries = regionBoundaries(settings, mesh.regionNames);
  const conditions = regionConditions(settings, mesh.regionNames);
  const areas = new Map(report.regions.map(({ name, area }) => [name, area]));
  const rows = mesh.regionNames.flatMap((name, region): Row[] => {
    const [boundary, condition] = [boundaries[region], conditions[region]];
    if (region >= MOST_REGIONS && boundary === settings.boundary) return [];
    const impedance =
      isImpedance(condition) && `${boundaryText({ impedance: condition })} for e^(-iωt)`;
    const isOwn = ['soft', 'rigid', 'impedance'].includes(partsOf(boundary).kind.name);
    const area = `${formatNumber(areas.get(name) ?? 0)} m²`;
    if (isSheet(condition)) return [['Region', `${name}: ${boundaryText(boundary)}, ${area}`]];
    const words = [
      ...(isFilling(condition) ? [] : [impedance || (isSoft(condition) ? 'soft' : 'rigid')]),
      ...(isOwn
        ? []
        : [
            `${isFilling(condition) ? 'holds' : 'from'} ${/^[aeiou]/.test(boundaryText(boundary)) ? 'an' : 'a'} ${boundaryText(boundary)}`,
          ]),
      area,
    ];
    return [['Region', `${name}: ${words.join(', ')}`]];
  });
  const unlisted = mesh.regionNames.length - rows.length;
  if (unlisted > 0)
    rows.push(['', `and ${formatCount(unlisted)} more: ${boundaryText(settings.boundary)}`]);
  return rows;
}

export function describeForecast({ forecast, notes, advice, ...size }: Forecast): Row[] {
  const memory = `${formatBytes(forecast.peakBytes)} of memory`;
  const factors = `${formatBytes(forecast.factorBytes)} of factors`;
  return [
    describeUnknowns(size),
    ['Forecast', `about ${formatSeconds(forecast.seconds)}, ${memory}, ${factors}`],
    ...describeNotes(
      notes.map((note) => withOption(note, note === advice?.message ? advice.remedy : undefined)),
    ),
  ];
}

export function describeNotes(notes: string[]): Row[] {
  return notes.map((note) => ['Note', note]);
}

export function describeSummary(summary: FactorSummary): Row[] {
  const { quadrature, factor, total } = summary.seconds;
  const parts = `quadrature ${formatSeconds(quadrature)}, factorization ${formatSeconds(factor)}`;
  return [
    describeUnknowns(summary),
    ['Dense root', `${formatCount(summary.rootSize)} unknowns`],
    ['Factors', formatBytes(summary.factorBytes)],
    ['Peak memory', formatBytes(summary.peakBytes)],
    ['Time', `${formatSeconds(total)} (${parts})`],
    ...describeAccuracy(summary),
  ];
}

export function describeVerification(verification: Verification): Row[] {
  const { logDeterminant, paperError, relativeError } = verification;
  const { re, im } = logDeterminant;
  const imaginary = `${im < 0 ? '-' : '+'} ${formatNumber(Math.abs(im), 8)}i`;
  const rows = describeAccuracy(verification);
  rows.push(['Log-determinant', `${formatNumber(re, 8)} ${imaginary}`]);
  if (paperError !== undefined) rows.push(['Interior-source ε_a', paperError.toExponential(1)]);
  if (relativeError !== undefined) {
    rows.push(['Interior-source error', `${relativeError.toExponential(1)} of the exact field`]);
  }
  return rows;
}

export function levelTable(levels: LevelRecord[]): string[] {
  const heading = ['Level', 'Boxes', 'Unknowns in', 'Out', 'Rank min/mean/max', 'Time', 'Factors'];
  const rows = levels.map(({ level, ranks, ...record }) => [
    level === 0 ? 'root' : String(level),
    formatCount(record.boxes),
    formatCount(record.unknownsIn),
    formatCount(record.unknownsOut),
    level === 0 ? '-' : `${ranks.min}/${Math.round(ranks.mean)}/${ranks.max}`,
    formatSeconds(record.seconds),
    formatBytes(record.bytes),
  ]);
  return formatTable([heading, ...rows], 'right');
}

function describeUnknowns({ unknowns, patches }: { unknowns: number; patches: number }): Row {
  return ['Unknowns', `${formatCount(unknowns)} on ${formatCount(patches)} patches`];
}

function describeAccuracy({ residual, errorEstimate }: Accuracy): Row[] {
  return [
    ['Residual', residual.toExponential(1)],
    [
      'Error estimate',
      `${formatNumber(100 * errorEstimate, 2)} % of the far field, before any correction`,
    ],
  ];
}

export function describeFinding({ message, location }: Finding): string {
  return location ? `${message} at ${formatPoint(location)}` : message;
}

function describeFindings(label: string, findings: Finding[]): Row[] {
  return findings.map((finding) => [
    finding.kind === REMOVED_REGIONS ? 'WARNING' : label,
    describeFinding(finding),
  ]);
}

function formatPoint(coordinates: number[]): string {
  return `${vectorReading(coordinates)} m`;
}
