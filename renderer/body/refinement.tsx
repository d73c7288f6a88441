import type { ReactNode } from 'react';
import { settingsSchema } from '../../main/contract/factorization.js';
import { numberText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { SelectRow } from '../controls/row.js';
import { useAppState } from '../store/app-state.js';
import { LocalRefinements } from './local-refinements.js';
import { QUARTERINGS, refine } from './refine.js';

const densityText = numberText.pipe(settingsSchema.shape.pointsPerWavelength.unwrap());

const orders = [
  { value: undefined, label: 'Automatic' },
  ...[1, 2, 3, 4, 5, 6, 7, 8].map((value) => ({ value, label: String(value) })),
];

const halvings = [{ value: 0, label: 'None' }, ...QUARTERINGS];

export function Refinement(): ReactNode {
  const settings = useAppState((state) => state.settings);
  return (
    <>
      <h3 className="subheading">Refinement</h3>
      <NumberRow
        label="Points per wavelength"
        value={settings.pointsPerWavelength}
        schema={densityText}
        onChange={(pointsPerWavelength) => refine({ pointsPerWavelength })}
        onClear={() => refine({ pointsPerWavelength: undefined })}
      />
      <SelectRow
        label="Order"
        value={settings.order}
        options={orders}
        onChange={(order) => refine({ order })}
      />
      <SelectRow
        label="Uniform refinement"
        value={settings.refinement ?? 0}
        options={halvings}
        onChange={(times) => refine({ refinement: times || undefined })}
      />
      <LocalRefinements />
    </>
  );
}
