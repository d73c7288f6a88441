import type { Boundary, Settings } from '../../../solver/settings.js';
import { tableFileName, tableOf } from '../../contract/boundary-text.js';
import { convertedBoundary } from '../../contract/convention.js';
import type { TableFiles } from './table-files.js';
import { boundaryWords } from '../../contract/material-values.js';

/** The options for the boundary conditions, and what the user must do before they can run. */
export function boundaryCommand(
  { boundary: whole, regionBoundaries = [] }: Settings,
  files: TableFiles,
): { words: string[]; notes: string[] } {
  const entries: { region?: string; boundary: Boundary }[] = [
    { boundary: whole },
    ...regionBoundaries,
  ];
  const tables = entries
    .flatMap(({ boundary }) => tableOf(boundary) ?? [])
    .map((table) => files.find(table));
  // One convention serves the whole command, and an exported table has the solver's.
  const isEngineering =
    tables.length > 0 && tables.every((file) => file?.convention === 'engineering');
  const convention = isEngineering ? 'engineering' : 'physics';
  const notes: string[] = [];
  const textOf = (boundary: Boundary, region?: string): string => {
    const table = tableOf(boundary);
    if (!table) return boundaryWords(convertedBoundary(boundary, convention)) ?? '';
    const file = files.find(table);
    if (file?.convention === convention) return `${table.kind}:${file.path}`;
    const name = tableFileName(table, region);
    notes.push(`First write ${name} with Export table, in the Physics step.`);
    return `${table.kind}:${name}`;
  };
  const words = entries.flatMap(({ region, boundary }) => [
    '--boundary',
    `${region === undefined ? '' : `${region}=`}${textOf(boundary, region)}`,
  ]);
  return { words: isEngineering ? [...words, '--convention', convention] : words, notes };
}
