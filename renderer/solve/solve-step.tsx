import type { ReactNode } from 'react';
import { angleSchema } from '../../main/contract/directions.js';
import { numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { useAppState } from '../store/app-state.js';
import { Step } from '../workflow/step.js';
import { describeDirection } from './direction-text.js';
import { moveSource, useLiveProbe } from './live-probe.js';
import { SweepForm } from './sweep-form.js';

const angleText = numberText.pipe(angleSchema);

function SourceFields(): ReactNode {
  const source = useLiveProbe((live) => live.source);
  return (
    <>
      <NumberRow
        label="Source azimuth"
        unit="deg"
        value={source.azimuth}
        schema={angleText}
        onChange={(azimuth) => moveSource({ azimuth })}
      />
      <NumberRow
        label="Source elevation"
        unit="deg"
        value={source.elevation}
        schema={angleText}
        onChange={(elevation) => moveSource({ elevation })}
      />
      <p className="hint">Or drag the source in the view.</p>
    </>
  );
}

export function SolveStep(): ReactNode {
  const frequency = useAppState((state) => state.factorization?.settings.frequency);
  const hasResults = useAppState((state) => state.results.length > 0);
  const direction = useLiveProbe(({ source }) => describeDirection(source));
  return (
    <Step
      name="solve"
      title="Solve"
      summary={frequency ? direction : 'After factoring'}
      isDone={hasResults}
    >
      {frequency ? (
        <>
          <SourceFields />
          <SweepForm frequency={frequency} />
        </>
      ) : (
        <p className="hint">
          Factor the body first. Then move the source, or sweep over directions.
        </p>
      )}
    </Step>
  );
}
