import type { Boundary, Settings } from '../../main/contract/state.js';
import { boundaryKinds, partsOf, type BoundaryTable } from '../../main/contract/boundary-text.js';

interface Choice {
  value: string;
  label: string;
  /** What it is when first chosen, or what the table that is read for it holds. */
  start?: Boundary;
  file?: BoundaryTable['kind'];
}

export const boundaryChoices = boundaryKinds.flatMap(({ name, label, start, table }): Choice[] => [
  ...(start ? [{ value: name, label, start }] : []),
  ...(table ? [{ value: `${name}-table`, label: table.label, file: table.holds }] : []),
]);

export function choiceOf(boundary: Boundary): string {
  const { kind, rows } = partsOf(boundary);
  return rows ? `${kind.name}-table` : kind.name;
}

/** Undefined for a region that follows the whole body. */
export function ownBoundary(settings: Settings, name: string): Boundary | undefined {
  return settings.regionBoundaries?.findLast(({ region }) => region === name)?.boundary;
}

export function hasStructure({ boundary, regionBoundaries = [] }: Settings): boolean {
  return [boundary, ...regionBoundaries.map((own) => own.boundary)].some(
    (each) => partsOf(each).kind.isElastic,
  );
}

export function conditionSummary({ boundary, regionBoundaries = [] }: Settings): string {
  if (regionBoundaries.some((own) => own.boundary !== boundary)) return 'materials by region';
  return partsOf(boundary).kind.noun;
}

const COLOURS: Partial<Record<string, string>> = { rigid: '#9fb0c4', soft: '#3f8fe0' };
const IMPEDANCE_COLOURS = ['#f28e2c', '#59a14f', '#af7aa1', '#edc949', '#9c755f', '#76b7b2'];

/** One entry for each different condition, and the entry of each region. */
export function conditionLegend(
  settings: Settings,
  names: string[],
): { entries: { colour: string; label: string }[]; entryOfRegion: number[] } {
  const entries: { key: string; colour: string; label: string }[] = [];
  let impedances = 0;
  const entryOfRegion = names.map((name) => {
    const own = ownBoundary(settings, name);
    const boundary = own ?? settings.boundary;
    const key = JSON.stringify(boundary);
    const known = entries.findIndex((entry) => entry.key === key);
    if (known >= 0) return known;
    const { name: kindName, noun } = partsOf(boundary).kind;
    const plain = COLOURS[kindName];
    const colour = plain ?? IMPEDANCE_COLOURS[impedances++ % IMPEDANCE_COLOURS.length];
    const label = noun[0].toUpperCase() + noun.slice(1) + (own && !plain ? ` of ${name}` : '');
    return entries.push({ key, colour, label }) - 1;
  });
  return { entries, entryOfRegion };
}
