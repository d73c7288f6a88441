import type { ReactNode } from 'react';
import { formatNumber } from '../../main/contract/format.js';
import type { BodyReport } from '../../main/contract/state.js';
import { CATEGORIES } from '../view/colour-maps.js';

export function Regions({ regions }: Pick<BodyReport, 'regions'>): ReactNode {
  if (regions.length < 2) return null;
  return (
    <>
      <h3 className="subheading">Regions</h3>
      <ul className="plain-list stack findings" tabIndex={0} aria-label="Regions">
        {regions.map(({ name, area }, index) => (
          <li key={index} className="line">
            <span
              className="region-swatch"
              style={{ background: CATEGORIES[index % CATEGORIES.length] }}
            />
            <span className="clipped grow" title={name}>
              {name}
            </span>
            {formatNumber(area)} m²
          </li>
        ))}
      </ul>
    </>
  );
}
