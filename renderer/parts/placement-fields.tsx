import type { ReactNode } from 'react';
import { copiesText, turnsText } from '../../main/contract/placement-text.js';
import { placementSchema, type PartOptions } from '../../main/contract/placement.js';
import { pointText } from '../../main/contract/values.js';
import { unitChoices } from '../body/unit-names.js';
import { ValueRow } from '../controls/number-row.js';
import { SelectRow } from '../controls/row.js';
import { changePart } from '../store/settings.js';

const moveText = pointText.pipe(placementSchema.shape.move.unwrap());

interface PlacementFieldsProps {
  part: number;
  options: PartOptions;
  /** Not for a lone part, whose unit is that of the body. */
  hasUnit: boolean;
}

export function PlacementFields({ part, options, hasUnit }: PlacementFieldsProps): ReactNode {
  const change = (changed: PartOptions): void => changePart(part, () => changed);
  return (
    <>
      {(hasUnit || options.unit) && (
        <SelectRow
          label="Unit of the part"
          value={options.unit}
          options={[{ value: undefined, label: 'As the body' }, ...unitChoices]}
          onChange={(unit) => change({ unit })}
        />
      )}
      <ValueRow
        label="Turn"
        unit="°"
        placeholder="z=90, x=45"
        value={options.rotate}
        schema={turnsText}
        format={(turns) => turns.map(({ axis, degrees }) => `${axis}=${degrees}`).join(', ')}
        onChange={(rotate) => change({ rotate })}
        onClear={() => change({ rotate: undefined })}
      />
      <ValueRow
        label="Move"
        unit="m"
        placeholder="x, y, z"
        value={options.move}
        schema={moveText}
        format={(move) => move.join(', ')}
        onChange={(move) => change({ move })}
        onClear={() => change({ move: undefined })}
      />
      <ValueRow
        label="Copies"
        unit="m"
        placeholder="count: x, y, z"
        value={options.copies}
        schema={copiesText}
        format={({ count, step }) => `${count}: ${step.join(', ')}`}
        onChange={(copies) => change({ copies })}
        onClear={() => change({ copies: undefined })}
      />
      <p className="hint">
        It turns about the origin, and then moves. In the view, drag the ring to move it and the
        square to turn it.
      </p>
    </>
  );
}
