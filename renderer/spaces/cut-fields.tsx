import type { ReactNode } from 'react';
import { AXES } from '../../main/contract/placement.js';
import { coordinateText } from '../../main/contract/values.js';
import { NumberRow } from '../controls/number-row.js';
import { Segmented } from '../controls/segmented.js';
import { useAppState } from '../store/app-state.js';
import { cutPlane, useCutPlace } from './live-cut.js';

export function CutFields(): ReactNode {
  const place = useCutPlace();
  const bounds = useAppState(({ body }) => body?.report.bounds);
  if (!bounds) return null;
  const { axis, offset } = cutPlane(place, bounds);
  return (
    <div className="line wrap toolbar cut-fields">
      <Segmented
        label="Cut"
        value={axis}
        options={AXES.map((value) => ({ value, label: `Across ${value}` }))}
        onChange={(chosen) => useCutPlace.setState({ axis: chosen, offset: undefined })}
      />
      <NumberRow
        label="Cut at"
        unit="m"
        value={offset}
        schema={coordinateText}
        onChange={(value) => useCutPlace.setState({ axis, offset: value })}
      />
    </div>
  );
}
