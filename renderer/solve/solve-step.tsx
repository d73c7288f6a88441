import type { ReactNode } from 'react';
import { useAppState } from '../store/app-state.js';
import { useLayout } from '../store/layout.js';
import { Step } from '../workflow/step.js';
import { describeDirection } from './direction-text.js';
import { ExcitationFields, excitationKinds } from './excitation-fields.js';
import { useExcitation } from './excitation.js';
import { OtherResults } from './other-results.js';
import { SliceFields } from './slice-fields.js';
import { SweepForm } from './sweep-form.js';

export function SolveStep(): ReactNode {
  const frequency = useAppState((state) => state.factorization?.settings.frequency);
  const hasResults = useAppState((state) => state.results.some(({ isResponse }) => !isResponse));
  // That step has the fields of the source too.
  const isAtResponse = useLayout(({ step }) => step === 'response');
  const isSliced = useLayout(({ view }) => view === 'slice');
  const summary = useExcitation(({ kind, source }) =>
    kind === 'planeWaves'
      ? describeDirection(source)
      : excitationKinds.find(({ value }) => value === kind)?.label,
  );
  return (
    <Step
      name="solve"
      title="Solve"
      summary={frequency && summary ? summary : 'After factoring'}
      isDone={hasResults}
    >
      {isAtResponse ? null : frequency ? (
        <>
          {isSliced && (
            <>
              <SliceFields />
              <h3 className="subheading">Sound</h3>
            </>
          )}
          <ExcitationFields />
          <SweepForm />
          <OtherResults />
        </>
      ) : (
        <>
          <ExcitationFields />
          <p className="hint">
            Factor the body to move the source and to sweep over directions. A response, in the next
            step, needs no factorization.
          </p>
        </>
      )}
    </Step>
  );
}
