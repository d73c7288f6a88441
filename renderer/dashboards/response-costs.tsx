import type { ReactNode } from 'react';
import {
  formatBytes,
  formatCount,
  formatFrequency,
  formatSeconds,
} from '../../main/contract/format.js';
import type { ResultState } from '../../main/contract/results.js';
import { counted } from '../controls/counted.js';
import { seriesColour, type Theme } from '../plots/series-colours.js';
import { BarTable } from './bar-table.js';

export function ResponseCosts({
  response: { name, costs, wanted },
  theme,
}: {
  response: ResultState;
  theme: Theme;
}): ReactNode {
  if (costs.length === 0) return <p className="hint">No frequency of {name} is solved yet.</p>;
  const seconds = costs.reduce((sum, cost) => sum + cost.seconds, 0);
  return (
    <div className="stack dashboards">
      <h3 className="subheading">{name}</h3>
      <p className="hint">
        {counted(costs.length, 'factorization')} for {formatCount(wanted)} frequencies took{' '}
        {formatSeconds(seconds)} in all. Small ones run side by side.
      </p>
      <BarTable
        label="The cost of each solved frequency"
        headings={['Frequency', 'Time', 'Unknowns', 'Factors']}
        colour={seriesColour(0, theme)}
        rows={costs.map((cost) => ({
          name: formatFrequency(cost.frequency),
          end: cost.seconds,
          cells: [
            formatSeconds(cost.seconds),
            formatCount(cost.unknowns),
            formatBytes(cost.factorBytes),
          ],
        }))}
      />
    </div>
  );
}
