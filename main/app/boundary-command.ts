import type { Boundary, Settings } from '../../solver/settings.js';
import { impedanceFileName } from '../contract/boundary-text.js';
import { converted } from '../contract/convention.js';
import type { TableFiles } from './table-files.js';

/** The options for the boundary conditions, and what the user must do before they can run. */
export function boundaryCommand(
  { boundary: whole, regionBoundaries = [] }: Settings,
  files: TableFiles,
): { words: string[]; notes: string[] } {
  const entries: { region?: string; boundary: Boundary }[] = [
    { boundary: whole },
    ...regionBoundaries,
  ];
  const tables = entries.flatMap(({ boundary }) =>
    typeof boundary === 'object' && 'table' in boundary ? [files.find(boundary.table)] : [],
  );
  // One convention serves the whole command, and an exported table has the solver's.
  const isEngineering =
    tables.length > 0 && tables.every((file) => file?.convention === 'engineering');
  const convention = isEngineering ? 'engineering' : 'physics';
  const notes: string[] = [];
  const textOf = (boundary: Boundary, region?: string): string => {
    if (typeof boundary === 'string') return boundary;
    if ('impedance' in boundary) {
      const { re, im } = converted(boundary.impedance, convention);
      return `impedance:${re},${im}`;
    }
    const file = files.find(boundary.table);
    if (file?.convention === convention) return `impedance:${file.path}`;
    const name = impedanceFileName(region);
    notes.push(`First write ${name} with Export table, in the Physics step.`);
    return `impedance:${name}`;
  };
  const words = entries.flatMap(({ region, boundary }) => [
    '--boundary',
    `${region === undefined ? '' : `${region}=`}${textOf(boundary, region)}`,
  ]);
  return { words: isEngineering ? [...words, '--convention', convention] : words, notes };
}
