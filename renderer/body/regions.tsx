import type { ReactNode } from 'react';
import { formatNumber } from '../../main/contract/format.js';
import type { BodyReport } from '../../main/contract/state.js';
import { HideButton } from '../parts/hiding.js';
import { CATEGORIES } from '../view/colour-maps.js';

export function RegionLine(region: {
  name: string;
  area: number;
  colour: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="line">
      <span className="region-swatch" style={{ background: region.colour }} />
      <span className="clipped grow" title={region.name}>
        {region.name}
      </span>
      {formatNumber(region.area)} m²
      {region.children}
    </div>
  );
}

interface RegionsProps extends Pick<BodyReport, 'regions'> {
  label: string;
  /** Those of the body's regions to list. */
  names: string[];
}

export function Regions({ regions, label, names }: RegionsProps): ReactNode {
  const listed = new Set(names);
  return (
    <ul className="plain-list stack findings" tabIndex={0} aria-label={label}>
      {regions.map(
        ({ name, area }, index) =>
          listed.has(name) && (
            <li key={index}>
              <RegionLine name={name} area={area} colour={CATEGORIES[index % CATEGORIES.length]}>
                <HideButton noun={`region ${name}`} regions={[name]} />
              </RegionLine>
            </li>
          ),
      )}
    </ul>
  );
}
