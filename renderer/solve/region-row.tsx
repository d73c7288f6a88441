import type { ReactNode } from 'react';
import { SelectRow } from '../controls/row.js';
import { useAppState } from '../store/app-state.js';

interface RegionRowProps {
  label: string;
  /** Undefined for the whole body. */
  region: string | undefined;
  onChange: (region: string | undefined) => void;
}

export function RegionRow({ label, region, onChange }: RegionRowProps): ReactNode {
  const regions = useAppState(({ body }) => body?.report.regions) ?? [];
  const options = [
    { value: undefined, label: 'Whole body' },
    ...regions.map(({ name }) => ({ value: name, label: name })),
  ];
  return (
    <SelectRow
      label={label}
      value={region}
      options={
        options.some(({ value }) => value === region)
          ? options
          : [...options, { value: region, label: `${region} (not in this body)` }]
      }
      onChange={onChange}
    />
  );
}
