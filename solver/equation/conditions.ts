import { regionIndex } from '../../geometry/edit-mesh.js';
import { isElastic, partsOf, withValue } from '../boundaries/boundary.js';
import type { Condition, Filling, Sound } from '../boundaries/kind.js';
import { rowsAround } from '../boundaries/table-rows.js';
import { wavenumberOf, type Boundary, type Settings } from '../settings.js';
import type { Complex } from '../../common/complex.js';
import { placeText } from '../../geometry/planes/half-space.js';

export type { Condition, Filling };

export function isSoft(condition: Condition): boolean {
  return condition.kind === 'soft';
}

export function isFilling(
  condition: Condition,
): condition is Extract<Condition, { kind: 'fluid' }> {
  return condition.kind === 'fluid';
}

export function isImpedance(
  condition: Condition,
): condition is Extract<Condition, { kind: 'impedance' }> {
  return condition.kind === 'impedance';
}

export function isSheet(condition: Condition): condition is Extract<Condition, { kind: 'sheet' }> {
  return condition.kind === 'sheet';
}

/** ζ across a face that sound passes. It is 0 unless the face is a sheet. */
export function transferOf(condition?: Condition): Complex {
  return condition && isSheet(condition) ? condition : { re: 0, im: 0 };
}

export function holdsFluid(boundary: Boundary): boolean {
  return !!partsOf(boundary).kind.holdsFluid;
}

export function isSheetBoundary(boundary: Boundary): boolean {
  return !!partsOf(boundary).kind.isSheet;
}

export function letsSoundPass(boundary: Boundary): boolean {
  return holdsFluid(boundary) || isSheetBoundary(boundary);
}

/** What the user set for each region. A later entry overrides an earlier one. */
export function regionBoundaries(
  settings: Pick<Settings, 'boundary' | 'regionBoundaries'>,
  regionNames: string[],
): Boundary[] {
  const boundaries = regionNames.map(() => settings.boundary);
  for (const { region, boundary } of settings.regionBoundaries ?? []) {
    boundaries[regionIndex(regionNames, region)] = boundary;
  }
  return boundaries;
}

export function soundOf(settings: Settings): Sound {
  const { medium, frequency, wallLosses: hasWallLosses } = settings;
  return { ...medium, frequency, wavenumber: wavenumberOf(settings), hasWallLosses };
}

export function conditionsOf(settings: Settings, boundaries: Boundary[]): Condition[] {
  const sound = soundOf(settings);
  return boundaries.map((boundary) => partsOf(boundary).kind.conditionAt(boundary, sound));
}

export function regionConditions(settings: Settings, regionNames: string[]): Condition[] {
  return conditionsOf(settings, regionBoundaries(settings, regionNames));
}

/** Those of the regions, and then the fluid of each fill. A space's filler is a place in this list. */
export function allBoundaries(
  settings: Pick<Settings, 'boundary' | 'regionBoundaries' | 'fills'>,
  regionNames: string[],
): Boundary[] {
  const fluids = settings.fills?.map(({ fluid }) => fluid) ?? [];
  return [...regionBoundaries(settings, regionNames), ...fluids];
}

/** Such as `Region "lid"`, for a place in `allBoundaries`. */
export function subjectOf(
  { fills = [] }: Pick<Settings, 'fills'>,
  regionNames: string[],
  index: number,
): string {
  return index < regionNames.length
    ? `Region ${JSON.stringify(regionNames[index])}`
    : `The fill at ${placeText(fills[index - regionNames.length].at)}`;
}

export function conditionWarnings(settings: Settings, regionNames: string[]): string[] {
  const sound = soundOf(settings);
  return allBoundaries(settings, regionNames).flatMap((boundary, index) => {
    const { kind } = partsOf(boundary);
    const condition = kind.conditionAt(boundary, sound);
    const warning =
      (isImpedance(condition) || isSheet(condition)) && condition.re < 0
        ? 'has a negative resistance, so it gives out energy. Check the sign.'
        : kind.warning?.(boundary, sound);
    return warning ? `${subjectOf(settings, regionNames, index)} ${warning}` : [];
  });
}

/** The rising frequencies at which any material table has a row, where its value is not smooth. */
export function tableCorners(settings: Pick<Settings, 'boundary' | 'regionBoundaries'>): number[] {
  const boundaries = [settings, ...(settings.regionBoundaries ?? [])].map(
    ({ boundary }) => boundary,
  );
  const rows = boundaries.flatMap((boundary) => partsOf(boundary).rows ?? []);
  return [...new Set(rows.map(({ frequency }) => frequency))].sort((a, b) => a - b);
}

/** For one frequency. Each table keeps only the rows that matter there, so it is cheap to send to a thread. */
export function settingsAt(settings: Omit<Settings, 'frequency'>, frequency: number): Settings {
  const narrowed = (boundary: Boundary): Boundary => {
    const { rows } = partsOf(boundary);
    return rows ? withValue(boundary, rowsAround(rows, frequency)) : boundary;
  };
  const regions = settings.regionBoundaries?.map(({ region, boundary }) => ({
    region,
    boundary: narrowed(boundary),
  }));
  return {
    ...settings,
    frequency,
    boundary: narrowed(settings.boundary),
    ...(regions && { regionBoundaries: regions }),
  };
}

export function hasStructure({
  boundary,
  regionBoundaries: own = [],
}: Pick<Settings, 'boundary' | 'regionBoundaries'>): boolean {
  return isElastic(boundary) || own.some((each) => isElastic(each.boundary));
}
