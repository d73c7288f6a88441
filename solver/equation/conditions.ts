import { regionIndex } from '../../geometry/edit-mesh.js';
import { partsOf, withValue } from '../boundaries/boundary.js';
import type { Condition, Filling, Sound } from '../boundaries/kind.js';
import { rowsAround } from '../boundaries/table-rows.js';
import { wavenumberOf, type Boundary, type Settings } from '../settings.js';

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

export function holdsFluid(boundary: Boundary): boolean {
  return !!partsOf(boundary).kind.holdsFluid;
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

function soundOf(settings: Settings): Sound {
  return { ...settings.medium, frequency: settings.frequency, wavenumber: wavenumberOf(settings) };
}

export function regionConditions(settings: Settings, regionNames: string[]): Condition[] {
  const sound = soundOf(settings);
  return regionBoundaries(settings, regionNames).map((boundary) =>
    partsOf(boundary).kind.conditionAt(boundary, sound),
  );
}

export function conditionWarnings(settings: Settings, regionNames: string[]): string[] {
  const sound = soundOf(settings);
  return regionBoundaries(settings, regionNames).flatMap((boundary, region) => {
    const { kind } = partsOf(boundary);
    const condition = kind.conditionAt(boundary, sound);
    const warning =
      isImpedance(condition) && condition.re < 0
        ? 'has a negative resistance, so it gives out energy. Check the sign.'
        : kind.warning?.(boundary, sound);
    return warning ? `Region ${JSON.stringify(regionNames[region])} ${warning}` : [];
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
