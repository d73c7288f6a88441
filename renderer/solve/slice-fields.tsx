import type { ReactNode } from 'react';
import { planeSliceSchema } from '../../main/contract/question.js';
import { coordinateText, numberText } from '../../main/contract/values.js';
import { AngleRows } from '../controls/angle-rows.js';
import { CheckLine } from '../controls/check-line.js';
import { NumberRow } from '../controls/number-row.js';
import { SelectRow } from '../controls/row.js';
import { Segmented } from '../controls/segmented.js';
import { useAppState } from '../store/app-state.js';
import { ComputeRow } from './compute-row.js';
import { AnswerWarnings } from './answer-warnings.js';
import {
  offsetOf,
  sliceQuestion,
  useSliceField,
  useSliceLook,
  useSlicePlacement,
} from './live-slice.js';

const { shape } = planeSliceSchema;
const offsetText = coordinateText.pipe(shape.offset);
const widthText = coordinateText.pipe(shape.width.unwrap());
const countText = numberText.pipe(shape.count.unwrap());
const planes = [
  ...shape.plane.options.map((value) => ({ value, label: `Across ${value}` })),
  { value: 'free' as const, label: 'At any angle' },
];

export function SliceFields(): ReactNode {
  const placement = useSlicePlacement();
  const offset = useAppState(({ body }) => offsetOf(placement, body?.report.bounds));
  const { quantity, display } = useSliceLook();
  const { field } = useSliceField();
  const place = useSlicePlacement.setState;
  return (
    <>
      <h3 className="subheading">Slice</h3>
      <Segmented<typeof quantity>
        label="Field on the slice"
        value={quantity}
        options={[
          { value: 'total', label: 'Total' },
          { value: 'scattered', label: 'Scattered' },
        ]}
        onChange={(chosen) => useSliceLook.setState({ quantity: chosen })}
      />
      <Segmented<typeof display>
        label="Show the slice as"
        value={display}
        options={[
          { value: 'level', label: 'Level' },
          { value: 'phase', label: 'Phase' },
          { value: 'wave', label: 'Wave' },
        ]}
        onChange={(chosen) => useSliceLook.setState({ display: chosen })}
      />
      <SelectRow
        label="Plane"
        value={placement.plane}
        options={planes}
        onChange={(plane) => place({ plane, offset: undefined })}
      />
      {placement.plane === 'free' && (
        <AngleRows
          owner="Normal’s"
          direction={placement.normal}
          onChange={(change) =>
            place({ normal: { ...placement.normal, ...change }, offset: undefined })
          }
        />
      )}
      <NumberRow
        label="Slice position"
        unit="m"
        value={offset}
        schema={offsetText}
        onChange={(value) => place({ offset: value })}
      />
      <NumberRow
        label="Slice width"
        unit="m"
        value={placement.width}
        schema={widthText}
        onChange={(width) => place({ width })}
        onClear={() => place({ width: undefined })}
      />
      <NumberRow
        label="Points per side"
        value={placement.count}
        schema={countText}
        onChange={(count) => place({ count })}
      />
      {field && <CheckLine check={field.check} pending />}
      <ComputeRow label="Keep the slice" place="keptSlice" question={sliceQuestion} />
      <AnswerWarnings warnings={field?.warnings} />
    </>
  );
}
