import type { ReactNode } from 'react';
import {
  formatBytes,
  formatCount,
  formatFrequency,
  formatNumber,
  formatSeconds,
} from '../../main/contract/format.js';
import type { FactorizationState, Phase } from '../../main/contract/state.js';
import { Facts } from '../controls/facts.js';
import { conditionSummary } from '../materials/conditions.js';
import { useAppState } from '../store/app-state.js';
import { Step } from '../workflow/step.js';
import { RunBars } from './run-bars.js';

const phaseNames: Record<Phase, string> = {
  prepare: 'Preparing',
  quadrature: 'Integrating',
  level: 'Eliminating',
  root: 'Factoring the root',
  check: 'Checking accuracy',
  refine: 'Refining',
  save: 'Saving',
  load: 'Loading',
  solve: 'Solving',
};

function Summary({
  factorization: { settings, summary },
}: {
  factorization: FactorizationState;
}): ReactNode {
  return (
    <Facts
      facts={{
        'Factored for': `${formatFrequency(settings.frequency)}, ${conditionSummary(settings)}`,
        Unknowns: formatCount(summary.unknowns),
        Time: formatSeconds(summary.seconds.total),
        Factors: formatBytes(summary.factorBytes),
        'Peak memory': formatBytes(summary.peakBytes),
        'Relative residual': summary.residual.toExponential(1),
        'Far-field error, uncorrected': `${formatNumber(100 * summary.errorEstimate, 2)} %`,
      }}
    />
  );
}

export function FactorStep(): ReactNode {
  const { run, factorization } = useAppState((state) => state);
  if (run) {
    return (
      <Step name="factor" title="Factor" summary={phaseNames[run.progress.phase]} isDone={false}>
        <RunBars run={run} />
      </Step>
    );
  }
  return (
    <Step
      name="factor"
      title="Factor"
      summary={
        factorization
          ? `Done in ${formatSeconds(factorization.summary.seconds.total)}`
          : 'Not factored'
      }
      isDone={factorization?.isOutOfDate === false}
      flag={factorization?.isOutOfDate ? { tone: 'warning', text: 'Out of date' } : undefined}
    >
      {factorization ? (
        <Summary factorization={factorization} />
      ) : (
        <p className="hint">
          Factoring is the one long step. After it, each source direction takes a moment.
        </p>
      )}
    </Step>
  );
}
