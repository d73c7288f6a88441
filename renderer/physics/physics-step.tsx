import type { ReactNode } from 'react';
import * as z from 'zod';
import {
  accuracyOf,
  DEFAULT_ACCURACY,
  settingsSchema,
  toleranceFor,
} from '../../main/contract/factorization.js';
import { formatFrequency, formatNumber } from '../../main/contract/format.js';
import { accuracyText, numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { Segmented } from '../controls/segmented.js';
import { conditionSummary } from '../materials/conditions.js';
import { Materials } from '../materials/materials.js';
import { useAppState } from '../store/app-state.js';
import { changeSettings } from '../store/settings.js';
import { Step } from '../workflow/step.js';
import { FrequencyFields } from './frequency-fields.js';
import { MediumFields } from './medium-fields.js';
import { SurroundingsFields } from './surroundings-fields.js';

const accuracies = [
  { value: 0.05, label: 'Draft' },
  { value: DEFAULT_ACCURACY, label: 'Standard' },
  { value: 0.001, label: 'Precise' },
];

const toleranceText = numberText.pipe(settingsSchema.shape.tolerance);
/** The field is in per cent, with or without the sign. */
const percentField = z
  .string()
  .transform((text) => (text.includes('%') ? text : `${text}%`))
  .pipe(accuracyText);

/** The tolerance follows, unless the user has set it. */
function setAccuracy(accuracy: number | undefined): void {
  changeSettings((settings) => ({
    accuracy,
    tolerance:
      settings.tolerance === toleranceFor(settings.accuracy)
        ? toleranceFor(accuracy)
        : settings.tolerance,
  }));
}

export function PhysicsStep(): ReactNode {
  const settings = useAppState((state) => state.settings);
  const { frequency, accuracy, tolerance } = settings;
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
      <MediumFields
        label="Medium"
        medium={settings.medium}
        onChange={(change) =>
          changeSettings(({ medium }) => ({ medium: { ...medium, ...change } }))
        }
      />
      <SurroundingsFields />
      <hr />
      <Materials />
      <hr />
      <NumberRow
        label="Accuracy"
        unit="%"
        value={accuracy}
        schema={percentField}
        format={(value) => formatNumber(100 * value)}
        placeholder={formatNumber(100 * DEFAULT_ACCURACY)}
        onChange={setAccuracy}
        onClear={() => setAccuracy(undefined)}
      />
      <Segmented
        label="Accuracy presets"
        value={accuracyOf(settings)}
        options={accuracies}
        onChange={(value) => setAccuracy(value === DEFAULT_ACCURACY ? undefined : value)}
      />
      <NumberRow
        label="Tolerance"
        value={tolerance}
        schema={toleranceText}
        format={(value) => value.toExponential()}
        onChange={(value) => changeSettings({ tolerance: value })}
        onClear={() => changeSettings({ tolerance: toleranceFor(accuracy) })}
      />
    </Step>
  );
}
