import type { Boundary, Settings } from '../../main/contract/state.js';
import { tableOf, type BoundaryTable } from '../../main/contract/boundary-text.js';
import { materials } from '../../main/contract/materials.js';

interface BoundaryKind {
  label: string;
  /** What it is when first chosen, or the kind of table that is read for it. */
  start: Boundary | { file: BoundaryTable['kind'] };
}

const RHO_C = { re: 1, im: 0 };

export const boundaryKinds: Record<string, BoundaryKind> = {
  rigid: { label: 'Rigid (∂p/∂n = 0)', start: 'rigid' },
  soft: { label: 'Soft (p = 0)', start: 'soft' },
  impedance: { label: 'Impedance', start: { impedance: RHO_C } },
  table: { label: 'Impedance table…', start: { file: 'impedance' } },
  admittance: { label: 'Admittance', start: { admittance: RHO_C } },
  'admittance-table': { label: 'Admittance table…', start: { file: 'admittance' } },
  absorption: { label: 'Absorption', start: { absorption: 0.5 } },
  'absorption-table': { label: 'Absorption by band…', start: { file: 'absorption' } },
  lining: { label: 'Fibrous lining', start: { lining: { resistivity: 10_000, thickness: 0.05 } } },
  fluid: { label: 'Filled with a fluid', start: { fluid: materials.flesh.of([]) } },
  porous: { label: 'Filled with fibres', start: { porous: { resistivity: 10_000 } } },
};

export function kindOf(boundary: Boundary): string {
  if (typeof boundary === 'string') return boundary;
  const [key] = Object.keys(boundary);
  return key !== 'table' && tableOf(boundary) ? `${key}-table` : key;
}

function nounOf(boundary: Boundary): string {
  return kindOf(boundary)
    .replace(/^table$/, 'impedance')
    .replace('-table', '')
    .replace('porous', 'fibres');
}

/** Undefined for a region that follows the whole body. */
export function ownBoundary(settings: Settings, name: string): Boundary | undefined {
  return settings.regionBoundaries?.findLast(({ region }) => region === name)?.boundary;
}

export function conditionSummary({ boundary, regionBoundaries = [] }: Settings): string {
  if (regionBoundaries.some((own) => own.boundary !== boundary)) return 'materials by region';
  return nounOf(boundary);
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
            label:
              nounOf(boundary).replace(/./, (first) => first.toUpperCase()) +
              (own ? ` of ${name}` : ''),
          };
    return entries.push({ key, ...look }) - 1;
  });
  return { entries, entryOfRegion };
}
