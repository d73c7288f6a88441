import type { ReactNode } from 'react';
import type { FactorizationState, RunState } from '../../main/contract/state.js';
import { Notice } from '../controls/notice.js';
import { seriesColour, type Theme } from '../plots/series-colours.js';
import { finalFigures, liveFigures } from './figures.js';
import { CompressionPanel, RankPanel, TimePanel } from './level-panels.js';
import { MemoryPanel } from './memory-panel.js';
import { verdictsOf } from './verdicts.js';
import './dashboards.css';

interface Props {
  theme: Theme;
  run?: RunState;
  factorization?: FactorizationState;
  /** Bytes. */
  memoryLimit: number;
}

export function Dashboards({ theme, run, factorization, memoryLimit }: Props): ReactNode {
  const finished = run ? undefined : factorization;
  const figures = run ? liveFigures(run) : finished && finalFigures(finished.summary);
  if (!figures) return null;
  const colour = seriesColour(0, theme);
  return (
    <div className="stack dashboards">
      {finished?.summary.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {finished?.isOutOfDate && (
        <p className="hint">
          These figures are from before the last change to the body or the settings.
        </p>
      )}
      <dl className="hint dashboard-headlines">
        {figures.headlines.map(({ name, value, note }) => (
          <div key={name} className="card">
            <dt>{name}</dt>
            <dd>
              <strong>{value}</strong> {note}
            </dd>
          </div>
        ))}
      </dl>
      <div className="stack dashboard-panels">
        {finished && (
          <Panel title="Accuracy">
            <Accuracy factorization={finished} />
          </Panel>
        )}
        <Panel title="Memory">
          <MemoryPanel theme={theme} figures={figures} memoryLimit={memoryLimit} />
        </Panel>
        <Panel title="Time">
          <TimePanel figures={figures} colour={colour} />
        </Panel>
        <Panel title="Compression">
          <CompressionPanel figures={figures} colour={colour} />
        </Panel>
        <Panel title="Ranks">
          <RankPanel figures={figures} colour={colour} />
        </Panel>
        {run && (
          <Panel title="Accuracy">
            <p className="hint">The residual and the error are measured at the end of the run.</p>
          </Panel>
        )}
      </div>
    </div>
  );
}

function Panel({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="stack">
      <h3>{title}</h3>
      {children}
    </section>
  );
}

function Accuracy({
  factorization: { summary, settings },
}: {
  factorization: FactorizationState;
}): ReactNode {
  return verdictsOf(summary, summary.tolerance ?? settings.tolerance, settings.accuracy).map(
    ({ name, value, isMet, outcome, meaning }) => (
      <div key={name} className="dashboard-verdict">
        <span>{name}</span>
        <strong>{value}</strong>
        <p className={isMet ? 'met' : 'missed'}>
          <span aria-hidden>{isMet ? '✓' : '✕'}</span> {outcome}
        </p>
        <p className="hint">{meaning}</p>
      </div>
    ),
  );
}
