import { useState, type ReactNode } from 'react';
import { counted } from '../controls/counted.js';
import { request } from '../store/connection.js';
import { AnswerExport } from './answer-export.js';
import { questionFor } from './excitation.js';
import { TableButton } from './table-button.js';

export function FieldExports(): ReactNode {
  const [listed, setListed] = useState<{ name: string; points: Float64Array }>();
  return (
    <>
      <h3 className="subheading">Pressure and velocity</h3>
      <AnswerExport subject="surface" question={() => questionFor({ kind: 'surface' })}>
        On the surface
      </AnswerExport>
      <AnswerExport
        subject="points"
        question={
          listed && (() => questionFor({ kind: 'points', points: Array.from(listed.points) }))
        }
      >
        <TableButton
          label="Points…"
          place="pointsExport"
          onTable={async (table) =>
            setListed({ name: table.name, points: await request('readPoints', table) })
          }
        />
      </AnswerExport>
      <p className="hint clipped">
        {listed
          ? `${listed.name}: ${counted(listed.points.length / 3, 'point')}`
          : 'Points are a CSV of x, y, z in metres.'}
      </p>
    </>
  );
}
