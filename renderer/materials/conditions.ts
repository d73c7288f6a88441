import type { Boundary, Settings } from '../../main/contract/state.js';

export type Kind = 'rigid' | 'soft' | 'impedance' | 'table';

export function kindOf(boundary: Boundary): Kind {
  if (typeof boundary === 'string') return boundary;
  return 'table' in boundary ? 'table' : 'impedance';
}

/** Undefined for a region that follows the whole body. */
export function ownBoundary(settings: Settings, name: string): Boundary | undefined {
  return settings.regionBoundaries?.findLast(({ region }) => region === name)?.boundary;
}

export function conditionSummary({ boundary, regionBoundaries = [] }: Settings): string {
  if (regionBoundaries.some((own) => own.boundary !== boundary)) return 'materials by region';
  return typeof boundary === 'string' ? boundary : 'impedance';
}

const COLOURS = { rigid: '#9fb0c4', soft: '#3f8fe0' };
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
    const look =
      typeof boundary === 'string'
        ? { colour: COLOURS[boundary], label: boundary === 'soft' ? 'Soft' : 'Rigid' }
        : {
            colour: IMPEDANCE_COLOURS[impedances++ % IMPEDANCE_COLOURS.length],
            label: own ? `Impedance of ${name}` : 'Impedance',
          };
    return entries.push({ key, ...look }) - 1;
  });
  return { entries, entryOfRegion };
}
