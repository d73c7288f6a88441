import type { ReactNode } from 'react';
import * as z from 'zod';
import {
  accuracyOf,
  DEFAULT_ACCURACY,
  settingsSchema,
  toleranceFor,
  toleranceSettings,
} from '../../main/contract/factorization.js';
import { formatFrequency, formatNumber } from '../../main/contract/format.js';
import { accuracyText, numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { Segmented } from '../controls/segmented.js';
import { conditionSummary } from '../materials/conditions.js';
import { Materials } from '../materials/materials.js';
import { Spaces } from '../spaces/spaces.js';
import { useAppState } from '../store/app-state.js';
import { changeSettings } from '../store/settings.js';
import { Step } from '../workflow/step.js';
import type { Medium, Settings } from '../../main/contract/state.js';
import { usePhysicsChoices } from './choices.js';
import { wavelengthOf } from '../../main/contract/wavelength.js';
import { FrequencyFields } from './frequency-fields.js';
import { MediumFields } from './medium-fields.js';
import { SurroundingsFields } from './surroundings-fields.js';

const accuracies = [
  { value: 0.05, label: 'Draft' },
  { value: DEFAULT_ACCURACY, label: 'Standard' },
  { value: 0.001, label: 'Precise' },
];

const lossText = numberText.pipe(settingsSchema.shape.medium.shape.loss.unwrap());
const toleranceText = numberText.pipe(settingsSchema.shape.tolerance);
/** The field is in per cent, with or without the sign. */
const percentField = z
  .string()
  .transform((text) => (text.includes('%') ? text : `${text}%`))
  .pipe(accuracyText);

function withTolerance(given?: number, accuracy?: number): Partial<Settings> {
  return { accuracy, keepsTolerance: undefined, ...toleranceSettings(given, accuracy) };
}

/** The tolerance follows, unless the user has set it. */
function setAccuracy(accuracy: number | undefined): void {
  changeSettings(({ tolerance, keepsTolerance, accuracy: before }) =>
    withTolerance(
      keepsTolerance || tolerance !== toleranceFor(before) ? tolerance : undefined,
      accuracy,
    ),
  );
}

function setMedium(change: Partial<Medium>): void {
  const { keepsWavelength } = usePhysicsChoices.getState();
  changeSettings((settings) => {
    const medium = { ...settings.medium, ...change };
    return keepsWavelength
      ? { medium, frequency: medium.soundSpeed / wavelengthOf(settings) }
      : { medium };
  });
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
      <MediumFields label="Medium" medium={settings.medium} onChange={setMedium} />
      <NumberRow
        label="Loss in the medium"
        unit="dB/λ"
        placeholder="None"
        value={settings.medium.loss}
        schema={lossText}
        onChange={(loss) => setMedium({ loss: loss || undefined })}
        onClear={() => setMedium({ loss: undefined })}
      />
      <SurroundingsFields />
      <hr />
      <Materials />
      <Spaces />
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
        onChange={(value) => changeSettings((now) => withTolerance(value, now.accuracy))}
        onClear={() => changeSettings((now) => withTolerance(undefined, now.accuracy))}
      />
    </Step>
  );
}
