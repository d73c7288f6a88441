import type { ReactNode } from 'react';
import { mediumSchema } from '../../main/contract/factorization.js';
import { media, type MediumName } from '../../main/contract/media.js';
import type { Medium } from '../../main/contract/state.js';
import { numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { SelectRow } from '../controls/row.js';
import { useAppState } from '../store/app-state.js';
import { changeSettings } from '../store/settings.js';

const labels: Record<MediumName, string> = { water: 'Sea water', air: 'Air' };
const names = Object.keys(media) as MediumName[];
const soundSpeedText = numberText.pipe(mediumSchema.shape.soundSpeed);
const densityText = numberText.pipe(mediumSchema.shape.density);

function changeMedium(change: Partial<Medium>): void {
  changeSettings(({ medium }) => ({ medium: { ...medium, ...change } }));
}

export function MediumFields(): ReactNode {
  const { soundSpeed, density } = useAppState((state) => state.settings.medium);
  const preset = names.find(
    (name) => media[name].soundSpeed === soundSpeed && media[name].density === density,
  );
  return (
    <>
      <SelectRow
        label="Medium"
        value={preset}
        options={[
          ...names.map((value) => ({ value, label: labels[value] })),
          ...(preset ? [] : [{ value: undefined, label: 'Custom' }]),
        ]}
        onChange={(name) => {
          if (name) changeMedium(media[name]);
        }}
      />
      <NumberRow
        label="Sound speed"
        unit="m/s"
        value={soundSpeed}
        schema={soundSpeedText}
        onChange={(value) => changeMedium({ soundSpeed: value })}
      />
      <NumberRow
        label="Density"
        unit="kg/m³"
        value={density}
        schema={densityText}
        onChange={(value) => changeMedium({ density: value })}
      />
    </>
  );
}
