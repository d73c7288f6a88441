import type { ReactNode } from 'react';
import { counted } from '../controls/counted.js';
import { request } from '../store/connection.js';
import { pageStore } from '../store/page.js';
import { ComputeRow } from './compute-row.js';
import { currentSounding, questionFor } from './excitation.js';
import { TableButton } from './table-button.js';

const usePointsForm = pageStore('points', {});

export function OtherResults(): ReactNode {
  const { listed } = usePointsForm();
  return (
    <>
      <h3 className="subheading">Totals and fields</h3>
      <ComputeRow
        label="Compute totals"
        place="totals"
        // As the pattern beside them, they leave out the direct sound unless it is ticked.
        question={() => questionFor({ kind: 'totals', withDirect: currentSounding().withDirect })}
      />
      <ComputeRow
        label="Compute on the surface"
        place="surface"
        question={() => questionFor({ kind: 'surface' })}
      />
      <ComputeRow
        label="Compute at points"
        place="points"
        question={listed && (() => questionFor({ kind: 'points', points: listed.points }))}
      >
        <TableButton
          label="Points…"
          place="points"
          onTable={async (table) => {
            const points = Array.from(await request('readPoints', table));
            usePointsForm.setState({ listed: { name: table.name, points } });
          }}
        />
      </ComputeRow>
      <p className="hint clipped">
        {listed
          ? `${listed.name}: ${counted(listed.points.length / 3, 'point')}`
          : 'Points are a CSV of x, y, z in metres.'}
      </p>
    </>
  );
}
