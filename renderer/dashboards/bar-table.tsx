import type { ReactNode } from 'react';

export interface BarRow {
  name: string;
  /** The bar runs from `start`, or 0, to `end`, with a tick at `mark`. */
  start?: number;
  end: number;
  mark?: number;
  cells: string[];
}

interface Props {
  /** The headings of the names, and then of each cell. */
  headings: string[];
  label: string;
  colour: string;
  rows: BarRow[];
}

/** A bar chart that is its own text alternative. */
export function BarTable({ headings, label, colour, rows }: Props): ReactNode {
  const top = Math.max(...rows.map(({ end }) => end));
  const share = (value: number): string => `${top > 0 ? (100 * value) / top : 0}%`;
  return (
    <table className="bar-table" aria-label={label}>
      <thead>
        <tr>
          <th scope="col">{headings[0]}</th>
          <td aria-hidden />
          {headings.slice(1).map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ name, start = 0, end, mark, cells }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td className="bar-cell" aria-hidden>
              <div>
                <i style={{ left: share(start), width: share(end - start), background: colour }} />
                {mark !== undefined && <b style={{ left: share(mark) }} />}
              </div>
            </td>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
