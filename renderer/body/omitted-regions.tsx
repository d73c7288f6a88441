import type { ReactNode } from 'react';
import type { BodyReport } from '../../main/contract/state.js';
import { CheckRow, SelectRow } from '../controls/row.js';
import { changeShape } from '../store/settings.js';

/** Leaves a region of the file out, and puts it back. */
export function OmittedRegions({
  omit = [],
  report: { regions, sheets },
}: {
  omit?: string[];
  report: BodyReport;
}): ReactNode {
  const offered = regions
    .map(({ name }) => name)
    .filter((name) => !sheets?.faces?.some((face) => face.name === name));
  return (
    <>
      {offered.length > 1 && (
        <SelectRow
          label="Leave out"
          value=""
          options={[
            { value: '', label: 'Choose…' },
            ...offered.map((name) => ({ value: name, label: name })),
          ]}
          onChange={(name) => name && changeShape({ omit: [...omit, name] })}
        />
      )}
      {omit.map((name) => (
        <CheckRow
          key={name}
          label={`Leave out “${name}”`}
          isChecked
          onChange={() => changeShape({ omit: omit.filter((other) => other !== name) })}
        />
      ))}
    </>
  );
}
