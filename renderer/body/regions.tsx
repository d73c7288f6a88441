import type { ReactNode } from 'react';
import { formatNumber } from '../../main/contract/format.js';
import type { BodyReport } from '../../main/contract/state.js';
import { CATEGORIES } from '../view/colour-maps.js';

export function RegionLine(region: { name: string; area: number; colour: string }): ReactNode {
  return (
    <div className="line">
      <span className="region-swatch" style={{ background: region.colour }} />
      <span className="clipped grow" title={region.name}>
        {region.name}
      </span>
      {formatNumber(region.area)} m²
    </div>
  );
}

export function Regions({ regions }: Pick<BodyReport, 'regions'>): ReactNode {
  if (regions.length < 2) return null;
  return (
    <>
      <h3 className="subheading">Regions</h3>
      <ul className="plain-list stack findings" tabIndex={0} aria-label="Regions">
        {regions.map(({ name, area }, index) => (
          <li key={index}>
            <RegionLine name={name} area={area} colour={CATEGORIES[index % CATEGORIES.length]} />
          </li>
        ))}
      </ul>
    </>
  );
}
