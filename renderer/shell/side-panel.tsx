import { ChartColumn } from 'lucide-react';
import type { ReactNode } from 'react';
import { Segmented } from '../controls/segmented.js';
import { Dashboards } from '../dashboards/dashboards.js';
import { ResponsePanel } from '../response/response-panel.js';
import { ResultsPanel } from '../results/results-panel.js';
import { useAppState } from '../store/app-state.js';
import { useLayout, type Layout } from '../store/layout.js';
import { useTheme } from '../theme/theme.js';

function DashboardsPanel(): ReactNode {
  const { run, factorization, machine } = useAppState((state) => state);
  const theme = useTheme();
  if (!run && !factorization) {
    return (
      <p className="empty">
        <ChartColumn />
        Memory, time, ranks and accuracy appear here as the body is factored.
      </p>
    );
  }
  return (
    <section className="side-scroll" aria-label="Dashboards" tabIndex={0}>
      <Dashboards
        theme={theme}
        run={run}
        factorization={factorization}
        memoryLimit={machine.memoryLimit}
      />
    </section>
  );
}

export function SidePanel(): ReactNode {
  const side = useLayout((layout) => layout.side);
  return (
    <section className="side-panel" aria-label="Results and dashboards">
      <div className="toolbar">
        <Segmented<Layout['side']>
          label="Panel"
          value={side}
          options={[
            { value: 'results', label: 'Results' },
            { value: 'frequencies', label: 'Frequencies' },
            { value: 'dashboards', label: 'Dashboards' },
          ]}
          onChange={(chosen) => useLayout.setState({ side: chosen })}
        />
      </div>
      {/* Kept mounted, so that the plot keeps its options. */}
      <div className="results-panel" hidden={side !== 'results'}>
        <ResultsPanel />
      </div>
      {side === 'frequencies' && <ResponsePanel />}
      {side === 'dashboards' && <DashboardsPanel />}
    </section>
  );
}
