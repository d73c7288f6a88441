import type { ReactNode } from 'react';
import { angleSchema, type Direction } from '../../main/contract/directions.js';
import { degreesText } from '../../main/contract/values.js';
import { NumberRow } from './number-row.js';

const angleText = degreesText.pipe(angleSchema);

interface AngleRowsProps {
  /** The start of each label. */
  owner: string;
  direction: Direction;
  onChange: (change: Partial<Direction>) => void;
}

export function AngleRows({ owner, direction, onChange }: AngleRowsProps): ReactNode {
  return (['azimuth', 'elevation'] as const).map((angle) => (
    <NumberRow
      key={angle}
      label={`${owner} ${angle}`}
      unit="deg"
      value={direction[angle]}
      schema={angleText}
      onChange={(value) => onChange({ [angle]: value })}
    />
  ));
}
