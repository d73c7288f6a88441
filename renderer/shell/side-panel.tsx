import { Maximize2, Minimize2, ChartColumn } from 'lucide-react';
import type { ReactNode } from 'react';
import { Segmented } from '../controls/segmented.js';
import { Dashboards } from '../dashboards/dashboards.js';
import { ResultsPanel } from '../results/results-panel.js';
import { useAppState } from '../store/app-state.js';
import { useLayout, type Layout } from '../store/layout.js';
import { useTheme } from '../theme/theme.js';
import { formatFrequency } from '../../main/contract/format.js';
import { IconButton } from '../controls/icon-button.js';
import { ResponseCosts } from '../dashboards/response-costs.js';
import { shownResults } from '../results/shown-results.js';

function DashboardsPanel(): ReactNode {
  const { run: own, factorization, machine, queue } = useAppState((state) => state);
  const response = useAppState(
    (state) =>
      state.results.find(({ id }) => id === state.queue.at(0)?.key) ??
      shownResults(state).findLast(({ costs }) => costs.length > 0),
  );
  const queued = own ? undefined : queue.at(0)?.run;
  const run = own ?? queued;
  const theme = useTheme();
  if (!run && !factorization && !response) {
    return (
      <p className="empty">
        <ChartColumn />
        Memory, time, ranks and accuracy appear here as the body is factored.
      </p>
    );
  }
  return (
    <section className="side-scroll" aria-label="Dashboards" tabIndex={0}>
      {queued && <h3 className="subheading">Now at {formatFrequency(queued.frequency)}</h3>}
      <Dashboards
        theme={theme}
        run={run}
        factorization={factorization}
        memoryLimit={machine.memoryLimit}
      />
      {response && <ResponseCosts response={response} theme={theme} />}
    </section>
  );
}

export function SidePanel(): ReactNode {
  const { side, isPlotWide } = useLayout();
  return (
    <section className="column side-panel" aria-label="Results and dashboards">
      <div className="line toolbar">
        <Segmented<Layout['side']>
          label="Panel"
          value={side}
          options={[
            { value: 'results', label: 'Results' },
            { value: 'dashboards', label: 'Dashboards' },
          ]}
          onChange={(chosen) => useLayout.setState({ side: chosen })}
        />
        <IconButton
          icon={isPlotWide ? Minimize2 : Maximize2}
          label={isPlotWide ? 'Narrow the plots' : 'Widen the plots'}
          onClick={() => useLayout.setState({ isPlotWide: !isPlotWide })}
        />
      </div>
      {side === 'results' ? <ResultsPanel /> : <DashboardsPanel />}
    </section>
  );
}
