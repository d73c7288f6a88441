import './materials.css';
import type { ReactNode } from 'react';
import type { Convention } from '../../main/contract/convention.js';
import { RegionLine } from '../body/regions.js';
import { CheckRow, SelectRow } from '../controls/row.js';
import { useAppState } from '../store/app-state.js';
import { setConvention, useConvention } from '../store/convention.js';
import { changeSettings } from '../store/settings.js';
import { BoundaryFields } from './boundary-fields.js';
import { conditionLegend, ownBoundary } from './conditions.js';
import { PaintingForm } from './painting-form.js';

const conventions: { value: Convention; label: string }[] = [
  { value: 'physics', label: 'e^(−iωt)' },
  { value: 'engineering', label: 'e^(+jωt)' },
];

export function Materials(): ReactNode {
  const settings = useAppState((state) => state.settings);
  const regions = useAppState(({ body }) => body?.report.regions) ?? [];
  const nesting = useAppState(({ body }) => body?.report.nesting) ?? [];
  const convention = useConvention();
  const { entries, entryOfRegion } = conditionLegend(
    settings,
    regions.map(({ name }) => name),
  );
  const hasRegions = regions.length > 1 || !!settings.regionBoundaries?.length;
  const parentOf = (name: string): string | undefined =>
    nesting[nesting.find((shell) => shell.regions.includes(name))?.inside ?? -1]?.regions[0];
  const branches = (parent: string | undefined): ReactNode =>
    regions.map(
      ({ name, area }, index) =>
        parentOf(name) === parent && (
          <div key={name} className="stack material-branch">
            <div className="stack card" role="group" aria-label={`Region ${name}`}>
              <RegionLine name={name} area={area} colour={entries[entryOfRegion[index]].colour} />
              {parent !== undefined && <p className="hint">Inside {parent}</p>}
              <BoundaryFields region={name} boundary={ownBoundary(settings, name)} />
            </div>
            {branches(name)}
          </div>
        ),
    );
  return (
    <>
      <SelectRow
        label="Time convention"
        value={convention}
        options={conventions}
        onChange={setConvention}
      />
      <p className="hint">Choose it before you type an impedance or load a table.</p>
      <BoundaryFields boundary={settings.boundary} />
      <CheckRow
        label="Viscous and thermal losses at rigid walls"
        isChecked={!!settings.wallLosses}
        onChange={(isChecked) => changeSettings({ wallLosses: isChecked || undefined })}
      />
      {hasRegions && branches(undefined)}
      <PaintingForm />
    </>
  );
}
