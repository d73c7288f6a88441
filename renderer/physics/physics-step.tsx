import type { ReactNode } from 'react';
import { defaultTolerance, settingsSchema } from '../../main/contract/factorization.js';
import { formatFrequency } from '../../main/contract/format.js';
import { numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { Segmented } from '../controls/segmented.js';
import { conditionSummary } from '../materials/conditions.js';
import { Materials } from '../materials/materials.js';
import { useAppState } from '../store/app-state.js';
import { changeSettings } from '../store/settings.js';
import { Step } from '../workflow/step.js';
import { FrequencyFields } from './frequency-fields.js';
import { MediumFields } from './medium-fields.js';

const tolerances = [
  { value: 1e-3, label: 'Draft' },
  { value: defaultTolerance, label: 'Standard' },
  { value: 1e-6, label: 'Precise' },
];

const toleranceText = numberText.pipe(settingsSchema.shape.tolerance);

function setTolerance(tolerance: number): void {
  changeSettings({ tolerance });
}

export function PhysicsStep(): ReactNode {
  const settings = useAppState((state) => state.settings);
  const { frequency, tolerance } = settings;
  const isUsed = useAppState((state) => !!state.run || state.factorization?.isOutOfDate === false);
  return (
    <Step
      name="physics"
      title="Physics"
      summary={`${formatFrequency(frequency)}, ${conditionSummary(settings)}`}
      isDone={isUsed}
    >
      <FrequencyFields />
      <hr />
      <MediumFields />
      <hr />
      <Materials />
      <hr />
      <NumberRow
        label="Tolerance"
        value={tolerance}
        schema={toleranceText}
        format={(value) => value.toExponential()}
        onChange={setTolerance}
      />
      <Segmented
        label="Accuracy presets"
        value={tolerance}
        options={tolerances}
        onChange={setTolerance}
      />
    </Step>
  );
}
